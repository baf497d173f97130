package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Fill;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/** Gives an edited tree's directories, continuation areas and path tables their sectors, and writes what differs. */
final class HierarchyWriter {
    private final EditableHierarchy tree;
    private final OverlayDevice device;
    private final SectorAllocator sectors;
    private final Hierarchy hierarchy;
    private final ByteRange vacated;
    private final Map<EditableDirectory, Bytes> folders;
    private final Map<EditableDirectory, Long> linkCounts = new HashMap<>();

    /** Nothing of the tree stays in {@code vacated}. */
    HierarchyWriter(EditableHierarchy tree, OverlayDevice device, SectorAllocator sectors, ByteRange vacated) {
        this.tree = tree;
        this.device = device;
        this.sectors = sectors;
        this.vacated = vacated;
        hierarchy = tree.hierarchy;
        folders = tree.directories();
    }

    void write() throws IOException {
        for (ByteRange dropped : tree.droppedDirectories) {
            sectors.release(dropped);
        }
        for (EditableDirectory folder : folders.keySet()) {
            ByteRange old = folder.extent;
            folder.extent = refit(old, folder.content().length());
            tree.pathTablesStale |= folder.extent.start() != old.start();
            placeAreas(folder);
        }
        for (EditableDirectory folder : folders.keySet()) {
            link(folder);
        }
        for (EditableDirectory folder : folders.keySet()) {
            device.update(folder.extent.start(), folder.content().toArray());
            for (EditableEntry member : folder.withOwnRecords(folder.entries())) {
                writeAreas(member);
            }
        }
        writePathTables();
    }

    /** The same place if the bytes still fit there, else a new one. */
    private ByteRange refit(ByteRange old, long length) throws IOException {
        long needed = Extent.roundUp(length, SECTOR);
        boolean stays = needed <= old.length() && !old.overlaps(vacated);
        ByteRange released = stays ? ByteRange.between(old.start() + needed, old.end()) : old;
        if (released.length() > 0 && !released.overlaps(vacated)) {
            sectors.release(released);
        }
        return new ByteRange(stays ? old.start() : sectors.take(needed / SECTOR) * SECTOR, needed);
    }

    /** A folder's new areas follow it, where readers that cannot seek expect them. */
    private void placeAreas(EditableDirectory folder) throws IOException {
        long sector = 0;
        int used = SECTOR;
        for (EditableEntry member : folder.withOwnRecords(folder.changed ? folder.sorted() : List.of())) {
            for (Map.Entry<Bytes, List<Bytes>> area : member.newAreas.entrySet()) {
                if (used + area.getKey().length() > SECTOR) {
                    sector = sectors.take(1);
                    device.place(new ByteRange(sector * SECTOR, SECTOR), Fill.ZEROS, 0);
                    used = 0;
                }
                for (Bytes pointer : area.getValue()) {
                    SystemUse.AREA_BLOCK.set(pointer, sector - hierarchy.origin());
                    SystemUse.AREA_OFFSET.set(pointer, used);
                    SystemUse.AREA_LENGTH.set(pointer, area.getKey().length());
                }
                used += area.getKey().length();
            }
        }
    }

    private void writeAreas(EditableEntry member) throws IOException {
        for (Map.Entry<ByteRange, Bytes> area : member.item.areas().entrySet()) {
            device.update(area.getKey().start(), area.getValue().toArray());
        }
        for (Map.Entry<Bytes, List<Bytes>> area : member.newAreas.entrySet()) {
            Bytes pointer = area.getValue().get(0);
            device.write(
                    (hierarchy.origin() + SystemUse.AREA_BLOCK.get(pointer)) * SECTOR
                            + SystemUse.AREA_OFFSET.get(pointer),
                    area.getKey().toArray());
        }
    }

    private long blockOf(EditableDirectory folder) {
        return folder.extent.start() / SECTOR - hierarchy.origin();
    }

    private void link(EditableDirectory folder) {
        point(folder.selfEntry.item, folder);
        point(folder.parentEntry.item, folder.parent == null ? folder : folder.parent);
        EditableDirectory shownIn = folder.shownIn;
        if (shownIn != null) {
            folder.parentEntry
                    .item
                    .field(SystemUse.PL)
                    .ifPresent(link -> SystemUse.DIRECTORY.set(link, blockOf(shownIn)));
        }
        for (EditableEntry member : folder.entries()) {
            EditableDirectory child = member.directory;
            if (child != null) {
                point(member.item, child);
            }
        }
    }

    private void point(IsoEntry item, EditableDirectory folder) {
        Optional<Bytes> link = item.field(SystemUse.CL);
        if (link.isPresent()) {
            SystemUse.DIRECTORY.set(link.get(), blockOf(folder));
        } else {
            point(item.first(), folder);
        }
        if (folder.changed && item.field(SystemUse.PL).isEmpty()) {
            item.field(SystemUse.PX)
                    .ifPresent(posix ->
                            SystemUse.LINKS.set(posix, linkCounts.computeIfAbsent(folder, HierarchyWriter::linkCount)));
        }
    }

    private static long linkCount(EditableDirectory folder) {
        return 2
                + folder.entries().stream()
                        .filter(member -> member.directory != null)
                        .count();
    }

    private void point(Bytes record, EditableDirectory folder) {
        if (folder.changed || hierarchy.rangeOf(record).start() != folder.extent.start()) {
            DirectoryRecord.ATTRIBUTE_BLOCKS.set(record, 0);
            DirectoryRecord.LOCATION.set(record, blockOf(folder));
            DirectoryRecord.SIZE.set(record, folder.extent.length());
        }
    }

    private void writePathTables() throws IOException {
        IsoDescriptor form = hierarchy.form();
        long oldLength = Extent.roundUp(form.pathTableSize.get(hierarchy.descriptor()), SECTOR);
        for (int i = 0; i < form.pathTables.size(); i++) {
            NumberField field = form.pathTables.get(i);
            long block = field.get(hierarchy.descriptor());
            ByteRange old = new ByteRange((hierarchy.origin() + block) * SECTOR, block == 0 ? 0 : oldLength);
            boolean optional = i % 2 == 1;
            if ((tree.pathTablesStale || old.overlaps(vacated)) && (block != 0 || !optional)) {
                Bytes table = pathTable(i < 2 ? PathTable.LITTLE : PathTable.BIG);
                ByteRange place = refit(old, table.length());
                device.update(place.start(), Arrays.copyOf(table.toArray(), (int) place.length()));
                for (Bytes descriptor : hierarchy.descriptors().values()) {
                    field.set(descriptor, place.start() / SECTOR - hierarchy.origin());
                    form.pathTableSize.set(descriptor, table.length());
                }
            }
        }
        hierarchy.descriptors().values().forEach(descriptor -> point(form.root.in(descriptor), tree.root));
    }

    private Bytes pathTable(PathTable form) throws IOException {
        Map<EditableDirectory, Integer> numbers = new HashMap<>();
        List<Bytes> records = new ArrayList<>();
        for (Map.Entry<EditableDirectory, Bytes> folder : folders.entrySet()) {
            numbers.put(folder.getKey(), numbers.size() + 1);
            int parent = numbers.getOrDefault(folder.getKey().parent, 1);
            if (parent > form.parent.maximum()) {
                throw new IOException(
                        "ISO 9660 can number only " + form.parent.maximum() + " folders that hold folders");
            }
            Bytes identifier = folder.getValue();
            Bytes record = Bytes.zeroed((int) Extent.roundUp((long) form.record.size() + identifier.length(), 2));
            form.identifierLength.set(record, identifier.length());
            form.location.set(record, blockOf(folder.getKey()));
            form.parent.set(record, parent);
            form.identifier.in(record).put(0, identifier);
            records.add(record);
        }
        return Bytes.joining(records);
    }
}
