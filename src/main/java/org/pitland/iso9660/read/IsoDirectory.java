package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.TruncatedException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;

/** A directory as it was read: where it lies, its bytes, and its entries, of which the first two are "." and "..". */
public record IsoDirectory(ByteRange range, Bytes bytes, List<IsoEntry> entries) {
    private static final int MAX_BYTES = 64 << 20;

    /** The most continuation areas that one record may have, which is as many as Linux follows. */
    private static final int MAX_AREAS = 32;

    public static IsoDirectory read(Content image, Hierarchy hierarchy, long sector) throws IOException {
        Bytes head = Bytes.read(image, sector * SECTOR, SECTOR);
        long size = Extent.roundUp(DirectoryRecord.SIZE.get(head), SECTOR);
        if (!DirectoryRecord.isSelfOrParent(head) || size == 0 || size > MAX_BYTES) {
            throw new DamageException("there is no ISO 9660 directory at sector " + sector + ", or it is longer than "
                    + Sizes.rounded(MAX_BYTES));
        }
        ByteRange range = new ByteRange(sector * SECTOR, size);
        TruncatedException.check(range.start(), size, image.size());
        Bytes bytes = size == SECTOR ? head : Bytes.read(image, range.start(), (int) size);
        List<IsoEntry> entries = new ArrayList<>();
        List<Bytes> records = new ArrayList<>();
        for (int at = 0; at < size; ) {
            Bytes record = bytes.slice(at, DirectoryRecord.LENGTH.get(bytes.from(at)));
            if (record.length() == 0) {
                // No record spans two sectors, so a length of zero means that the rest of this sector is empty.
                at += SECTOR - at % SECTOR;
                continue;
            }
            if (record.length()
                    < DirectoryRecord.LAYOUT.size() + Math.max(1, DirectoryRecord.IDENTIFIER_LENGTH.get(record))) {
                throw new DamageException("the ISO 9660 directory at sector " + sector + " is damaged at byte " + at);
            }
            at += record.length();
            records.add(record);
            if ((DirectoryRecord.FLAGS.get(record) & DirectoryRecord.CONTINUED) == 0) {
                entries.add(readEntry(
                        image,
                        hierarchy,
                        range.start() + records.get(0).start(),
                        records.size() == 1 ? List.of(record) : List.copyOf(records)));
                records.clear();
            }
        }
        if (entries.size() < 2) {
            throw new DamageException("the ISO 9660 directory at sector " + sector + " has no record of its parent");
        }
        return new IsoDirectory(range, bytes, entries);
    }

    /** Makes an entry of its records, and collects its system use entries through all its continuation areas. */
    static IsoEntry readEntry(Content image, Hierarchy hierarchy, long offset, List<Bytes> records) throws IOException {
        if (!hierarchy.hasRockRidge()) {
            return new IsoEntry(hierarchy, offset, records, List.of(), Map.of());
        }
        List<Bytes> inArea = SystemUse.entriesIn(hierarchy.rockRidgeIn(records.get(0)));
        IsoEntry simple = new IsoEntry(hierarchy, offset, records, inArea, Map.of());
        if (simple.field(SystemUse.CE).isEmpty() && simple.field(SystemUse.ST).isEmpty()) {
            return simple;
        }
        List<Bytes> systemUse = new ArrayList<>();
        Map<ByteRange, Bytes> areas = new LinkedHashMap<>();
        while (true) {
            Bytes next = null;
            for (Bytes entry : inArea) {
                Layout kind = SystemUse.layoutOf(entry);
                if (kind == SystemUse.ST) {
                    break;
                }
                next = kind == SystemUse.CE ? entry : next;
                if (kind != SystemUse.CE) {
                    systemUse.add(entry);
                }
            }
            if (next == null) {
                return new IsoEntry(hierarchy, offset, records, systemUse, areas);
            }
            ByteRange place = hierarchy.areaOf(next);
            if (place.length() > SECTOR || areas.size() == MAX_AREAS || areas.containsKey(place)) {
                throw new DamageException(
                        "the Rock Ridge entries of the record at byte " + offset + " loop, or are too long");
            }
            Bytes area = Bytes.read(image, place.start(), (int) place.length());
            inArea = SystemUse.entriesIn(area);
            areas.put(place, area);
        }
    }
}
