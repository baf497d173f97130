package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.space.Extent;
import org.pitland.text.Text;

/** The Partition Descriptor, which gives a partition's sectors and access type, and contains its header. */
public final class PartitionDescriptor {
    public static final Layout LAYOUT = new Layout("Partition Descriptor", "ECMA-167 3/10.5");
    static final NumberField SEQUENCE_NUMBER = VolumeDescriptorPointer.head(LAYOUT);
    public static final NumberField FLAGS =
            LAYOUT.u16(20, "Partition Flags", ".3").is(1).flags("allocated");
    public static final NumberField NUMBER = LAYOUT.u16(22, "Partition Number", ".4");
    public static final GroupField CONTENTS = LAYOUT.group(24, "Partition Contents", ".5", EntityId.PLAIN);
    public static final GroupField HEADER = LAYOUT.group(56, "Partition Contents Use", ".6", PartitionHeader.LAYOUT);
    public static final NumberField ACCESS_TYPE = LAYOUT.u32(184, "Access Type", ".7")
            .meaning(code -> AccessType.of(code).displayName());
    public static final NumberField START =
            LAYOUT.u32(188, "Partition Starting Location", ".8").pointsInto(Pointer.IMAGE);
    public static final NumberField LENGTH =
            LAYOUT.u32(192, "Partition Length", ".9").meaning(blocks -> Text.count(blocks, "block"));
    public static final GroupField IMPLEMENTATION =
            LAYOUT.group(196, "Implementation Identifier", ".10", EntityId.IMPLEMENTATION);
    static final Field IMPLEMENTATION_USE = LAYOUT.bytes(228, 128, "Implementation Use", ".11");
    static final Field RESERVED = LAYOUT.reserved(356, 156);

    static {
        LAYOUT.summarisedBy(descriptor -> LENGTH.meaningIn(descriptor) + ", " + ACCESS_TYPE.meaningIn(descriptor));
    }

    private PartitionDescriptor() {}

    public static Extent sectors(Bytes descriptor) {
        return new Extent(START.get(descriptor), LENGTH.get(descriptor));
    }
}
