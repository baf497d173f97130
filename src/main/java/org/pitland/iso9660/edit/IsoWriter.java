package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Applies an edit to all ISO 9660 hierarchies of an image .
 *
 * <p>One tree <em>leads</em>: its paths name what is edited, and it owns the files' data. That is UDF on a bridge
 * image, and the preferred hierarchy on a plain one. The other hierarchies follow, each through an {@link
 * EntryMatcher}. Matching asks the leading tree, so each change must be passed to this class before the leading tree
 * has it.
 *
 * <p>An edit ends in two steps. {@link #writeTrees} takes the last sectors, then the caller gives the image its final
 * size, and {@link #finish} writes what depends on that size.
 */
public final class IsoWriter implements BootSpace {
    /** The identifiers of the descriptors in a volume recognition sequence, ISO 9660's and UDF's (ECMA-167 2/9). */
    private static final Set<String> RECOGNITION =
            Set.of(IsoDescriptor.STANDARD, "BEA01", "NSR02", "NSR03", "TEA01", "BOOT2");

    private static final int INSERTIONS_UNTIL_PACKING = 512;

    /** The directories that are to get a new entry. They are found before the leading tree has the entry. */
    public final class Insertion {
        private final Map<EditableHierarchy, EditableDirectory> directories = new LinkedHashMap<>();
        private final Map<EditableHierarchy, Bytes> posix = new HashMap<>();
        private final String name;

        private Insertion(String name) {
            this.name = name;
        }

        /** The sector from which on the new entry's data or directory comes after the directory that libarchive reads. */
        long firstSector() {
            EditableDirectory directory = directories.get(streamed);
            return directory == null ? 0 : directory.expectedEnd / SECTOR;
        }

        /** Inserts a folder. Its directory is placed when the edit ends, but sectors are set aside now, before the data of its files. */
        public void insertFolder(Attributes attributes, FolderContents contents) throws IOException {
            insert(EntryKind.FOLDER, List.of(), "", attributes);
            EditableDirectory parent = directories.get(streamed);
            if (parent != null) {
                EditableDirectory folder = requireNonNull(parent.named(name).orElseThrow().directory);
                long count = IsoSizeEstimator.directorySectors(
                        streamed.hierarchy, contents.files().keySet());
                try {
                    ByteRange range = IsoImage.bytesOf(new Extent(sectors.take(count, firstSector()), count));
                    arrangement.setAside.add(range);
                    folder.expectedEnd = range.end();
                } catch (NoSpaceException roomMayBeFoundLater) {
                    folder.expectedEnd = parent.expectedEnd;
                }
            }
        }

        /** Makes the new entry a further name of a file. libarchive tells such names by the serial number in their PX entries. */
        public Insertion linkedTo(EntryPath existing) throws IOException {
            for (EntryMatcher matcher : matchers) {
                matcher.entry(existing)
                        .flatMap(entry -> entry.stored.field(SystemUse.PX))
                        .ifPresent(found -> posix.put(matcher.tree(), found));
            }
            return this;
        }

        public void insert(EntryKind kind, List<ByteRange> data, String target, Attributes attributes)
                throws IOException {
            for (Map.Entry<EditableHierarchy, EditableDirectory> each : directories.entrySet()) {
                each.getKey().add(each.getValue(), name, kind, data, target, attributes, posix.get(each.getKey()));
            }
        }
    }

    private final IsoImage image;
    private final SectorAllocator sectors;
    private final List<EditableHierarchy> trees = new ArrayList<>();
    private final List<EntryMatcher> matchers = new ArrayList<>();
    /** The offsets of the boot catalog and of the boot images. */
    private final Set<Long> booting = new HashSet<>();

    /** The sectors that this edit has given to boot images and to a catalog. */
    final List<ByteRange> bootSectors = new ArrayList<>();

    private OptionalLong newCatalog = OptionalLong.empty();
    private boolean losesCatalog;
    private long insertions;
    private final long oldSize;
    private final EditableHierarchy streamed;
    private final Arrangement arrangement;
    private List<HierarchyWriter> writers = List.of();

    /** {@code leading} is the hierarchy that {@code leadingTree} stands for, or null if another file system leads. */
    IsoWriter(IsoImage image, EditedTree leadingTree, @Nullable EditableHierarchy leading, SectorAllocator sectors)
            throws IOException {
        this.image = image;
        this.sectors = sectors;
        oldSize = image.device().size();
        BootCatalog.read(image).ifPresent(catalog -> {
            booting.add(catalog.sector() * SECTOR);
            catalog.slots().forEach(slot -> booting.add(slot.start()));
        });
        for (Hierarchy hierarchy : image.hierarchies()) {
            EditableHierarchy tree = leading != null && leading.hierarchy.equals(hierarchy)
                    ? leading
                    : new EditableHierarchy(image, hierarchy);
            trees.add(tree);
            matchers.add(new EntryMatcher(tree, leadingTree, tree == leading));
        }
        streamed = trees.get(image.hierarchies().indexOf(ReadingOrder.streamed(image)));
        arrangement = new Arrangement(
                trees, streamed, image.device(), sectors, new FileMover(image, trees, leadingTree, sectors, booting));
        // The leading hierarchy changes last, so that the others can still be matched against it.
        matchers.sort(Comparator.comparing(EntryMatcher::leads));
        if (leading == null && isStub(leadingTree)) {
            matchers.clear();
        }
    }

    /** A writer for a bridge image, on which another file system leads. */
    public static IsoWriter following(IsoImage image, EditedTree leadingTree, SectorAllocator sectors)
            throws IOException {
        return new IsoWriter(image, leadingTree, null, sectors);
    }

    /**
     * Whether the ISO 9660 side is a stub, which edits leave alone. A stub has nothing in common with the leading tree,
     * and often holds only a note that the disc needs UDF. Two sides that are both empty, boot files aside, are no
     * stub.
     */
    private boolean isStub(EditedTree leadingTree) throws IOException {
        for (EntryMatcher matcher : matchers) {
            if (matcher.hasCommonEntry()) {
                return false;
            }
        }

        return !leadingTree.namesIn(EntryPath.ROOT).isEmpty()
                || trees.stream()
                        .flatMap(tree -> tree.root.entries().stream())
                        .anyMatch(entry -> !booting.contains(entry.dataStart()));
    }

    public Insertion prepareInsertion(EntryPath path) throws IOException {
        if (++insertions % INSERTIONS_UNTIL_PACKING == 0) {
            for (EditableHierarchy tree : trees) {
                tree.packIdle(image.device());
            }
        }
        Insertion insertion = new Insertion(path.name());
        for (EntryMatcher matcher : matchers) {
            Optional<EditableDirectory> directory = matcher.directoryFor(path);
            if (directory.isPresent()) {
                insertion.directories.put(matcher.tree(), directory.get());
            }
        }
        return insertion;
    }

    public void delete(EntryPath path) throws IOException {

        for (EntryMatcher matcher : matchers) {
            Optional<EditableEntry> entry = matcher.entry(path);
            if (entry.isPresent()) {
                matcher.tree().remove(matcher.directory(path.parent()).orElseThrow(), entry.get());
            }
        }
    }

    /** Moves an entry in every hierarchy. A hierarchy that lacks the target directory loses the entry. */
    public void move(EntryPath from, EntryPath to) throws IOException {
        for (EntryMatcher matcher : matchers) {
            Optional<EditableEntry> entry = matcher.entry(from);
            Optional<EditableDirectory> target = matcher.directoryFor(to);
            if (entry.isPresent()) {
                EditableDirectory source = matcher.directory(from.parent()).orElseThrow();
                if (target.isPresent()) {
                    matcher.tree().move(source, entry.get(), target.get(), to.name());
                } else {
                    matcher.tree().remove(source, entry.get());
                }
            }
        }
    }

    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        for (EntryMatcher matcher : matchers) {
            Optional<EditableEntry> entry = matcher.entry(path);
            if (path.isRoot() || entry.isPresent()) {
                matcher.tree().setAttributes(entry.orElse(null), attributes);
            }
        }
    }

    /** Fails unless the only records that lead to a file's sectors are its own, and they store the file as it is. */
    public void checkOverwritable(EntryPath path, List<ByteRange> data) throws IOException {
        Set<EditableEntry> own = new HashSet<>();
        for (EntryMatcher matcher : matchers) {
            matcher.entry(path).ifPresent(own::add);
        }
        for (EditableEntry entry : own) {
            if (DirectoryRecord.INTERLEAVE_GAP.get(entry.stored.first()) != 0
                    || entry.stored.field(SystemUse.ZF).isPresent()) {
                throw InPlace.refusal(path, "it is interleaved, or compressed with zisofs");
            }
        }
        List<ByteRange> sectors =
                ByteRange.union(data.stream().map(IsoImage::padded).toList());
        for (EditableHierarchy tree : trees) {
            if (tree.files()
                    .filter(entry -> !own.contains(entry))
                    .flatMap(entry -> entry.stored.ranges().stream())
                    .anyMatch(range -> !ByteRange.overlapping(sectors, range).isEmpty())) {
                throw InPlace.shared(path);
            }
        }
    }

    /** Points a file's records in every hierarchy at other data. Its entries must have been matched before the data changed. */
    public void setData(EntryPath path, List<ByteRange> data) throws IOException {
        for (EntryMatcher matcher : matchers) {
            Optional<EditableEntry> entry = matcher.entry(path);
            if (entry.isPresent()) {
                matcher.directory(path.parent()).orElseThrow().setData(entry.get(), data);
            }
        }
    }

    /** See {@link EditableHierarchy#followData}. */
    public void followData(Map<Long, ByteRange> moves) throws IOException {
        for (EditableHierarchy tree : trees) {
            tree.followData(moves);
        }
    }

    /** Reads every directory, as a change of size needs: any of them may have a record that points past the new end. */
    public void readAll() throws IOException {
        for (EditableHierarchy tree : trees) {
            tree.readAll();
        }
    }

    boolean hasReadAll() {
        return trees.stream().allMatch(EditableHierarchy::hasReadAll);
    }

    /** The sectors of all files. */
    private List<ByteRange> data() throws IOException {
        List<ByteRange> data = new ArrayList<>();
        for (EditableHierarchy tree : trees) {
            data.addAll(tree.data());
        }
        return data;
    }

    /** Sets one text field in every volume descriptor. Text that is too long for a descriptor is cut off there. */
    public void setText(Function<IsoDescriptor, ValueField<String>> field, String text) {
        for (Hierarchy hierarchy : image.hierarchies()) {
            ValueField<String> own = field.apply(hierarchy.form());
            hierarchy.descriptors().values().forEach(descriptor -> own.set(descriptor, text));
        }
    }

    @Override
    public long take(long count) throws IOException {
        long first = sectors.take(count, 0);
        bootSectors.add(IsoImage.bytesOf(new Extent(first, count)));
        return first;
    }

    @Override
    public void setCatalog(OptionalLong sector) {
        newCatalog = sector;
        losesCatalog = sector.isEmpty();
    }

    /** The first sector after the volume recognition sequence. */
    private long recognitionEnd() throws IOException {
        long sector = image.descriptors().lastKey() + 1;
        while ((sector + 1) * SECTOR <= oldSize && RECOGNITION.contains(image.identifierAt(sector))) {
            sector++;
        }
        return sector;
    }

    /** Has this edit put the directories into the order that libarchive needs, even if none changes. */
    public void reorder() {
        arrangement.reorders = true;
    }

    /** Takes the sectors that are still needed, and writes the hierarchies. The image's size need not be final yet. */
    public void writeTrees() throws IOException {
        ByteRange vacated = new ByteRange(recognitionEnd() * SECTOR, newCatalog.isPresent() ? SECTOR : 0);
        if (newCatalog.isPresent()
                && (!sectors.claim(vacated.start() / SECTOR) || data().stream().anyMatch(vacated::overlaps))) {
            throw new RefusedException(
                    "the image has no room among its descriptors for a boot record; convert it first");
        }

        arrangement.vacated = vacated;
        writers = arrangement.write();
    }

    /** The end of the last directory, once the hierarchies are written. */
    long directoriesEnd() {
        return writers.stream().mapToLong(HierarchyWriter::directoriesEnd).max().orElse(0);
    }

    /** The sectors of deleted files that no tree and no boot entry needs any more. */
    List<ByteRange> unreferencedData() throws IOException {
        return deletedData(range -> !booting.contains(range.start()));
    }

    /** The sectors of deleted files that a boot entry needed when the edit began. */
    List<ByteRange> deletedBootData() throws IOException {
        return deletedData(range -> booting.contains(range.start()));
    }

    /** The sectors of deleted files. Other records may still lead to them. */
    List<ByteRange> droppedData() {
        return trees.stream().flatMap(tree -> tree.droppedData.stream()).toList();
    }

    private List<ByteRange> deletedData(Predicate<ByteRange> chosen) throws IOException {
        List<ByteRange> dropped = droppedData().stream().filter(chosen).toList();
        return dropped.isEmpty() ? dropped : ByteRange.subtract(ByteRange.union(dropped), ByteRange.union(data()));
    }

    /**
     * Writes the volume descriptors, once the image has its final size.
     *
     * @param usedEnd the end of what is now in use, which the declared volume size must cover
     */
    public void finish(long usedEnd) throws IOException {
        OverlayDevice device = image.device();

        for (Hierarchy hierarchy : image.hierarchies()) {
            NumberField size = hierarchy.form().spaceSize;
            for (Bytes descriptor : hierarchy.descriptors().values()) {
                long end = (hierarchy.origin() + size.get(descriptor)) * SECTOR;
                if (device.size() != oldSize || usedEnd > end) {
                    size.set(descriptor, device.size() / SECTOR - hierarchy.origin());
                }
            }
            hierarchy.writeDescriptors(device);
        }
        for (HierarchyWriter writer : writers) {
            writer.clearStrayLocations();
        }
        if (newCatalog.isPresent() || losesCatalog) {
            moveDescriptors();
        }
    }

    /**
     * Inserts or removes the boot record. It must be the second descriptor, so all later descriptors move by one
     * sector.
     */
    private void moveDescriptors() throws IOException {
        OverlayDevice device = image.device();
        long at = BootCatalog.recordSector(image).orElse(image.start() + IsoDescriptor.FIRST_SECTOR + 1) * SECTOR;
        Bytes following = Bytes.read(device, at, (int) (recognitionEnd() * SECTOR - at));
        Bytes record = IsoDescriptor.create(IsoDescriptor.BOOT_RECORD);
        IsoDescriptor.BOOT_SYSTEM.set(record, ElTorito.SYSTEM);
        IsoDescriptor.BOOT_CATALOG.set(record, newCatalog.orElse(0));
        List<Bytes> parts = newCatalog.isPresent()
                ? List.of(record, following)
                : List.of(following.from(SECTOR), Bytes.zeroed(SECTOR));
        device.write(at, Bytes.joining(parts).array());
    }
}
