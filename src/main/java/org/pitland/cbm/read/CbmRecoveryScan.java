package org.pitland.cbm.read;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Verdict;

/**
 * Finds the files that {@code recover} offers: scratched files, the readable part of damaged files, and chains to which
 * no entry leads. Scratching clears only an entry's type, so the entry still gives the file's name and first block.
 */
public final class CbmRecoveryScan {
    private final BlockUsage usage;
    private final Progress progress;
    private final List<RecoverableFile> found = new ArrayList<>();
    /** The blocks of scratched files and folders, which are not offered again as orphaned chains. */
    private final Set<Integer> accountedFor = new HashSet<>();

    /** How many scratched files lead to each block. */
    private final Map<Integer, Integer> claims = new HashMap<>();

    private final Map<DosFile, Verdict> scratched = new LinkedHashMap<>();

    private final Set<Integer> visitedHeaders = new HashSet<>();

    private CbmRecoveryScan(BlockUsage usage, Progress progress) {
        this.usage = usage;
        this.progress = progress;
    }

    public static List<RecoverableFile> scan(CbmImage image, Progress progress) throws IOException {
        CbmRecoveryScan scan = new CbmRecoveryScan(new BlockUsage(image), progress);
        scan.usage.directories().forEach(directory -> scan.visitedHeaders.add(directory.header()));
        for (DosDirectory directory : scan.usage.directories()) {
            scan.addDamaged(directory);
            scan.addScratched(directory, directory.disk());
        }
        for (Map.Entry<DosFile, Verdict> file : scan.scratched.entrySet()) {
            boolean shared = file.getKey().blocks().stream().anyMatch(block -> scan.claims.getOrDefault(block, 0) > 1);
            scan.add(
                    file.getKey(),
                    "scratched",
                    file.getValue().unsureIf(shared, "another scratched file claims some of its blocks"));
        }
        for (DosDirectory directory : scan.usage.directories()) {
            if (directory.isRoot()) {
                scan.addOrphans(directory);
            }
        }
        return scan.found;
    }

    private void addDamaged(DosDirectory directory) throws IOException {
        for (DosFile file : directory.files()) {
            if (!file.isFolder() && DosFileContent.fault(file).isPresent()) {
                add(file, "damaged", Verdict.partial("its chain of blocks is broken"));
            }
        }
    }

    /**
     * {@code liveDisk} is the disk whose BAM now governs the directory's blocks. It differs from the directory's own
     * disk inside a scratched 1581 subdirectory.
     */
    private void addScratched(DosDirectory directory, DosDisk liveDisk) throws IOException {
        for (long slot : directory.slots()) {
            Bytes entry = directory.disk().sectors().from(slot);
            if (DosEntry.isFree(entry) && directory.disk().has(BlockLink.read(DosEntry.START.in(entry)))) {
                addDeleted(withGuessedType(directory, slot, entry), liveDisk);
            }
        }
    }

    /** A scratched entry has no type, so the type is guessed from what the entry leads to. */
    private static DosFile withGuessedType(DosDirectory directory, long slot, Bytes entry) throws IOException {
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

    private void addDeleted(DosFile file, DosDisk liveDisk) throws IOException {
        // If even the first block is in use again, the bytes are another file's.
        if (!liveDisk.has(file.start()) || usage.usersOf(liveDisk, liveDisk.blockOf(file.start())) > 0) {
            return;
        }
        if (!file.isFolder()) {
            List<Integer> blocks = file.blocks();
            accountedFor.addAll(blocks);
            blocks.forEach(block -> claims.merge(block, 1, Integer::sum));
            // Some GEOS tools leave the info block out of the count.
            int uncounted = blocks.size() - file.storedBlocks();
            boolean counted = uncounted == 0 || (uncounted == 1 && file.isGeos());
            boolean unused = blocks.stream().allMatch(block -> usage.usersOf(liveDisk, block) == 0);
            if (!blocks.isEmpty()) {
                boolean readable = DosFileContent.fault(file).isEmpty();
                scratched.put(
                        file,
                        Verdict.WHOLE
                                .partialIf(!unused, "its blocks are in use again")
                                .partialIf(!counted || !readable, "its chain of blocks is broken"));
            }
        } else if (file.entry().isFolder() && visitedHeaders.add(liveDisk.blockOf(file.start()))) {
            DosDirectory directory = file.directory().orElseThrow();
            accountedFor.addAll(directory.blocks());
            accountedFor.addAll(directory.disk().systemBlocks());
            for (DosFile within : directory.files()) {
                addDeleted(within, liveDisk);
            }
            addScratched(directory, liveDisk);
        }
    }

    private void add(DosFile file, String origin, Verdict verdict) throws IOException {
        progress.update("Searching", found.size(), 0);
        Content content = DosFileContent.readPartial(file);
        file.disk().sectors().countWork((int) (content.size() / ChainBlock.SIZE) * 8);
        found.add(new RecoverableFile(
                file.path(),
                origin,
                EntryKind.FILE,
                file.entry().attributes(),
                content,
                "",
                List.of(),
                verdict.and(ofReading(file.disk(), file.blocks()))));
    }

    /** Whether the drive, or ddrescue, failed to read any of some blocks. */
    private static Verdict ofReading(DosDisk disk, List<Integer> blocks) {
        Sectors sectors = disk.sectors();
        return Verdict.WHOLE.partialIf(
                blocks.stream()
                        .anyMatch(block -> sectors.errorOf(block) != 0
                                || !sectors.device()
                                        .lostRanges(Sectors.rangeOf(block))
                                        .isEmpty()),
                "some of its blocks could not be read from the disk");
    }

    /**
     * Adds the chains that no entry leads to. Each may be the rest of a file whose start was overwritten.
     */
    private void addOrphans(DosDirectory root) throws IOException {
        DosDisk disk = root.disk();
        List<Integer> unused = disk.blocksWhere(
                block -> usage.isUnused(disk, block) && !accountedFor.contains(block) && !disk.isForDirectory(block));
        for (Chain chain : Chain.findAmong(disk, unused)) {
            int head = chain.first();
            boolean allocated = disk.bam().isMaintainedFor(head) && !disk.bam().isFree(head);
            if (allocated || chain.size() > 1) {
                progress.update("Searching", found.size(), 0);
                String address = disk.linkOf(head).toString().replace('/', '-');
                EntryPath path = root.path().child("#" + address + "." + DosType.PRG.extension());
                Attributes attributes = Attributes.of(0644, Instant.EPOCH);
                Content content =
                        Content.of(Bytes.joining(chain.data(disk.sectors())).array());
                Verdict verdict = Verdict.unsure("no entry says where it starts and how long it is");
                found.add(new RecoverableFile(
                        path, "orphaned", EntryKind.FILE, attributes, content, "", List.of(), verdict));
            }
        }
    }
}
