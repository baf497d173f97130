package org.pitland.cbm.read;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.RecoverableFile;

/** Finds the files that a directory no longer has. Scratching clears an entry's type, and leaves all else. */
public final class CbmRecoveryScan {
    private final BlockUsage census;
    private final Progress progress;
    private final List<RecoverableFile> remnants = new ArrayList<>();
    private final Set<Integer> explained = new HashSet<>();
    private final Set<Integer> entered = new HashSet<>();

    private CbmRecoveryScan(BlockUsage census, Progress progress) {
        this.census = census;
        this.progress = progress;
    }

    /** Scratched files, what can be read of damaged ones, and chains that no entry has. */
    public static List<RecoverableFile> scan(CbmImage image, Progress progress) throws IOException {
        CbmRecoveryScan search = new CbmRecoveryScan(new BlockUsage(image), progress);
        search.census.directories().forEach(directory -> search.entered.add(directory.header()));
        for (DosDirectory directory : search.census.directories()) {
            search.addDamaged(directory);
            search.addScratched(directory, directory.disk());
        }
        for (DosDirectory directory : search.census.directories()) {
            if (directory.isRoot()) {
                search.addOrphans(directory);
            }
        }
        return search.remnants;
    }

    private void addDamaged(DosDirectory directory) throws IOException {
        for (DosFile file : directory.files()) {
            if (!file.isFolder() && DosFileContent.fault(file).isPresent()) {
                add(file, "damaged", false);
            }
        }
    }

    /** {@code living} is the disk whose BAM now governs the directory's blocks. */
    private void addScratched(DosDirectory directory, DosDisk living) throws IOException {
        for (long slot : directory.slots()) {
            Bytes entry = directory.disk().sectors().from(slot);
            if (DosEntry.TYPE.get(entry) == 0 && directory.disk().has(BlockLink.read(DosEntry.START.in(entry)))) {
                addDeleted(guess(directory, slot, entry), living);
            }
        }
    }

    /** The type is gone, so it is told from what the entry leads to. */
    private static DosFile guess(DosDirectory directory, long slot, Bytes entry) throws IOException {
        for (DosType type : List.of(DosType.DIR, DosType.CBM)) {
            DosFile folder = new DosFile(directory, slot, type, 1);
            if (folder.isFolder() && folder.entry().isFolder()) {
                return folder;
            }
        }
        boolean indexed = !BlockLink.read(DosEntry.SIDE.in(entry)).isEnd();
        boolean geos = DosEntry.GEOS_TYPE.get(entry) != 0;
        return new DosFile(directory, slot, !indexed ? DosType.PRG : geos ? DosType.USR : DosType.REL, 1);
    }

    private void addDeleted(DosFile file, DosDisk living) throws IOException {
        if (file.isFolder()) {
            if (living.has(file.start())
                    && census.usersOf(living, living.blockOf(file.start())) == 0
                    && file.entry().isFolder()
                    && entered.add(living.blockOf(file.start()))) {
                DosDirectory directory = file.directory().orElseThrow();
                explained.addAll(directory.blocks());
                explained.addAll(directory.disk().systemBlocks());
                for (DosFile within : directory.files()) {
                    addDeleted(within, living);
                }
                addScratched(directory, living);
            }
            return;
        }
        List<Integer> blocks = file.parts().stream()
                .flatMap(part -> part.chain().blocks().stream())
                .toList();
        // If even its first block has a new owner, the bytes would be that one's.
        if (file.form() != DosFile.Form.SEPARATOR
                && !blocks.isEmpty()
                && living.has(file.start())
                && census.usersOf(living, living.blockOf(file.start())) == 0) {
            explained.addAll(blocks);
            // Some GEOS tools leave the info block out of the count.
            int uncounted = blocks.size() - file.storedBlocks();
            add(
                    file,
                    "scratched",
                    DosFileContent.fault(file).isEmpty()
                            && (uncounted == 0 || (uncounted == 1 && file.isGeos()))
                            && blocks.stream().allMatch(block -> census.usersOf(living, block) == 0));
        }
    }

    private void add(DosFile file, String origin, boolean whole) throws IOException {
        progress.update("Searching", remnants.size(), 0);
        Content content = DosFileContent.readPartial(file);
        file.disk().sectors().countWork((int) (content.size() / ChainBlock.SIZE) * 8);
        remnants.add(new RecoverableFile(
                file.path(), origin, EntryKind.FILE, file.entry().attributes(), content, "", whole));
    }

    /** A chain in free blocks may be the tail of a file whose start is overwritten, so it is not called whole. */
    private void addOrphans(DosDirectory root) throws IOException {
        DosDisk disk = root.disk();
        NavigableSet<Integer> idle = new TreeSet<>();
        for (int block = disk.start(); block < disk.end(); block++) {
            if (census.isUnused(disk, block) && !explained.contains(block) && !disk.isForDirectory(block)) {
                idle.add(block);
            }
        }
        for (Chain chain : LostChains.among(disk, idle)) {
            int head = chain.blocks().get(0);
            boolean allocated = disk.bam().isMaintainedFor(head) && !disk.bam().isFree(head);
            if (allocated || chain.size() > 1) {
                progress.update("Searching", remnants.size(), 0);
                remnants.add(new RecoverableFile(
                        root.path()
                                .child("#" + disk.linkOf(head).toString().replace('/', '-') + "."
                                        + DosType.PRG.extension()),
                        "orphaned",
                        EntryKind.FILE,
                        Attributes.of(0644, Instant.EPOCH),
                        Content.of(Bytes.joining(chain.data(disk.sectors())).array()),
                        "",
                        allocated));
            }
        }
    }
}
