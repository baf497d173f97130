package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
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
     */
    void add(
            EditableDirectory directory,
            String name,
            EntryKind kind,
            List<ByteRange> data,
            String target,
            Attributes attributes) {
        directory.named(name).ifPresent(old -> remove(directory, old));
        if (kind == EntryKind.SYMBOLIC_LINK && !hierarchy.hasRockRidge()) {
            return;
        }
        List<Bytes> systemUse = new ArrayList<>();
        if (hierarchy.hasRockRidge()) {
            systemUse.addAll(RockRidge.blankAttributes(kind));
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
            if (entry.stored.has(DirectoryRecord.DIRECTORY)) {
                entry.directory.parent = directory;
            } else {
                entry.directory.shownIn = directory;
            }
        }
    }

    void move(EditableDirectory from, EditableEntry entry, EditableDirectory to, String name) {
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
        droppedDirectories.add(child.extent);
        List.copyOf(child.entries()).forEach(inner -> remove(child, inner));
        // A relocated directory also has a hidden record where it really lies.
        EditableDirectory holder = child.parent;
        if (holder != null && holder != directory) {
            holder.subdirectories()
                    .filter(real -> real.directory == child)
                    .findFirst()
                    .ifPresent(holder::remove);
        }
    }

    /** Sets the attributes of an entry, or with null those of the root. A directory repeats them in its "." record. */
    void setAttributes(@Nullable EditableEntry entry, Attributes attributes) {
        EditableDirectory directory = entry == null ? root : entry.directory;
        if (entry != null) {
            RecordBuilder.setAttributes(entry.stored, attributes);
        }
        if (directory != null) {
            RecordBuilder.setAttributes(directory.selfEntry.stored, attributes);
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
}
