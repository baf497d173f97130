package org.pitland.udf.descriptor;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.zip.CRC32;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * Pitland's own list of the sectors that it has freed on a mastered image, which has no other record of free space.
 * Without the list, a deleted file's data could not be told from data that a program reads by its sector number.
 *
 * <p>The list ends the implementation use field of the integrity descriptor: first the runs, then a footer. Its
 * checksum also covers the descriptor's time, so the list lapses once another program has written to the volume.
 */
public final class FreedSectorList {
    private static final Layout RUN = new Layout("Freed Sectors", "UDF 2.2.6.4");
    private static final NumberField START = RUN.u32(0, "First Sector", "");
    private static final NumberField LENGTH = RUN.u32(4, "Sectors", "");

    private static final Layout FOOTER = new Layout("List of Freed Sectors", RUN.clause());
    private static final NumberField COUNT = FOOTER.u32(0, "Number of Runs", "");
    private static final NumberField CHECKSUM = FOOTER.u32(4, "CRC-32", "");
    private static final ValueField<String> SIGNATURE = FOOTER.value(8, 16, "Signature", "", Codec.LATIN_1);
    private static final String NAME = "*Pitland Freed";

    private FreedSectorList() {}

    /** The bytes of the list in an integrity descriptor, whether or not it has lapsed; none if there is no list. */
    private static Bytes listIn(Bytes integrity) {
        Bytes rest = IntegrityDescriptor.USE.in(integrity).from(IntegrityDescriptor.COUNTS.size());
        if (rest.length() < FOOTER.size()) {
            return Bytes.zeroed(0);
        }
        Bytes footer = footerOf(rest);
        long length = COUNT.get(footer) * RUN.size() + FOOTER.size();
        return SIGNATURE.get(footer).equals(NAME) && length <= rest.length()
                ? rest.from(rest.length() - length)
                : Bytes.zeroed(0);
    }

    private static Bytes footerOf(Bytes list) {
        return list.from((long) list.length() - FOOTER.size());
    }

    private static long checksum(Bytes integrity, Bytes list) {
        CRC32 crc = new CRC32();
        crc.update(IntegrityDescriptor.RECORDED.in(integrity).toArray());
        crc.update(list.array(), list.start(), list.length() - FOOTER.size());
        return crc.getValue();
    }

    /** The sorted ranges of the image that an integrity descriptor lists; none if the list has lapsed. */
    public static List<ByteRange> read(Bytes integrity, int sectorSize) {
        Bytes list = listIn(integrity);
        List<ByteRange> ranges = new ArrayList<>();
        if (list.length() > 0 && CHECKSUM.get(footerOf(list)) == checksum(integrity, list)) {
            for (long i = 0; i < COUNT.get(footerOf(list)); i++) {
                Bytes run = list.from(i * RUN.size());
                ranges.add(new ByteRange(START.get(run) * sectorSize, LENGTH.get(run) * sectorSize));
            }
        }
        return ByteRange.union(ranges);
    }

    /** Takes the list out of an integrity descriptor, if it has one. */
    public static void remove(Bytes integrity) {
        Bytes list = listIn(integrity);
        if (list.length() > 0) {
            list.clear();
            IntegrityDescriptor.USE_LENGTH.set(
                    integrity, IntegrityDescriptor.USE_LENGTH.get(integrity) - list.length());
        }
    }

    /**
     * Appends a list to an integrity descriptor that has none, once its time is set. If the descriptor's sectors have no
     * room for all the ranges, the shortest are left out, and are never used again.
     */
    public static void append(Bytes integrity, List<ByteRange> ranges, int sectorSize) {
        Bytes room = integrity.from(IntegrityDescriptor.LAYOUT.sizeOf(integrity));
        int count = Math.min(ranges.size(), (room.length() - FOOTER.size()) / RUN.size());
        if (count <= 0 || IntegrityDescriptor.USE_LENGTH.get(integrity) < IntegrityDescriptor.COUNTS.size()) {
            return;
        }
        List<ByteRange> longestFirst = ranges.stream()
                .sorted(Comparator.comparingLong(ByteRange::length).reversed())
                .toList();
        Bytes list = room.slice(0, (long) count * RUN.size() + FOOTER.size());
        list.clear();
        for (int i = 0; i < count; i++) {
            Bytes run = list.from((long) i * RUN.size());
            START.set(run, longestFirst.get(i).start() / sectorSize);
            LENGTH.set(run, longestFirst.get(i).length() / sectorSize);
        }
        COUNT.set(footerOf(list), count);
        CHECKSUM.set(footerOf(list), checksum(integrity, list));
        SIGNATURE.set(footerOf(list), NAME);
        IntegrityDescriptor.USE_LENGTH.set(integrity, IntegrityDescriptor.USE_LENGTH.get(integrity) + list.length());
    }
}
