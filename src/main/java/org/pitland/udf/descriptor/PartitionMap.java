package org.pitland.udf.descriptor;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;

/** The partition maps of a logical volume descriptor: one layout for each kind of partition. */
public final class PartitionMap {
    private static final int TYPE_2_SIZE = 64;

    public static final Layout PHYSICAL = new Layout("Type 1 Partition Map", "ECMA-167 3/10.7.2");
    private static final NumberField TYPE = PHYSICAL.u8(0, "Partition Map Type", "");
    private static final NumberField LENGTH = PHYSICAL.u8(1, "Partition Map Length", "");
    private static final NumberField PHYSICAL_VOLUME = PHYSICAL.u16(2, "Volume Sequence Number", "");
    private static final NumberField PHYSICAL_NUMBER = PHYSICAL.u16(4, "Partition Number", "");

    /** The fields that all maps of type 2 start with. */
    private record Head(GroupField identifier, NumberField volume, NumberField number) {
        static Head of(Layout layout) {
            layout.u8(TYPE.offset(), TYPE.name(), "");
            layout.u8(LENGTH.offset(), LENGTH.name(), "");
            layout.reserved(2, 2);
            return new Head(
                    layout.group(4, "Partition Type Identifier", "", EntityId.UDF),
                    layout.u16(36, PHYSICAL_VOLUME.name(), ""),
                    layout.u16(38, PHYSICAL_NUMBER.name(), ""));
        }
    }

    public static final Layout VIRTUAL = new Layout("Virtual Partition Map", "UDF 2.2.8");
    private static final Head HEAD = Head.of(VIRTUAL);

    public static final Layout SPARABLE = type2("Sparable Partition Map", "UDF 2.2.9");
    public static final NumberField PACKET_LENGTH = SPARABLE.u16(40, "Packet Length", "");
    public static final NumberField TABLE_COUNT = SPARABLE.u8(42, "Number of Sparing Tables", "");
    static final Field SPARABLE_RESERVED = SPARABLE.reserved(43, 1);
    public static final NumberField TABLE_SIZE = SPARABLE.u32(44, "Size of Each Sparing Table", "");
    public static final List<NumberField> TABLES = List.of(table(48, 1), table(52, 2), table(56, 3), table(60, 4));

    public static final Layout METADATA = type2("Metadata Partition Map", "UDF 2.2.10");
    public static final NumberField METADATA_FILE =
            METADATA.u32(40, "Metadata File Location", "").pointsInto(Pointer.OWN);
    public static final NumberField MIRROR_FILE =
            METADATA.u32(44, "Metadata Mirror File Location", "").pointsInto(Pointer.OWN);
    public static final NumberField BITMAP_FILE =
            METADATA.u32(48, "Metadata Bitmap File Location", "").pointsInto(Pointer.OWN);
    public static final NumberField ALLOCATION_UNIT = METADATA.u32(52, "Allocation Unit Size", "");
    public static final NumberField ALIGNMENT_UNIT = METADATA.u16(56, "Alignment Unit Size", "");
    public static final NumberField DUPLICATED = METADATA.u8(58, "Flags", "").flags("duplicate metadata");

    private static final Layout OTHER = type2("Type 2 Partition Map", "ECMA-167 3/10.7.3");

    private static final Map<Layout, String> IDENTIFIERS = Map.of(
            VIRTUAL,
            "*UDF Virtual Partition",
            SPARABLE,
            "*UDF Sparable Partition",
            METADATA,
            "*UDF Metadata Partition");

    static {
        VIRTUAL.reserved(40, 24);
        METADATA.reserved(59, 5);
        OTHER.reserved(40, 24);
    }

    private PartitionMap() {}

    private static Layout type2(String name, String clause) {
        Layout layout = new Layout(name, clause);
        Head.of(layout);
        return layout;
    }

    private static NumberField table(int offset, int number) {
        return SPARABLE.u32(offset, "Location of Sparing Table " + number, "").pointsInto(Pointer.IMAGE);
    }

    /** The layout of the map that these bytes start with; null if they start with no map. */
    public static @Nullable Layout layoutOf(Bytes map) {
        if (TYPE.get(map) == 1 && LENGTH.get(map) == PHYSICAL.size()) {
            return PHYSICAL;
        }
        if (TYPE.get(map) != 2 || LENGTH.get(map) != TYPE_2_SIZE) {
            return null;
        }
        String identifier = EntityId.IDENTIFIER.get(HEAD.identifier.in(map));
        for (Map.Entry<Layout, String> known : IDENTIFIERS.entrySet()) {
            if (known.getValue().equals(identifier)) {
                return known.getKey();
            }
        }
        return OTHER;
    }

    /** The number of the partition descriptor that a map is built on. */
    public static int partitionNumber(Bytes map) {
        return (TYPE.get(map) == 1 ? PHYSICAL_NUMBER : HEAD.number).getInt(map);
    }

    /** The volume sequence number of the set's member on which a map's partition lies. */
    public static int volumeNumber(Bytes map) {
        return (TYPE.get(map) == 1 ? PHYSICAL_VOLUME : HEAD.volume).getInt(map);
    }

    /**
     * The map of one member's partition. Each member's partition has a different partition number, so that a reader
     * which ignores volume numbers cannot confuse them.
     */
    public static Bytes ofMember(int number, Revision revision) {
        Bytes map = begin(PHYSICAL, revision);
        PHYSICAL_VOLUME.set(map, number);
        PHYSICAL_NUMBER.set(map, number - 1L);
        return map;
    }

    /** A new map of partition 0 on volume 1. The caller fills in the fields that are particular to its kind. */
    public static Bytes begin(Layout kind, Revision revision) {
        Bytes map = Bytes.zeroed(kind.size());
        TYPE.set(map, kind == PHYSICAL ? 1 : 2);
        LENGTH.set(map, kind.size());
        (kind == PHYSICAL ? PHYSICAL_VOLUME : HEAD.volume).set(map, 1);
        if (kind != PHYSICAL) {
            EntityId.set(HEAD.identifier.in(map), requireNonNull(IDENTIFIERS.get(kind)), revision);
        }
        return map;
    }
}
