package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.HierarchyReader;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.ListedDirectory;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/**
 * One directory hierarchy during an edit, as far as its {@link DirectoryLoader} has read it. {@link HierarchyWriter} then writes
 * what has changed.
 *
 * <p>Rock Ridge relocates a directory that lies too deep: a hidden record with an RE entry holds it elsewhere, and a
 * file record with a CL entry stands where users see it. Both records lead to the same {@link EditableDirectory}.
 */
final class EditableHierarchy {
    /** Once this many bytes of directories have been packed, they are all put aside. */
    private static final long MOST_IN_MEMORY = 4 << 20;

    final Hierarchy hierarchy;
    final EditableDirectory root;

    /** Whether the path tables must be written again. */
    boolean pathTablesStale;

    /** The sectors of deleted files. Another record may still lead to the same data. */
    final List<ByteRange> droppedData = new ArrayList<>();

    /** The sectors of deleted directories and their continuation areas. */
    final List<ByteRange> droppedDirectories = new ArrayList<>();

    /** The directories that have got an entry which may lie before them, and those that have got another parent. */
    final Set<EditableDirectory> unsettled = new LinkedHashSet<>();

    /** Null for a hierarchy that is being made. */
    private final @Nullable DirectoryLoader loader;

    /** The directories that were used since {@link #packIdle} was last called, and those in the period before. */
    private Set<EditableDirectory> used = new HashSet<>();

    private Set<EditableDirectory> usedBefore = new HashSet<>();
    private final Deque<PackedDirectory> inMemory = new ArrayDeque<>();
    private long packedBytes;

    EditableHierarchy(Hierarchy hierarchy, EditableDirectory root) {
        this.hierarchy = hierarchy;
        this.root = root;
        loader = null;
    }

    /** Reads the root, and the other directories when they are needed. */
    EditableHierarchy(IsoImage image, Hierarchy hierarchy) throws IOException {
        this.hierarchy = hierarchy;
        loader = new DirectoryLoader(image, hierarchy);
        root = loader.root;
    }

    /** Reads all directories. */
    static EditableHierarchy read(IsoImage image, Hierarchy hierarchy) throws IOException {
        EditableHierarchy tree = new EditableHierarchy(image, hierarchy);
        tree.readAll();
        return tree;
    }

    boolean hasReadAll() {
        return loader == null || loader.hasReadAll();
    }

    void readAll() throws IOException {
        if (loader != null) {
            loader.readAll();
        }
    }

    /** See {@link DirectoryLoader#readLast}. */
    void readLast(long bytes) throws IOException {
        if (loader != null) {
            loader.readLast(bytes);
        }
    }

    /** The directory that an entry leads to; null if it is no folder. */
    @Nullable
    EditableDirectory open(EditableEntry entry) throws IOException {
        if (loader != null && entry.isUnread()) {
            loader.read(entry);
        }
        return entry.directory;
    }

    /** Reads everything below a directory, and returns whether anything was unread. */
    boolean readBelow(EditableDirectory top) throws IOException {
        boolean found = false;
        for (Deque<EditableDirectory> pending = new ArrayDeque<>(List.of(top)); !pending.isEmpty() && !hasReadAll(); ) {
            for (EditableEntry entry : pending.pop().subdirectories().toList()) {
                found |= entry.isUnread();
                pending.push(requireNonNull(open(entry)));
            }
        }
        return found;
    }

    void noteUsed(EditableDirectory directory) {
        used.add(directory);
    }

    /** Packs the directories that were not used since the last call. Call this only between operations. */
    void packIdle(OverlayDevice device) throws IOException {
        usedBefore.removeAll(used);
        for (EditableDirectory idle : usedBefore) {
            PackedDirectory packed = idle.pack();
            packedBytes += packed.length();
            inMemory.add(packed);
        }
        while (packedBytes > MOST_IN_MEMORY && !inMemory.isEmpty()) {
            inMemory.pop().putAside(device);
        }
        usedBefore = used;
        used = new HashSet<>();
    }

    /** The directories that have been read or made, in the order of the path table (ECMA-119 6.9.1). */
    List<EditableDirectory> directories() {
        List<EditableDirectory> all = new ArrayList<>(List.of(root));
        for (int i = 0; i < all.size(); i++) {
            for (EditableEntry entry : all.get(i).childrenInOrder()) {
                if (entry.directory != null) {
                    all.add(entry.directory);
                }
            }
        }
        return all;
    }

    /**
     * One record of the path table.
     *
     * @param parent the parent's position in the table, counted from 1
     * @param directory null if it has not been read, and so lies at {@code oldSector}
     */
    record PathRow(Bytes identifier, int parent, @Nullable EditableDirectory directory, long oldSector) {
        long sector() {
            return directory == null ? oldSector : directory.extent.start() / IsoDescriptor.SECTOR;
        }
    }

    /** All directories, in the order of the path table. */
    List<PathRow> pathRows() {
        List<PathRow> rows = new ArrayList<>(List.of(new PathRow(Bytes.zeroed(1), 1, root, 0)));
        for (int number = 1; number <= rows.size(); number++) {
            PathRow row = rows.get(number - 1);
            if (row.directory != null) {
                for (EditableEntry entry : row.directory.childrenInOrder()) {
                    rows.add(new PathRow(
                            DirectoryRecord.IDENTIFIER.in(entry.stored.first()),
                            number,
                            entry.directory,
                            entry.stored.directorySector()));
                }
            } else {
                for (ListedDirectory listed : requireNonNull(loader).listedIn(row.oldSector)) {
                    rows.add(new PathRow(listed.identifier(), number, null, listed.sector()));
                }
            }
        }
        return rows;
    }

    /**
     * Adds an entry, and replaces any entry of that name. A symbolic link is left out of a hierarchy without Rock
     * Ridge.
     *
     * @param posix a PX entry to copy, or null for a new one
     */
    void add(
            EditableDirectory directory,
            String name,
            EntryKind kind,
            List<ByteRange> data,
            String target,
            Attributes attributes,
            @Nullable Bytes posix)
            throws IOException {
        removeNamed(directory, name);
        if (kind == EntryKind.SYMBOLIC_LINK && !hierarchy.hasRockRidge()) {
            return;
        }
        List<Bytes> systemUse = new ArrayList<>();
        if (hierarchy.hasRockRidge()) {
            systemUse.addAll(RockRidge.blankAttributes(kind));
            if (posix != null) {
                systemUse.replaceAll(field -> SystemUse.layoutOf(field) == SystemUse.PX ? posix : field);
            }
            systemUse.addAll(RockRidge.nameEntries(name));
            systemUse.addAll(target.isEmpty() ? List.of() : RockRidge.targetEntries(target));
        }
        Bytes identifier = directory.freeIdentifier(name, kind == EntryKind.FOLDER);
        EditableEntry entry = RecordBuilder.create(hierarchy, identifier, kind, data, systemUse);
        RecordBuilder.setAttributes(entry.stored, attributes);
        entry.directory = kind == EntryKind.FOLDER ? new EditableDirectory(hierarchy, attributes, List.of()) : null;
        attach(directory, entry, name);
    }

    private void attach(EditableDirectory directory, EditableEntry entry, String name) {
        entry.name = name;
        entry.matched = true;
        directory.add(entry);
        if (entry.directory != null) {
            pathTablesStale = true;
            if (entry.directory.parent != directory) {
                unsettled.add(entry.directory);
            }
            entry.directory.parent = directory;
        } else if (entry.dataStart() >= 0 && entry.dataStart() < directory.extent.end()) {
            unsettled.add(directory);
        }
    }

    /** A relocated directory that is moved or renamed becomes an ordinary one, since readers differ in which record names it. */
    void move(EditableDirectory from, EditableEntry moved, EditableDirectory to, String name) throws IOException {
        open(moved);
        EditableEntry entry = moved.stored.field(SystemUse.CL).isPresent() ? undoRelocation(from, moved) : moved;
        from.remove(entry);
        removeNamed(to, name);
        EditableEntry renamed = RecordBuilder.renamed(
                entry.stored, to.freeIdentifier(name, entry.stored.has(DirectoryRecord.DIRECTORY)), name);
        renamed.directory = entry.directory;
        attach(to, renamed, name);
    }

    private void removeNamed(EditableDirectory directory, String name) throws IOException {
        Optional<EditableEntry> old = directory.named(name);
        if (old.isPresent()) {
            remove(directory, old.get());
        }
    }

    void remove(EditableDirectory directory, EditableEntry entry) throws IOException {
        EditableDirectory child = open(entry);
        directory.remove(entry);
        if (child == null) {
            entry.stored.ranges().forEach(range -> droppedData.add(IsoImage.padded(range)));
            return;
        }
        pathTablesStale = true;
        droppedDirectories.addAll(child.oldSectors);
        child.unpack();
        for (EditableEntry inner : List.copyOf(child.entries())) {
            remove(child, inner);
        }
        unsettled.remove(child);
        removeHiddenRecord(child);
    }

    /** The hidden record that a relocated directory has where it really lies. */
    private static Optional<EditableEntry> hiddenRecordOf(EditableDirectory directory) {
        return directory.shownIn == null || directory.parent == null
                ? Optional.empty()
                : directory
                        .parent
                        .subdirectories()
                        .filter(real -> real.directory == directory && real.stored.has(DirectoryRecord.DIRECTORY))
                        .findFirst();
    }

    /** With its last relocated directory, the folder that was made to hold them goes too. */
    private void removeHiddenRecord(EditableDirectory directory) throws IOException {
        Optional<EditableEntry> hidden = hiddenRecordOf(directory);
        if (hidden.isPresent()) {
            EditableDirectory holder = requireNonNull(directory.parent);
            holder.remove(hidden.get());
            Optional<EditableEntry> emptied = root.subdirectories()
                    .filter(entry ->
                            entry.directory == holder && holder.entries().isEmpty())
                    .filter(entry -> !entry.stored.isVisible() || HierarchyReader.isRelocationName(entry.name))
                    .findFirst();
            if (emptied.isPresent()) {
                remove(root, emptied.get());
            }
        }
    }

    /** Makes a relocated directory an ordinary one of the folder in which users see it, and returns its new entry. */
    private EditableEntry undoRelocation(EditableDirectory shownIn, EditableEntry link) throws IOException {
        EditableDirectory directory = requireNonNull(link.directory);
        shownIn.remove(link);
        removeHiddenRecord(directory);
        directory.shownIn = null;
        directory.unpack();
        directory.parentEntry = RecordBuilder.withoutRelocation(directory.parentEntry.stored, Bytes.of(new byte[] {1}));
        directory.changed = true;
        EditableEntry entry = RecordBuilder.withoutRelocation(link.stored, shownIn.freeIdentifier(link.name, true));
        entry.directory = directory;
        attach(shownIn, entry, link.name);
        return entry;
    }

    /** Undoes the relocation of the directories that a test picks, and returns whether there were any. */
    boolean undoRelocations(Predicate<EditableDirectory> picked) throws IOException {
        List<EditableDirectory> relocated = directories().stream()
                .filter(directory -> directory.shownIn != null && picked.test(directory))
                .toList();
        for (EditableDirectory directory : relocated) {
            EditableDirectory shownIn = requireNonNull(directory.shownIn);
            undoRelocation(
                    shownIn,
                    shownIn.subdirectories()
                            .filter(entry ->
                                    entry.directory == directory && !entry.stored.has(DirectoryRecord.DIRECTORY))
                            .findFirst()
                            .orElseThrow());
        }
        return !relocated.isEmpty();
    }

    /** Sets the attributes of an entry, or with null those of the root. A directory repeats them in its "." record. */
    void setAttributes(@Nullable EditableEntry entry, Attributes attributes) throws IOException {
        EditableDirectory directory = entry == null ? root : open(entry);
        if (entry != null) {
            RecordBuilder.setAttributes(entry.stored, attributes);
        }
        if (directory != null) {
            RecordBuilder.setAttributes(directory.selfEntry.stored, attributes);
            hiddenRecordOf(directory).ifPresent(hidden -> RecordBuilder.setAttributes(hidden.stored, attributes));
        }
    }

    /** The sectors that hold the data of the hierarchy's files. */
    List<ByteRange> data() throws IOException {
        return files().flatMap(entry -> entry.stored.ranges().stream())
                .map(IsoImage::padded)
                .toList();
    }

    /** Every entry that is no folder, for reading. */
    Stream<EditableEntry> files() throws IOException {
        readAll();
        return directories().stream()
                .flatMap(directory -> directory.entries().stream())
                .filter(entry -> !entry.isFolder);
    }

    /** Points every record whose data has moved at its new range. {@code moves} goes by the byte at which the data started. */
    void followData(Map<Long, ByteRange> moves) throws IOException {
        if (moves.isEmpty()) {
            return;
        }
        readAll();
        for (EditableDirectory directory : directories()) {
            if (directory.packedDataStarts().anyMatch(moves::containsKey)) {
                directory.unpack();
            }
            for (EditableEntry entry : List.copyOf(directory.held())) {
                ByteRange moved = moves.get(entry.dataStart());
                if (moved != null) {
                    directory.setData(entry, List.of(moved));
                }
            }
        }
    }
}
