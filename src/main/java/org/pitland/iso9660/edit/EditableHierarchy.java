package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.HierarchyReader;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/**
 * One directory hierarchy, held whole in memory during an edit. {@link HierarchyWriter} then writes what has changed.
 *
 * <p>Rock Ridge relocates a directory that lies too deep: a hidden record with an RE entry holds it elsewhere, and a
 * file record with a CL entry stands where users see it. Both records lead to the same {@link EditableDirectory}.
 */
final class EditableHierarchy {
    final Hierarchy hierarchy;
    final EditableDirectory root;

    /** Whether the path tables must be written again. */
    boolean pathTablesStale;

    /** The sectors of deleted files. Another record may still lead to the same data. */
    final List<ByteRange> droppedData = new ArrayList<>();

    /** The sectors of deleted directories and their continuation areas. */
    final List<ByteRange> droppedDirectories = new ArrayList<>();

    EditableHierarchy(Hierarchy hierarchy, EditableDirectory root) {
        this.hierarchy = hierarchy;
        this.root = root;
    }

    static EditableHierarchy read(IsoImage image, Hierarchy hierarchy) throws IOException {
        long rootSector = hierarchy.rootSector();
        Map<Long, EditableDirectory> bySector = new HashMap<>();
        EditableDirectory root = new EditableDirectory(hierarchy, image.directory(hierarchy, rootSector));
        bySector.put(rootSector, root);
        Deque<EditableDirectory> pending = new ArrayDeque<>(List.of(root));
        Map<EditableEntry, EditableDirectory> childLinks = new LinkedHashMap<>();
        while (!pending.isEmpty()) {
            EditableDirectory directory = pending.removeFirst();
            for (EditableEntry entry : directory.entries()) {
                if (entry.stored.field(SystemUse.CL).isPresent()) {
                    childLinks.put(entry, directory);
                } else if (entry.stored.has(DirectoryRecord.DIRECTORY)) {
                    long sector = entry.stored.directorySector();
                    EditableDirectory child = new EditableDirectory(hierarchy, image.directory(hierarchy, sector));
                    if (bySector.put(sector, child) != null) {
                        throw new DamageException(
                                "the ISO 9660 folder '" + entry.name + "' is recorded in two places, or within itself");
                    }
                    child.parent = directory;
                    entry.directory = child;
                    pending.addLast(child);
                }
            }
        }
        for (Map.Entry<EditableEntry, EditableDirectory> link : childLinks.entrySet()) {
            EditableDirectory relocated = bySector.get(link.getKey().stored.directorySector());
            if (relocated == null || relocated.shownIn != null || relocated == root) {
                throw new DamageException("the relocated ISO 9660 folder '" + link.getKey().name + "' is missing");
            }
            link.getKey().directory = relocated;
            relocated.shownIn = link.getValue();
        }
        return new EditableHierarchy(hierarchy, root);
    }

    /** Each directory with its identifier, in the order of the path table (ECMA-119 6.9.1). */
    Map<EditableDirectory, Bytes> directories() {
        Map<EditableDirectory, Bytes> all = new LinkedHashMap<>(Map.of(root, Bytes.zeroed(1)));
        for (Deque<EditableDirectory> pending = new ArrayDeque<>(List.of(root)); !pending.isEmpty(); ) {
            EditableDirectory directory = pending.removeFirst();
            for (EditableEntry entry : directory.changed ? directory.sorted() : directory.entries()) {
                if (entry.directory != null && entry.stored.has(DirectoryRecord.DIRECTORY)) {
                    all.put(entry.directory, DirectoryRecord.IDENTIFIER.in(entry.stored.first()));
                    pending.addLast(entry.directory);
                }
            }
        }
        return all;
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
            @Nullable Bytes posix) {
        directory.named(name).ifPresent(old -> remove(directory, old));
        if (kind == EntryKind.SYMBOLIC_LINK && !hierarchy.hasRockRidge()) {
            return;
        }
        List<Bytes> systemUse = new ArrayList<>();
        if (hierarchy.hasRockRidge()) {
            systemUse.addAll(RockRidge.blankAttributes(kind));
            systemUse.replaceAll(field -> posix != null && SystemUse.layoutOf(field) == SystemUse.PX ? posix : field);
            systemUse.addAll(RockRidge.nameEntries(name));
            systemUse.addAll(RockRidge.targetEntries(target));
        }
        Bytes identifier = directory.freeIdentifier(name, kind == EntryKind.FOLDER);
        EditableEntry entry = RecordBuilder.create(hierarchy, identifier, kind, data, systemUse);
        RecordBuilder.setAttributes(entry.stored, attributes);
        entry.directory = kind == EntryKind.FOLDER ? new EditableDirectory(hierarchy, attributes, List.of()) : null;
        attach(directory, entry, name);
    }

    private void attach(EditableDirectory directory, EditableEntry entry, String name) {
        directory.add(entry);
        directory.match(entry, name);
        if (entry.directory != null) {
            pathTablesStale = true;
            entry.directory.parent = directory;
        }
    }

    /** A relocated directory that is moved or renamed becomes an ordinary one, since readers differ in which record names it. */
    void move(EditableDirectory from, EditableEntry moved, EditableDirectory to, String name) {
        EditableEntry entry = moved.stored.field(SystemUse.CL).isPresent() ? undoRelocation(from, moved) : moved;
        from.remove(entry);
        to.named(name).ifPresent(old -> remove(to, old));
        EditableEntry renamed = RecordBuilder.renamed(
                entry.stored, to.freeIdentifier(name, entry.stored.has(DirectoryRecord.DIRECTORY)), name);
        renamed.directory = entry.directory;
        attach(to, renamed, name);
    }

    void remove(EditableDirectory directory, EditableEntry entry) {
        directory.remove(entry);
        EditableDirectory child = entry.directory;
        if (child == null) {
            entry.stored.ranges().forEach(range -> droppedData.add(IsoImage.padded(range)));
            return;
        }
        pathTablesStale = true;
        droppedDirectories.addAll(child.oldSectors);
        List.copyOf(child.entries()).forEach(inner -> remove(child, inner));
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
    private void removeHiddenRecord(EditableDirectory directory) {
        Optional<EditableEntry> hidden = hiddenRecordOf(directory);
        if (hidden.isPresent()) {
            EditableDirectory holder = requireNonNull(directory.parent);
            holder.remove(hidden.get());
            root.subdirectories()
                    .filter(entry ->
                            entry.directory == holder && holder.entries().isEmpty())
                    .filter(entry -> !entry.stored.isVisible() || HierarchyReader.isRelocationName(entry.name))
                    .findFirst()
                    .ifPresent(entry -> remove(root, entry));
        }
    }

    /** Makes a relocated directory an ordinary one of the folder in which users see it, and returns its new entry. */
    private EditableEntry undoRelocation(EditableDirectory shownIn, EditableEntry link) {
        EditableDirectory directory = requireNonNull(link.directory);
        shownIn.remove(link);
        removeHiddenRecord(directory);
        directory.shownIn = null;
        directory.parentEntry = RecordBuilder.withoutRelocation(directory.parentEntry.stored, Bytes.of(new byte[] {1}));
        directory.changed = true;
        EditableEntry entry = RecordBuilder.withoutRelocation(link.stored, shownIn.freeIdentifier(link.name, true));
        entry.directory = directory;
        attach(shownIn, entry, link.name);
        return entry;
    }

    /** Undoes the relocation of the directories that a test picks, and returns whether there were any. */
    boolean undoRelocations(Predicate<EditableDirectory> picked) {
        List<EditableDirectory> relocated = directories().keySet().stream()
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
    void setAttributes(@Nullable EditableEntry entry, Attributes attributes) {
        EditableDirectory directory = entry == null ? root : entry.directory;
        if (entry != null) {
            RecordBuilder.setAttributes(entry.stored, attributes);
        }
        if (directory != null) {
            RecordBuilder.setAttributes(directory.selfEntry.stored, attributes);
            hiddenRecordOf(directory).ifPresent(hidden -> RecordBuilder.setAttributes(hidden.stored, attributes));
        }
    }

    /** The sectors that hold the data of the hierarchy's files. */
    List<ByteRange> data() {
        return directories().keySet().stream()
                .flatMap(directory -> directory.entries().stream())
                .filter(entry -> entry.directory == null)
                .flatMap(entry -> entry.stored.ranges().stream())
                .map(IsoImage::padded)
                .toList();
    }

    /** Every entry that is no folder, with the directory that holds it. */
    Map<EditableEntry, EditableDirectory> files() {
        Map<EditableEntry, EditableDirectory> files = new LinkedHashMap<>();
        for (EditableDirectory directory : directories().keySet()) {
            directory.entries().stream()
                    .filter(entry -> entry.directory == null)
                    .forEach(entry -> files.put(entry, directory));
        }
        return files;
    }

    /** Points every record whose data has moved at its new range. {@code moves} goes by the byte at which the data started. */
    void followData(Map<Long, ByteRange> moves) {
        if (!moves.isEmpty()) {
            files().forEach((entry, directory) -> {
                ByteRange moved = moves.get(entry.dataStart());
                if (moved != null) {
                    directory.setData(entry, List.of(moved));
                }
            });
        }
    }
}
