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
 * A sparable partition's tables (UDF 2.2.12).
 *
 * @param moved for each replaced packet, its first block and the sector that stands in for it
 * @param area the sectors kept for replacements
 */
public record SparingMap(
        int packetLength, List<SectorDescriptor> tables, NavigableMap<Long, Long> replacedPackets, List<Extent> area) {
    static final SparingMap NONE = new SparingMap(1, List.of(), Collections.emptyNavigableMap(), List.of());

    static SparingMap read(Disc disc, Bytes map) throws IOException {
        int packetLength = Math.max(1, PartitionMap.PACKET_LENGTH.getInt(map));
        List<SectorDescriptor> tables = new ArrayList<>();
        for (int i = 0; i < Math.min(PartitionMap.TABLE_COUNT.get(map), PartitionMap.TABLES.size()); i++) {
            long sector = PartitionMap.TABLES.get(i).get(map);
            disc.descriptorAt(sector)
                    .filter(table -> table.type() == DescriptorType.SPARING_TABLE
                            && Tag.hasValidCrc(table.bytes())
                            && mapsAll(table.bytes()))
                    .ifPresentOrElse(
                            tables::add,
                            () -> disc.report(
                                    UdfProblem.SPARING_TABLE_DAMAGED,
                                    sector,
                                    "the sparing table at sector " + sector + " is damaged"));
        }
        Optional<Bytes> newest = tables.stream()
                .map(SectorDescriptor::bytes)
                .max(Comparator.comparingLong(SparingTable.SEQUENCE_NUMBER::get));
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

    /** An entry of zeros, as a wrong count brings in, would send the partition's first packet to the image's first sector. */
    private static boolean mapsAll(Bytes table) {
        return SparingTable.ENTRIES.elementsIn(table).stream().noneMatch(Bytes::isZero);
    }
}
