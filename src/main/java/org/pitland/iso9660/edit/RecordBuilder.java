package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.descriptor.XaField;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** Makes directory records, and moves the Rock Ridge entries that do not fit into continuation areas. */
final class RecordBuilder {
    /** The longest extent. Its length has 32 bits, and all but a file's last extent must be whole sectors. */
    private static final long MAX_EXTENT = (1L << Integer.SIZE) - SECTOR;

    private RecordBuilder() {}

    /**
     * A new entry, with one record for each extent of its data. A directory's position is filled in when the edit ends.
     */
    static EditableEntry create(
            Hierarchy hierarchy, Bytes identifier, EntryKind kind, List<ByteRange> data, List<Bytes> entries) {
        List<Bytes> fixedParts = new ArrayList<>(1);
        for (ByteRange range : data.isEmpty() ? List.of(new ByteRange(hierarchy.origin() * SECTOR, 0)) : data) {
            for (long done = 0; done == 0 || done < range.length(); done += MAX_EXTENT) {
                Bytes fixedPart = Bytes.zeroed(DirectoryRecord.LAYOUT.size());
                DirectoryRecord.LOCATION.set(fixedPart, (range.start() + done) / SECTOR - hierarchy.origin());
                DirectoryRecord.SIZE.set(fixedPart, Math.min(MAX_EXTENT, range.length() - done));
                DirectoryRecord.FLAGS.set(fixedPart, DirectoryRecord.CONTINUED);
                DirectoryRecord.VOLUME_NUMBER.set(fixedPart, 1);
                fixedParts.add(fixedPart);
            }
        }
        Bytes last = fixedParts.get(fixedParts.size() - 1);
        DirectoryRecord.FLAGS.set(last, kind == EntryKind.FOLDER ? DirectoryRecord.DIRECTORY : 0);
        Bytes leading = hierarchy.xa() ? XaField.create(kind == EntryKind.FOLDER) : Bytes.zeroed(0);
        return assemble(hierarchy, fixedParts, identifier, leading, entries);
    }

    /**
     * Points an entry at other data. Its records are changed in place if their number stays the same. Otherwise the result
     * is a copy to take its place.
     */
    static Optional<EditableEntry> withData(IsoEntry stored, List<ByteRange> data) {
        Hierarchy hierarchy = stored.hierarchy();
        List<ByteRange> extents = new ArrayList<>();
        for (ByteRange range : data.isEmpty()
                ? List.of(new ByteRange(hierarchy.rangeOf(stored.first()).start(), 0))
                : data) {
            for (long done = 0; done == 0 || done < range.length(); done += MAX_EXTENT) {
                extents.add(new ByteRange(range.start() + done, Math.min(MAX_EXTENT, range.length() - done)));
            }
        }
        boolean inPlace = extents.size() == stored.records().size();
        List<Bytes> records = inPlace
                ? stored.records()
                : extents.stream().map(extent -> stored.first().copy()).toList();
        for (int i = 0; i < records.size(); i++) {
            Bytes record = records.get(i);
            if (hierarchy.rangeOf(record).start() != extents.get(i).start()) {
                DirectoryRecord.LOCATION.set(record, extents.get(i).start() / SECTOR - hierarchy.origin());
                DirectoryRecord.ATTRIBUTE_BLOCKS.set(record, 0);
            }
            DirectoryRecord.SIZE.set(record, extents.get(i).length());
            long flags = DirectoryRecord.FLAGS.get(record) & ~DirectoryRecord.CONTINUED;
            DirectoryRecord.FLAGS.set(record, flags | (i + 1 < records.size() ? DirectoryRecord.CONTINUED : 0));
        }
        return inPlace
                ? Optional.empty()
                : Optional.of(assemble(
                        hierarchy,
                        records,
                        DirectoryRecord.IDENTIFIER.in(stored.first()),
                        leadingOf(stored),
                        stored.systemUse()));
    }

    /** A copy of an entry under another name. Everything else that the entry records is kept. */
    static EditableEntry renamed(IsoEntry stored, Bytes identifier, String name) {
        List<Bytes> entries = new ArrayList<>(stored.systemUse());
        if (stored.hierarchy().hasRockRidge()) {
            entries.removeIf(entry -> SystemUse.layoutOf(entry) == SystemUse.NM);
            entries.addAll(RockRidge.nameEntries(name));
        }
        return assemble(stored.hierarchy(), stored.records(), identifier, leadingOf(stored), entries);
    }

    /** A copy of a record that stands for a relocated directory, or of its "..", as the record of an ordinary directory. */
    static EditableEntry withoutRelocation(IsoEntry stored, Bytes identifier) {
        List<Bytes> entries = new ArrayList<>(stored.systemUse());
        entries.removeIf(
                entry -> SystemUse.layoutOf(entry) == SystemUse.CL || SystemUse.layoutOf(entry) == SystemUse.PL);
        Bytes leading = stored.hierarchy().xa() ? XaField.create(true) : leadingOf(stored);
        Bytes record = stored.first().copy();
        DirectoryRecord.FLAGS.set(record, DirectoryRecord.FLAGS.get(record) | DirectoryRecord.DIRECTORY);
        return assemble(stored.hierarchy(), List.of(record), identifier, leading, entries);
    }

    /** The bytes of a system use area that are not Rock Ridge's, such as the XA field or Apple's Finder information. */
    private static Bytes leadingOf(IsoEntry stored) {
        Bytes area = DirectoryRecord.SYSTEM_USE.in(stored.first());
        return stored.hierarchy().hasRockRidge()
                ? area.slice(
                        0,
                        area.length()
                                - stored.hierarchy().rockRidgeIn(stored.first()).length())
                : area;
    }

    /** Builds each record from its fixed part, the identifier, the leading bytes of its system use area, and as many system use entries as fit. */
    private static EditableEntry assemble(
            Hierarchy hierarchy, List<Bytes> fixedParts, Bytes identifier, Bytes leading, List<Bytes> entries) {
        boolean startsWithSp = !entries.isEmpty() && SystemUse.layoutOf(entries.get(0)) == SystemUse.SP;
        int systemUse = DirectoryRecord.sizeFor(identifier.length());
        Bytes kept = leading.slice(0, DirectoryRecord.MAX_SIZE - systemUse);
        int fixed = systemUse + Math.max(kept.length(), startsWithSp ? 0 : hierarchy.skipped());
        List<Bytes> areas = split(entries, DirectoryRecord.MAX_SIZE - fixed);
        List<Bytes> records = new ArrayList<>(fixedParts.size());
        for (Bytes fixedPart : fixedParts) {
            Bytes record = Bytes.zeroed(
                    (int) Extent.roundUp((long) fixed + areas.get(0).length(), 2));
            record.put(0, fixedPart.slice(0, DirectoryRecord.LAYOUT.size()));
            DirectoryRecord.LENGTH.set(record, record.length());
            DirectoryRecord.IDENTIFIER_LENGTH.set(record, identifier.length());
            record.put(DirectoryRecord.LAYOUT.size(), identifier);
            record.put(systemUse, kept);
            record.put(fixed, areas.get(0));
            records.add(record);
        }
        // The new entry needs views of its system use entries where they now lie, so that later changes reach those
        // bytes. Every area but the last ends with a CE entry, and the first area is repeated in each record.
        if (areas.size() == 1) {
            List<Bytes> own =
                    SystemUse.entriesIn(records.get(0).slice(fixed, areas.get(0).length()));
            return new EditableEntry(new IsoEntry(hierarchy, -1, records, own, Map.of()), Map.of());
        }
        List<Bytes> views = new ArrayList<>();
        Map<Bytes, List<Bytes>> newAreas = new LinkedHashMap<>();
        for (int i = 0; i < areas.size(); i++) {
            List<Bytes> holders = i == 0
                    ? records.stream()
                            .map(record -> record.slice(fixed, areas.get(0).length()))
                            .toList()
                    : List.of(areas.get(i));
            List<Bytes> own = SystemUse.entriesIn(holders.get(0));
            boolean continues = i + 1 < areas.size();
            views.addAll(own.subList(0, own.size() - (continues ? 1 : 0)));
            if (continues) {
                newAreas.put(
                        areas.get(i + 1),
                        holders.stream()
                                .map(holder -> holder.from((long) holder.length() - SystemUse.CE.size()))
                                .toList());
            }
        }
        return new EditableEntry(new IsoEntry(hierarchy, -1, records, views, Map.of()), newAreas);
    }

    /**
     * Divides entries among areas. The first area is in the record and has {@code firstRoom} bytes, and each other has
     * up to a sector. Every area but the last ends with a blank CE entry.
     */
    private static List<Bytes> split(List<Bytes> entries, int firstRoom) {
        if (Bytes.totalLength(entries) <= firstRoom) {
            return List.of(Bytes.joining(entries));
        }
        List<Bytes> areas = new ArrayList<>();
        Deque<Bytes> rest = new ArrayDeque<>(entries);
        for (int room = firstRoom; Bytes.totalLength(rest) > room; room = SECTOR) {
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

    static void setAttributes(IsoEntry stored, Attributes attributes) {
        for (Bytes record : stored.records()) {
            DirectoryRecord.RECORDED.set(record, attributes.modified());
            long flags = DirectoryRecord.FLAGS.get(record) & ~DirectoryRecord.HIDDEN;
            boolean hidden = attributes.hidden() && !DirectoryRecord.isSelfOrParent(record);
            DirectoryRecord.FLAGS.set(record, flags | (hidden ? DirectoryRecord.HIDDEN : 0));
        }
        RockRidge.setAttributes(stored, attributes);
        for (int i = 1; i < stored.records().size() && stored.hierarchy().hasRockRidge(); i++) {
            copyAttributes(stored, stored.records().get(i));
        }
    }

    /** Each record of a file with several extents has its own mode and times, and libisofs reads the last. */
    private static void copyAttributes(IsoEntry stored, Bytes record) {
        for (Bytes own : SystemUse.entriesIn(stored.hierarchy().rockRidgeIn(record))) {
            Layout kind = SystemUse.layoutOf(own);
            stored.systemUse().stream()
                    .filter(first -> (kind == SystemUse.PX || kind == SystemUse.TF)
                            && SystemUse.layoutOf(first) == kind
                            && first.length() == own.length())
                    .findFirst()
                    .ifPresent(first -> own.put(0, first));
        }
    }
}
