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

/** One of an image's trees, held whole in memory during an edit. */
final class EditableHierarchy {
    final Hierarchy hierarchy;
    final EditableDirectory root;

    /** Whether the path tables must be written again. */
    boolean pathTablesStale;

    /** What deleted members had. */
    final List<ByteRange> droppedData = new ArrayList<>();

    final List<ByteRange> droppedDirectories = new ArrayList<>();

    EditableHierarchy(Hierarchy hierarchy, EditableDirectory root) {
        this.hierarchy = hierarchy;
        this.root = root;
    }

    static EditableHierarchy read(IsoImage image, Hierarchy hierarchy) throws IOException {
        long rootSector = IsoImage.rootSector(hierarchy);
        Map<Long, EditableDirectory> bySector = new HashMap<>();
        EditableDirectory root = new EditableDirectory(hierarchy, image.directory(hierarchy, rootSector));
        bySector.put(rootSector, root);
        Deque<EditableDirectory> pending = new ArrayDeque<>(List.of(root));
        Map<EditableEntry, EditableDirectory> links = new LinkedHashMap<>();
        while (!pending.isEmpty()) {
            EditableDirectory folder = pending.removeFirst();
            for (EditableEntry member : folder.entries()) {
                if (member.item.field(SystemUse.CL).isPresent()) {
                    links.put(member, folder);
                } else if (member.item.has(DirectoryRecord.DIRECTORY)) {
                    EditableDirectory child =
                            new EditableDirectory(hierarchy, image.directory(hierarchy, member.item.directorySector()));
                    if (bySector.put(member.item.directorySector(), child) != null) {
                        throw new DamageException("the ISO 9660 folder '" + member.name
                                + "' is recorded in two places, or within itself");
                    }
                    child.parent = folder;
                    member.directory = child;
                    pending.addLast(child);
                }
            }
        }
        for (Map.Entry<EditableEntry, EditableDirectory> link : links.entrySet()) {
            EditableDirectory relocated = bySector.get(link.getKey().item.directorySector());
            if (relocated == null || relocated.shownIn != null || relocated == root) {
                throw new DamageException("the relocated ISO 9660 folder '" + link.getKey().name + "' is missing");
            }
            link.getKey().directory = relocated;
            relocated.shownIn = link.getValue();
        }
        return new EditableHierarchy(hierarchy, root);
    }

    /** Each folder with its identifier, in the path table's order (ECMA-119 6.9.1). */
    Map<EditableDirectory, Bytes> directories() {
        Map<EditableDirectory, Bytes> all = new LinkedHashMap<>(Map.of(root, Bytes.zeroed(1)));
        for (Deque<EditableDirectory> pending = new ArrayDeque<>(List.of(root)); !pending.isEmpty(); ) {
            EditableDirectory folder = pending.removeFirst();
            for (EditableEntry member : folder.changed ? folder.sorted() : folder.entries()) {
                if (member.directory != null && member.item.has(DirectoryRecord.DIRECTORY)) {
                    all.put(member.directory, DirectoryRecord.IDENTIFIER.in(member.item.first()));
                    pending.addLast(member.directory);
                }
            }
        }
        return all;
    }

    /** Adds a member in place of any of that name. A symbolic link needs Rock Ridge, and is left out without it. */
    void add(
            EditableDirectory folder,
            String name,
            EntryKind kind,
            List<ByteRange> data,
            String target,
            Attributes attributes) {
        folder.named(name).ifPresent(old -> remove(folder, old));
        if (kind == EntryKind.SYMBOLIC_LINK && !hierarchy.hasRockRidge()) {
            return;
        }
        List<Bytes> entries = new ArrayList<>();
        if (hierarchy.hasRockRidge()) {
            entries.addAll(RockRidge.blankAttributes(kind));
            entries.addAll(RockRidge.nameEntries(name));
            entries.addAll(RockRidge.targetEntries(target));
        }
        EditableEntry member = RecordBuilder.create(
                hierarchy, folder.freeIdentifier(name, kind == EntryKind.FOLDER), kind, data, entries);
        RecordBuilder.setAttributes(member.item, attributes);
        member.directory = kind == EntryKind.FOLDER ? new EditableDirectory(hierarchy, attributes, List.of()) : null;
        attach(folder, member, name);
    }

    private void attach(EditableDirectory folder, EditableEntry member, String name) {
        folder.add(member);
        folder.match(member, name);
        if (member.directory != null) {
            pathTablesStale = true;
            if (member.item.has(DirectoryRecord.DIRECTORY)) {
                member.directory.parent = folder;
            } else {
                member.directory.shownIn = folder;
            }
        }
    }

    void move(EditableDirectory from, EditableEntry member, EditableDirectory to, String name) {
        from.remove(member);
        to.named(name).ifPresent(old -> remove(to, old));
        EditableEntry renamed = RecordBuilder.renamed(
                member.item, to.freeIdentifier(name, member.item.has(DirectoryRecord.DIRECTORY)), name);
        renamed.directory = member.directory;
        attach(to, renamed, name);
    }

    void remove(EditableDirectory folder, EditableEntry member) {
        folder.remove(member);
        EditableDirectory child = member.directory;
        if (child == null) {
            member.item.ranges().forEach(range -> droppedData.add(IsoImage.padded(range)));
            return;
        }
        pathTablesStale = true;
        droppedDirectories.add(child.extent);
        List.copyOf(child.entries()).forEach(inner -> remove(child, inner));
        EditableDirectory holder = child.parent;
        if (holder != null && holder != folder) {
            holder.entries().stream()
                    .filter(real -> real.directory == child)
                    .findFirst()
                    .ifPresent(holder::remove);
        }
    }

    /** Sets the attributes of a folder's member, or with null, of the root. */
    void setAttributes(@Nullable EditableEntry member, Attributes attributes) {
        EditableDirectory folder = member == null ? root : member.directory;
        if (member != null) {
            RecordBuilder.setAttributes(member.item, attributes);
        }
        if (folder != null) {
            RecordBuilder.setAttributes(folder.selfEntry.item, attributes);
        }
    }

    /** The sectors of all its files. */
    List<ByteRange> data() {
        return directories().keySet().stream()
                .flatMap(folder -> folder.entries().stream())
                .filter(member -> member.directory == null)
                .flatMap(member -> member.item.ranges().stream())
                .map(IsoImage::padded)
                .toList();
    }
}
