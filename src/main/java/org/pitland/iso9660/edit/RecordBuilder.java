package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** Makes directory records, moving the Rock Ridge entries that do not fit into continuation areas. */
final class RecordBuilder {
    /** An extent's length has 32 bits, and all but a file's last are whole sectors. */
    private static final long MAX_EXTENT = (1L << Integer.SIZE) - SECTOR;

    private RecordBuilder() {}

    /** A new member. A folder's place is filled in when the edit ends. */
    static EditableEntry create(
            Hierarchy hierarchy, Bytes identifier, EntryKind kind, List<ByteRange> data, List<Bytes> entries) {
        List<Bytes> heads = new ArrayList<>();
        for (ByteRange range : data.isEmpty() ? List.of(new ByteRange(hierarchy.origin() * SECTOR, 0)) : data) {
            for (long done = 0; done == 0 || done < range.length(); done += MAX_EXTENT) {
                Bytes head = Bytes.zeroed(DirectoryRecord.LAYOUT.size());
                DirectoryRecord.LOCATION.set(head, (range.start() + done) / SECTOR - hierarchy.origin());
                DirectoryRecord.SIZE.set(head, Math.min(MAX_EXTENT, range.length() - done));
                DirectoryRecord.FLAGS.set(
                        head, kind == EntryKind.FOLDER ? DirectoryRecord.DIRECTORY : DirectoryRecord.CONTINUED);
                DirectoryRecord.VOLUME_NUMBER.set(head, 1);
                heads.add(head);
            }
        }
        DirectoryRecord.FLAGS.set(
                heads.get(heads.size() - 1), kind == EntryKind.FOLDER ? DirectoryRecord.DIRECTORY : 0);
        return assemble(hierarchy, heads, identifier, entries);
    }

    /** The same item under another name, with all else that it records. */
    static EditableEntry renamed(IsoEntry item, Bytes identifier, String name) {
        List<Bytes> entries = new ArrayList<>(item.systemUse());
        if (item.hierarchy().hasRockRidge()) {
            entries.removeIf(entry -> SystemUse.layoutOf(entry) == SystemUse.NM);
            entries.addAll(RockRidge.nameEntries(name));
        }
        return assemble(item.hierarchy(), item.records(), identifier, entries);
    }

    private static EditableEntry assemble(
            Hierarchy hierarchy, List<Bytes> heads, Bytes identifier, List<Bytes> entries) {
        boolean announces = !entries.isEmpty() && SystemUse.layoutOf(entries.get(0)) == SystemUse.SP;
        int fixed = DirectoryRecord.sizeFor(identifier.length()) + (announces ? 0 : Math.max(0, hierarchy.skipped()));
        List<Bytes> areas = split(entries, DirectoryRecord.MAX_SIZE - fixed);
        List<Bytes> records = new ArrayList<>();
        for (Bytes head : heads) {
            Bytes record = Bytes.zeroed(
                    (int) Extent.roundUp((long) fixed + areas.get(0).length(), 2));
            record.put(0, head.slice(0, DirectoryRecord.LAYOUT.size()));
            DirectoryRecord.LENGTH.set(record, record.length());
            DirectoryRecord.IDENTIFIER_LENGTH.set(record, identifier.length());
            DirectoryRecord.IDENTIFIER.in(record).put(0, identifier);
            record.put(fixed, areas.get(0));
            records.add(record);
        }
        // From here on the entries are windows on the record and its areas.
        List<Bytes> windows = new ArrayList<>();
        Map<Bytes, List<Bytes>> unplaced = new LinkedHashMap<>();
        for (int i = 0; i < areas.size(); i++) {
            List<Bytes> holders = i == 0
                    ? records.stream()
                            .map(record -> record.slice(fixed, areas.get(0).length()))
                            .toList()
                    : List.of(areas.get(i));
            List<Bytes> own = SystemUse.entriesIn(holders.get(0));
            boolean continues = i + 1 < areas.size();
            windows.addAll(own.subList(0, own.size() - (continues ? 1 : 0)));
            if (continues) {
                unplaced.put(
                        areas.get(i + 1),
                        holders.stream()
                                .map(holder -> holder.from((long) holder.length() - SystemUse.CE.size()))
                                .toList());
            }
        }
        return new EditableEntry(new IsoEntry(hierarchy, -1, records, windows, Map.of()), unplaced);
    }

    /** The entries in areas, the first with so much room; each but the last ends with a continuation entry. */
    private static List<Bytes> split(List<Bytes> entries, int firstRoom) {
        List<Bytes> areas = new ArrayList<>();
        Deque<Bytes> rest = new ArrayDeque<>(entries);
        for (int room = firstRoom; rest.stream().mapToInt(Bytes::length).sum() > room; room = SECTOR) {
            List<Bytes> taken = new ArrayList<>();
            for (int used = SystemUse.CE.size(); used + rest.getFirst().length() <= room; ) {
                used += rest.getFirst().length();
                taken.add(rest.removeFirst());
            }
            taken.add(SystemUse.create(SystemUse.CE));
            areas.add(Bytes.joining(taken));
        }
        areas.add(Bytes.joining(List.copyOf(rest)));
        return areas;
    }

    static void setAttributes(IsoEntry item, Attributes attributes) {
        for (Bytes record : item.records()) {
            DirectoryRecord.RECORDED.set(record, attributes.modified());
            long flags = DirectoryRecord.FLAGS.get(record) & ~DirectoryRecord.HIDDEN;
            boolean hidden = attributes.hidden() && !DirectoryRecord.isSelfOrParent(record);
            DirectoryRecord.FLAGS.set(record, flags | (hidden ? DirectoryRecord.HIDDEN : 0));
        }
        RockRidge.setAttributes(item, attributes);
    }
}
