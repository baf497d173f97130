package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/**
 * The Logical Volume Descriptor, which gives the label and the block size, maps the partitions, and points to the file
 * set and the integrity sequence.
 */
public final class LogicalVolumeDescriptor {
    public static final Layout LAYOUT = new Layout("Logical Volume Descriptor", "ECMA-167 3/10.6");
    static final NumberField SEQUENCE_NUMBER = VolumeDescriptorPointer.head(LAYOUT);
    public static final GroupField CHARACTER_SET =
            LAYOUT.group(20, "Descriptor Character Set", ".3", CharacterSet.LAYOUT);
    public static final ValueField<String> LABEL =
            LAYOUT.value(84, 128, "Logical Volume Identifier", ".4", OstaText.DSTRING);
    public static final NumberField BLOCK_SIZE = LAYOUT.u32(212, "Logical Block Size", ".5");
    public static final GroupField DOMAIN = LAYOUT.group(216, "Domain Identifier", ".6", EntityId.DOMAIN);
    public static final GroupField FILE_SET =
            LAYOUT.group(248, "Logical Volume Contents Use (file set)", ".7", AllocationDescriptor.LONG.layout);
    public static final NumberField MAPS_LENGTH = LAYOUT.u32(264, "Map Table Length", ".8");
    public static final NumberField MAP_COUNT = LAYOUT.u32(268, "Number of Partition Maps", ".9");
    public static final GroupField IMPLEMENTATION =
            LAYOUT.group(272, "Implementation Identifier", ".10", EntityId.IMPLEMENTATION);
    static final Field IMPLEMENTATION_USE = LAYOUT.bytes(304, 128, "Implementation Use", ".11");
    public static final GroupField INTEGRITY =
            LAYOUT.group(432, "Integrity Sequence Extent", ".12", SectorExtent.LAYOUT);
    public static final TailField MAPS = LAYOUT.tail("Partition Maps", ".13", MAPS_LENGTH::get)
            .holding((descriptor, map) -> PartitionMap.layoutOf(map));

    static {
        LAYOUT.summarisedBy(LABEL::get);
    }

    private LogicalVolumeDescriptor() {}
}
