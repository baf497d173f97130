package org.pitland.udf.partition;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;
import org.pitland.udf.disc.UdfProblem;

/**
 * What the sparing tables of a sparable partition say (UDF 2.2.12). Of several readable tables, the one with the
 * highest sequence number counts.
 *
 * @param tables the tables that can be read
 * @param replacedPackets maps the first block of each replaced packet to the first sector of its replacement
 * @param area the sectors that are kept for replacements
 */
public record SparingMap(
        int packetLength, List<SectorDescriptor> tables, NavigableMap<Long, Long> replacedPackets, List<Extent> area) {
    static final SparingMap NONE = new SparingMap(1, List.of(), Collections.emptyNavigableMap(), List.of());

    static SparingMap read(Disc disc, Bytes map) throws IOException {
        int packetLength = Math.max(1, PartitionMap.PACKET_LENGTH.getInt(map));
        List<SectorDescriptor> tables = new ArrayList<>();
        for (long sector : tableSectors(map)) {
            SectorDescriptor table = disc.descriptorAt(sector).orElse(null);
            if (table != null && isUsable(table)) {
                tables.add(table);
            } else {
                String message = "the sparing table at sector " + sector + " is damaged";
                disc.report(UdfProblem.SPARING_TABLE_DAMAGED, sector, message);
            }
        }
        Optional<Bytes> newest = newestOf(tables);
        if (newest.isEmpty()) {
            disc.report(
                    UdfProblem.SPARING_TABLES_LOST,
                    PartitionMap.TABLES.get(0).get(map),
                    "no sparing table can be read, so packets that were replaced are read from their old place");
        }
        NavigableMap<Long, Long> moved = new TreeMap<>();
        FreeList area = new FreeList(Long.MAX_VALUE);
        for (Bytes entry : newest.map(SparingTable.ENTRIES::elementsIn).orElse(List.of())) {
            area.mark(new Extent(SparingTable.MAPPED.get(entry), packetLength), true);
            if (SparingTable.ORIGINAL.get(entry) < SparingTable.DEFECTIVE) {
                moved.put(SparingTable.ORIGINAL.get(entry), SparingTable.MAPPED.get(entry));
            }
        }
        return new SparingMap(packetLength, tables, moved, area.freeRuns(new Extent(0, area.length())));
    }

    /** The sector of each table that a sparable partition map lists. */
    public static List<Long> tableSectors(Bytes map) {
        return PartitionMap.TABLES.stream()
                .limit(PartitionMap.TABLE_COUNT.get(map))
                .map(field -> field.get(map))
                .toList();
    }

    public static Optional<Bytes> newestOf(List<SectorDescriptor> tables) {
        return tables.stream()
                .map(SectorDescriptor::bytes)
                .max(Comparator.comparingLong(SparingTable.SEQUENCE_NUMBER::get));
    }

    /**
     * A table with an entry of zeros is refused. A count that is too high brings in such entries, and they would map
     * the partition's first packet to sector 0.
     */
    private static boolean isUsable(SectorDescriptor table) {
        return table.type() == DescriptorType.SPARING_TABLE
                && Tag.hasValidCrc(table.bytes())
                && SparingTable.ENTRIES.elementsIn(table.bytes()).stream().noneMatch(Bytes::isZero);
    }

    @SuppressWarnings("ReferenceEquality")
    boolean isNone() {
        return this == NONE;
    }
}
