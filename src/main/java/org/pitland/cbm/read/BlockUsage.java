package org.pitland.cbm.read;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;

/**
 * Which blocks are really in use, whatever the BAM says. The constructor walks every directory and chain of an image,
 * and counts the users of each block. An edit then keeps the counts up to date through {@link #addUsers}.
 *
 * <p>The counts are kept for each disk. So a block in a 1581's subdirectory has two: on the outer disk the
 * subdirectory's entry uses it, and on the inner disk a file may.
 */
public final class BlockUsage {
    private final List<DosDirectory> directories = new ArrayList<>();
    private final Set<DosFile> duplicateFolders = new HashSet<>();
    private final Map<DosDisk, int[]> users = new LinkedHashMap<>();
    private final Set<Integer> headers = new HashSet<>();

    public BlockUsage(CbmImage image) throws IOException {
        for (DosDirectory root : image.roots()) {
            walk(root);
        }
    }

    private void walk(DosDirectory top) throws IOException {
        headers.add(top.header());
        for (Deque<DosDirectory> pending = new ArrayDeque<>(List.of(top)); !pending.isEmpty(); ) {
            DosDirectory directory = pending.removeFirst();
            DosDisk disk = directory.disk();
            directories.add(directory);
            if (directory.isRoot()) {
                users.put(disk, new int[disk.end() - disk.start()]);
                add(disk, disk.systemBlocks());
            }
            add(disk, directory.blocks());
            for (DosFile file : directory.files()) {
                add(disk, file.blocks());
                if (file.isFolder() && file.entry().isFolder() && !headers.add(disk.blockOf(file.start()))) {
                    duplicateFolders.add(file);
                } else {
                    file.directory().ifPresent(pending::addLast);
                }
            }
        }
    }

    private void add(DosDisk disk, List<Integer> blocks) {
        blocks.forEach(block -> addUsers(disk, block, 1));
    }

    /** All disks, each before the subdirectories that lie within it. */
    public List<DosDisk> disks() {
        return List.copyOf(users.keySet());
    }

    /** All directories, each once and after its parent. */
    public List<DosDirectory> directories() {
        return directories;
    }

    public List<DosDirectory> directoriesOn(DosDisk disk) {
        return directories.stream()
                .filter(directory -> directory.disk() == disk)
                .toList();
    }

    /** The entries that lead to the same directory as an earlier entry. The walk does not follow them. */
    public Set<DosFile> duplicateFolders() {
        return duplicateFolders;
    }

    public int usersOf(DosDisk disk, int block) {
        return requireNonNull(users.get(disk))[block - disk.start()];
    }

    public void addUsers(DosDisk disk, int block, int by) {
        requireNonNull(users.get(disk))[block - disk.start()] += by;
    }

    /** Whether nothing uses a block, and it is neither reserved nor a boot block. */
    public boolean isUnused(DosDisk disk, int block) throws IOException {
        return usersOf(disk, block) == 0 && !disk.isReserved(block) && !disk.isBootBlock(block);
    }

    /** The blocks that the BAM marks as used although nothing uses them. */
    public NavigableSet<Integer> leakedBlocks(DosDisk disk) throws IOException {
        Bam bam = disk.bam();
        return new TreeSet<>(
                disk.blocksWhere(block -> !bam.isFree(block) && isUnused(disk, block) && bam.isMaintainedFor(block)));
    }

    /** Whether a file is a 1581's partition, and something else also uses one of its blocks. */
    public boolean isShared(DosFile file) throws IOException {
        return file.form() == DosFile.Form.PARTITION
                && file.blocks().stream().anyMatch(block -> usersOf(file.disk(), block) > 1);
    }

    /**
     * Whether a disk needs a block's bytes. The entry of a 1581's subdirectory uses all the subdirectory's blocks, but
     * which of them matter is decided on the inner disk.
     */
    public boolean isNeeded(DosDisk disk, int block) throws IOException {
        int size = disk.end() - disk.start();
        Predicate<DosDisk> inner =
                other -> other.isSubdirectory() && other.contains(block) && other.end() - other.start() < size;
        return !isUnused(disk, block)
                && (usersOf(disk, block) != 1 || users.keySet().stream().noneMatch(inner));
    }
}
