package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.zip.CRC32;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * Pitland's own list of the sectors that it has freed on a plain ISO 9660 image. Without the list, a deleted file's data
 * could not be told from data that a program reads by its sector number. A listed sector is free only while nothing owns
 * it, so a boot image can be listed while an entry still leads to it.
 *
 * <p>The list lies in the unused bytes between the end of each path table and the end of its last sector: first runs, then
 * a footer. The checksum also covers the volume's modification time, so the list lapses once another program has written
 * to the volume. If there is no room for all runs, the shortest are left out, and only a resize reclaims them.
 */
final class FreedRuns {
    private static final Layout RUN = new Layout("Freed Sectors", "ECMA-119 6.9");
    private static final NumberField START = RUN.u32(0, "First Sector", "");
    private static final NumberField LENGTH = RUN.u32(4, "Sectors", "");

    private static final Layout FOOTER = new Layout("List of Freed Sectors", RUN.clause());
    private static final NumberField COUNT = FOOTER.u32(0, "Number of Runs", "");
    private static final NumberField CHECKSUM = FOOTER.u32(4, "CRC-32", "");
    private static final ValueField<String> SIGNATURE = FOOTER.value(8, 16, "Signature", "", Codec.LATIN_1);
    private static final String NAME = "*Pitland Freed";

    private FreedRuns() {}

    /** The bytes after each path table that can hold a list. A blank record is left between the table and the list. */
    private static List<ByteRange> placesIn(IsoImage image) {
        return image.hierarchies().stream()
                .flatMap(hierarchy -> hierarchy.pathTables().stream())
                .filter(Hierarchy.PathTableCopy::recorded)
                .map(copy -> ByteRange.between(
                        copy.range().end() + PathTable.LITTLE.record.size(),
                        IsoImage.padded(copy.range()).end()))
                .filter(place -> place.length() >= RUN.size() + FOOTER.size()
                        && place.end() <= image.device().size())
                .distinct()
                .toList();
    }

    private static Bytes footerOf(Bytes place) {
        return place.from((long) place.length() - FOOTER.size());
    }

    /** The bytes of the runs that a place's footer counts. */
    private static Bytes runsIn(Bytes place) {
        long end = (long) place.length() - FOOTER.size();
        long length = Math.min(COUNT.get(footerOf(place)), end / RUN.size()) * RUN.size();
        return place.slice(end - length, length);
    }

    private static long checksum(IsoImage image, Bytes runs) {
        CRC32 crc = new CRC32();
        crc.update(IsoDescriptor.SINGLE_BYTE
                .times
                .get(1)
                .in(image.primary().descriptor())
                .toArray());
        crc.update(runs.toArray());
        return crc.getValue();
    }

    /** The sorted ranges that an image lists. */
    static List<ByteRange> read(IsoImage image) throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        for (ByteRange range : placesIn(image)) {
            Bytes place = Bytes.read(image.device(), range.start(), (int) range.length());
            Bytes runs = runsIn(place);
            if (SIGNATURE.get(footerOf(place)).equals(NAME) && CHECKSUM.get(footerOf(place)) == checksum(image, runs)) {
                for (Bytes run = runs; run.length() > 0; run = run.from(RUN.size())) {
                    ranges.add(new ByteRange(START.get(run) * SECTOR, LENGTH.get(run) * SECTOR));
                }
            }
        }
        return ByteRange.union(ranges);
    }

    /** Replaces an image's list, once its path tables have their final places. Bytes that another program has put there stay. */
    static void write(IsoImage image, List<ByteRange> ranges) throws IOException {
        Deque<ByteRange> left = new ArrayDeque<>(ranges.stream()
                .sorted(Comparator.comparingLong(ByteRange::length).reversed())
                .toList());
        for (ByteRange range : placesIn(image)) {
            Bytes place = Bytes.read(image.device(), range.start(), (int) range.length());
            Bytes footer = footerOf(place);
            if (!place.isZero() && !SIGNATURE.get(footer).equals(NAME)) {
                continue;
            }
            place.clear();
            if (!left.isEmpty()) {
                COUNT.set(footer, Math.min(left.size(), (place.length() - FOOTER.size()) / RUN.size()));
                for (Bytes run = runsIn(place); run.length() > 0; run = run.from(RUN.size())) {
                    START.set(run, left.getFirst().start() / SECTOR);
                    LENGTH.set(run, left.removeFirst().length() / SECTOR);
                }
                CHECKSUM.set(footer, checksum(image, runsIn(place)));
                SIGNATURE.set(footer, NAME);
            }
            image.device().update(range.start(), place.array());
        }
    }
}
