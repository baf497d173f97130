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
import java.util.Set;

/** Everything that an image's tree reaches, and how many things use each block, whatever the BAM says. */
public final class BlockUsage {
    private final List<DosDirectory> directories = new ArrayList<>();
    private final Set<DosFile> duplicateFolders = new HashSet<>();
    private final Map<DosDisk, int[]> users = new LinkedHashMap<>();
    private final Set<Integer> headers = new HashSet<>();

    public BlockUsage(CbmImage image) throws IOException {
        for (DosDirectory root : image.roots()) {
            count(root);
        }
    }

    private void count(DosDirectory top) throws IOException {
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
                for (DosFile.Part part : file.parts()) {
                    add(disk, part.chain().blocks());
                }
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

    /** Outer ones first. */
    public List<DosDisk> disks() {
        return List.copyOf(users.keySet());
    }

    /** Parents first, and each once. */
    public List<DosDirectory> directories() {
        return directories;
    }

    public List<DosDirectory> directoriesOn(DosDisk disk) {
        return directories.stream()
                .filter(directory -> directory.disk() == disk)
                .toList();
    }

    /** The entries that lead to a directory which an earlier entry has led to. */
    public Set<DosFile> duplicateFolders() {
        return duplicateFolders;
    }

    public int usersOf(DosDisk disk, int block) {
        return requireNonNull(users.get(disk))[block - disk.start()];
    }

    public void addUsers(DosDisk disk, int block, int by) {
        requireNonNull(users.get(disk))[block - disk.start()] += by;
    }

    /** Whether nothing uses a block, and nothing is known to need it kept. */
    public boolean isUnused(DosDisk disk, int block) throws IOException {
        return usersOf(disk, block) == 0 && !disk.isReserved(block) && !disk.isBootBlock(block);
    }

    /** Whether something else uses a block of a 1581's partition. */
    public boolean isShared(DosFile file) throws IOException {
        return file.form() == DosFile.Form.PARTITION
                && file.chain(DosFile.Role.PARTITION).blocks().stream()
                        .anyMatch(block -> usersOf(file.disk(), block) > 1);
    }

    /** Whether a block of a disk lies in a smaller disk. */
    public boolean liesInSubdirectory(DosDisk disk, int block) {
        return users.keySet().stream()
                .anyMatch(inner -> inner.isSubdirectory()
                        && inner.start() <= block
                        && block < inner.end()
                        && inner.end() - inner.start() < disk.end() - disk.start());
    }
}
