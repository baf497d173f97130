package org.pitland.audit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.pitland.boot.BootReferences;
import org.pitland.commit.CommitRules;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoDirectory;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.ListedDirectory;
import org.pitland.text.Text;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.Medium;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;
import org.pitland.volume.structure.StructureWalk;
import org.pitland.volume.structure.VolumeLayout;

/**
 * Proves that each write, and each byte that is cut off, lies where the edits may write: on unused blocks, on the blocks of
 * deleted files, on the volume's own structures, or on what the owner of the boot entries keeps.
 *
 * <p>The cheap explanations come first, and only the structures on the way to the changed paths are read. The whole
 * descriptor tree is walked only for writes that are left over, as when every directory of a tree had to move.
 */
final class WriteAudit {
    private final SaveAudit.State saved;
    private final SaveAudit.State edited;
    private final ChangeLog log;
    private final FileAudit files;
    private final int blockSize;

    /** The paths in the saved image that were changed, and the folders above them, each as {@link #keyOf} gives it. */
    private final Set<String> touched = new HashSet<>();

    private final Set<EntryPath> touchedPaths = new HashSet<>();
    private final Set<EntryPath> deleted = new HashSet<>();
    private List<ByteRange> unexplained = List.of();

    /** The blocks of files that must not be written, as far as the walks have met them. */
    private final List<ByteRange> forbidden = new ArrayList<>();

    WriteAudit(SaveAudit.State saved, SaveAudit.State edited, ChangeLog log, FileAudit files) {
        this.saved = saved;
        this.edited = edited;
        this.log = log;
        this.files = files;
        blockSize = saved.volume().blockSize();
    }

    void run(CommitRules.Unused unused, Progress progress) throws IOException {
        List<ByteRange> written =
                new ArrayList<>(edited.device().changedRanges(saved.device().whole()));
        written.add(ByteRange.between(
                Math.min(edited.device().size(), saved.device().size()),
                saved.device().size()));
        unexplained = ByteRange.union(written);
        List<ByteRange> free = new ArrayList<>();
        for (ByteRange range : unexplained) {
            free.addAll(unused.in(range));
        }
        allow(free);
        allowBootTables();
        readLog();
        allowStructures(
                node -> node.path()
                        .map(path -> touched.contains(keyOf(path)) || isDeleted(path))
                        .orElse(true),
                progress);
        allowBlocks(this::holdsNothingNew);
        allowListedDirectories();
        allowTrailer();
        allowStructures(node -> true, progress);
        boolean mastered = saved.volume()
                .formatSettings()
                .get(CommonOptions.MEDIUM, Medium.HD)
                .isMastered();
        List<SpaceMap> maps = unexplained.isEmpty() || mastered
                ? List.of()
                : saved.volume().layout().spaceMaps();
        List<ByteRange> owned = ByteRange.union(forbidden);
        // Of the blocks that nothing owns, a blank one and a stale descriptor hold no data. Nor does a block outside
        // the partitions of a volume that records its space.
        allowBlocks(block -> ByteRange.overlapping(owned, block).isEmpty()
                && (holdsNoData(block)
                        || (!mastered
                                && maps.stream()
                                        .allMatch(map ->
                                                map.blockAt(block.start()).isEmpty()))));
        if (!unexplained.isEmpty()) {
            long at = unexplained.get(0).start();
            String owner = StructureIndex.complete(saved.volume().layout())
                    .ownerAt(at)
                    .map(Structure::describe)
                    .orElse("data that no file names");
            throw new AuditException("the edit would overwrite " + owner + " at block " + at / blockSize);
        }
    }

    private void allow(List<ByteRange> ranges) {
        unexplained = ByteRange.subtract(unexplained, ByteRange.union(ranges));
    }

    /** A path as all trees spell it, more or less. A wrong match or a missed one only costs a longer walk. */
    private static String keyOf(EntryPath path) {
        StringBuilder key = new StringBuilder();
        for (String name : path.names()) {
            String folded = Text.folded(name.substring(0, Math.min(name.length(), 64)));
            for (int i = 0; i < folded.length(); i++) {
                char c = folded.charAt(i);
                if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
                    key.append(c);
                }
            }
            key.append('/');
        }
        return key.toString();
    }

    private boolean isDeleted(EntryPath path) {
        return !deleted.isEmpty() && !path.isRoot() && (deleted.contains(path) || isDeleted(path.parent()));
    }

    /** {@link ReferenceAudit} answers for these. */
    private void allowBootTables() {
        BootReferences references = saved.references();
        List<ByteRange> ranges = new ArrayList<>(List.of(references.tail()));
        if (log.ofKind(ChangeLog.TablesMade.class).findAny().isPresent()
                || references.disk().hasBootRecord()
                || !references.disk().entries().isEmpty()) {
            ranges.add(new ByteRange(0, Disk.SYSTEM_AREA));
        }
        references.superblock().ifPresent(superblock -> ranges.add(superblock.range()));
        references
                .catalog()
                .ifPresent(catalog ->
                        ranges.add(new ByteRange(catalog.sector() * IsoDescriptor.SECTOR, IsoDescriptor.SECTOR)));
        edited.references().entries().stream()
                .filter(BootEntry::infoTable)
                .forEach(entry -> ranges.add(new ByteRange(entry.image().start(), FileAudit.PATCHED_BOOT_BYTES)));
        // A boot record that is added or removed moves the descriptors after it, up to the end of UDF's recognition
        // sequence.
        if (references.catalog().isPresent() != edited.references().catalog().isPresent()) {
            references
                    .iso()
                    .ifPresent(iso -> ranges.add(new ByteRange(
                            iso.descriptors().firstKey() * IsoDescriptor.SECTOR,
                            (iso.descriptors().size() + 4L) * IsoDescriptor.SECTOR)));
        }
        // The sectors of a boot image that no file names are free once its entry is gone.
        references.entries().stream()
                .filter(entry -> entry.path().isEmpty()
                        && log.changes().stream()
                                .anyMatch(change ->
                                        change instanceof ChangeLog.BootSet || change instanceof ChangeLog.BootRemoved))
                .forEach(entry -> ranges.add(IsoImage.padded(entry.image())));
        allow(ranges);
    }

    /** Allows the ISO 9660 directories that have made room for others. The path tables lead to them without a walk. */
    private void allowListedDirectories() throws IOException {
        List<ByteRange> allowed = new ArrayList<>();
        for (Hierarchy hierarchy : unexplained.isEmpty()
                ? List.<Hierarchy>of()
                : saved.references().iso().map(IsoImage::hierarchies).orElse(List.of())) {
            long[] sectors = ListedDirectory.allOf(saved.device(), hierarchy).stream()
                    .mapToLong(ListedDirectory::sector)
                    .sorted()
                    .toArray();
            for (int i = 0; i < sectors.length; i++) {
                long next = i + 1 < sectors.length
                        ? sectors[i + 1] * IsoDescriptor.SECTOR
                        : saved.device().size();
                if (!ByteRange.overlapping(unexplained, ByteRange.between(sectors[i] * IsoDescriptor.SECTOR, next))
                        .isEmpty()) {
                    allowed.addAll(sectorsOfDirectory(hierarchy, sectors[i]));
                }
            }
        }
        allow(allowed);
    }

    /** A directory and its continuation areas; nothing unless the sector holds a directory that says it lies there. */
    private List<ByteRange> sectorsOfDirectory(Hierarchy hierarchy, long sector) throws IOException {
        try {
            IsoDirectory directory = IsoDirectory.read(saved.device(), hierarchy, sector);
            Stream<ByteRange> areas = directory.entries().stream().flatMap(entry -> entry.areas().keySet().stream());
            return directory.entries().get(0).directorySector() == sector
                    ? Stream.concat(Stream.of(directory.range()), areas.map(IsoImage::padded))
                            .toList()
                    : List.of();
        } catch (UnreadableException notADirectory) {
            return List.of();
        }
    }

    /** Allows blank blocks and descriptors between a UDF partition's end and the last of the volume's own descriptors. */
    private void allowTrailer() throws IOException {
        VolumeLayout layout = saved.volume().layout();
        if (unexplained.isEmpty() || layout.partitions().size() != 1) {
            return;
        }
        SpaceMap map = layout.spaceMaps().get(0);
        List<ByteRange> own = layout.labelRanges();
        ByteRange trailer = ByteRange.between(
                map.offsetOf(map.blocks() - 1).orElse(saved.device().size()) + blockSize,
                own.get(own.size() - 1).end());
        allowBlocks(block -> trailer.contains(block.start()) && holdsNoData(block));
    }

    /** Whether a block is blank, or holds a descriptor. */
    private boolean holdsNoData(ByteRange block) throws IOException {
        return saved.device().isBlank(block)
                || saved.volume()
                        .layout()
                        .recognise(block.start())
                        .filter(Structure::hasFields)
                        .isPresent();
    }

    private void readLog() throws IOException {
        EntryPath lastFolder = null;
        for (int i = 0; i < log.changes().size(); i++) {
            ChangeLog.Change change = log.changes().get(i);
            if (change instanceof ChangeLog.Created created && !created.folder().equals(lastFolder)) {
                lastFolder = created.folder();
                touch(lastFolder, i);
            } else if (change instanceof ChangeLog.Touched entry) {
                touch(entry.path(), i);
            } else if (change instanceof ChangeLog.Moved moved) {
                touch(moved.from(), i);
                touch(moved.to().parent(), i);
            } else if (change instanceof ChangeLog.Deleted entry) {
                touch(entry.path(), i);
                saved.volume().find(log.originOf(entry.path(), i)).ifPresent(found -> deleted.add(found.path()));
            }
        }
        touched.add(keyOf(EntryPath.ROOT));
    }

    private void touch(EntryPath path, int index) {
        for (EntryPath above = log.originOf(path, index); !above.isRoot(); above = above.parent()) {
            if (!touchedPaths.add(above)) {
                return;
            }
            touched.add(keyOf(above));
        }
    }

    /** Allows the blocks of the structures that a walk meets, and the data of files that are deleted or safe elsewhere. */
    private void allowStructures(Predicate<Structure> enter, Progress progress) throws IOException {
        List<ByteRange> allowed = new ArrayList<>();
        StructureWalk walk = new StructureWalk(
                unexplained.isEmpty() ? List.of() : saved.volume().layout().structures(), true);
        while (walk.pending() > 0) {
            progress.update("Auditing", 0, 0);
            Structure node = walk.next(enter).node();
            if (node.blocks().stream()
                    .anyMatch(
                            range -> !ByteRange.overlapping(unexplained, range).isEmpty())) {
                (mayBeWritten(node) ? allowed : forbidden).addAll(node.blocks());
            }
        }
        allow(allowed);
    }

    private boolean mayBeWritten(Structure node) throws IOException {
        if (node.use() == BlockUse.RESERVED) {
            return saved.references().entries().stream()
                    .noneMatch(entry ->
                            node.offset().equals(OptionalLong.of(entry.image().start())));
        }
        if (node.use() != BlockUse.DATA
                || node.path().isEmpty()
                || isDeleted(node.path().get())
                || log.fateOf(node.path().get(), -1).deleted()) {
            return true;
        }
        Optional<Entry> file = saved.volume().find(node.path().get()).filter(entry -> entry.kind() == EntryKind.FILE);
        // The node may be of another tree, whose name stands for another file here, or it may be a named stream.
        return file.isPresent()
                && (ByteRange.totalLength(node.bytes()) == 0
                        || saved.volume().dataRanges(file.get()).stream()
                                .anyMatch(range -> node.blocks().stream().anyMatch(range::overlaps)))
                && files.isKept(saved, file.get());
    }

    @FunctionalInterface
    private interface BlockTest {
        boolean allows(ByteRange block) throws IOException;
    }

    /** Tests the blocks that are left. A run is given up at its first block that fails, so that little is read in vain. */
    private void allowBlocks(BlockTest test) throws IOException {
        List<ByteRange> allowed = new ArrayList<>();
        for (ByteRange range : unexplained) {
            for (long at = range.start() / blockSize * blockSize; at < range.end(); at += blockSize) {
                ByteRange block =
                        new ByteRange(at, blockSize).intersect(saved.device().whole());
                if (!test.allows(block) && !holdsNothingNew(block)) {
                    break;
                }
                block.appendTo(allowed);
            }
        }
        allow(allowed);
    }

    /** Whether a block was written with the bytes that it had. */
    private boolean holdsNothingNew(ByteRange block) throws IOException {
        return block.end() <= edited.device().size()
                && new Slice(saved.device(), block).sameAs(new Slice(edited.device(), block), Progress.NONE);
    }
}
