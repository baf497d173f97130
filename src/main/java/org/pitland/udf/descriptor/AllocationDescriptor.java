package org.pitland.udf.descriptor;

import java.util.List;
import java.util.Optional;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;

/**
 * The three forms of allocation descriptor, each of which records one extent of a file: short_ad, long_ad and ext_ad
 * (ECMA-167 4/14.14). A long_ad also serves as the pointer to an ICB.
 */
public final class AllocationDescriptor {
    /** The code in an ICB's flags which says that the entry holds the file's data in place of descriptors. */
    public static final int EMBEDDED = 3;

    private static final int LENGTH_BITS = 30;
    private static final long LENGTH_MASK = (1L << LENGTH_BITS) - 1;
    private static final List<FileExtent.Type> TYPES = List.of(FileExtent.Type.values());
    private static final List<String> TYPE_NAMES =
            List.of("recorded", "allocated but not recorded", "neither allocated nor recorded", "continuation");

    public static final AllocationDescriptor SHORT = new AllocationDescriptor(0, "Short", ".1");
    public static final AllocationDescriptor LONG = new AllocationDescriptor(1, "Long", ".2");
    public static final AllocationDescriptor EXTENDED = new AllocationDescriptor(2, "Extended", ".3");

    private static final NumberField POSITION = SHORT.layout.u32(4, "Extent Position", ".2");

    private static final GroupField LONG_LOCATION = LONG.layout.group(4, "Extent Location", ".2", BlockAddress.LAYOUT);
    static final NumberField LONG_FLAGS =
            LONG.layout.u16(10, "Flags", ".3").only(1).flags("erased");

    /** The low 32 bits of the target's unique ID, in the long_ad of a file identifier (UDF 2.3.4.3). */
    public static final NumberField UNIQUE_ID = LONG.layout.u32(12, "UDF Unique ID", ".3");

    static final NumberField RECORDED_LENGTH = EXTENDED.layout.u32(4, "Recorded Length", ".2");
    private static final NumberField INFORMATION_LENGTH = EXTENDED.layout.u32(8, "Information Length", ".3");
    private static final GroupField EXTENDED_LOCATION =
            EXTENDED.layout.group(12, "Extent Location", ".4", BlockAddress.LAYOUT);
    static final Field EXTENDED_USE = EXTENDED.layout.bytes(18, 2, "Implementation Use", ".5");

    public final Layout layout;
    private final int code;
    private final NumberField length;

    private AllocationDescriptor(int code, String form, String subclause) {
        this.code = code;
        layout = new Layout(form + " Allocation Descriptor", "ECMA-167 4/14.14" + subclause);
        length = layout.u32(0, "Extent Length", ".1")
                .meaning(value -> (value & LENGTH_MASK) + " bytes, " + TYPE_NAMES.get((int) (value >>> LENGTH_BITS)));
        layout.summarisedBy(this::summary);
        layout.pointsTo(
                ad -> Optional.of(read(ad, Pointer.OWN))
                        .filter(FileExtent::isAllocated)
                        .map(extent -> new Pointer(
                                extent.start().partition(), extent.start().block())),
                this::setBlock);
    }

    /** The form that an ICB's flags name; empty for embedded data and for reserved codes. */
    public static Optional<AllocationDescriptor> of(int code) {
        return switch (code) {
            case 0 -> Optional.of(SHORT);
            case 1 -> Optional.of(LONG);
            case 2 -> Optional.of(EXTENDED);
            default -> Optional.empty();
        };
    }

    public int code() {
        return code;
    }

    public int size() {
        return layout.size();
    }

    /** Reads a descriptor. A short_ad names no partition, so its extent lies in {@code ownPartition}. */
    public FileExtent read(Bytes ad, int ownPartition) {
        FileExtent.Type type = TYPES.get((int) (length.get(ad) >>> LENGTH_BITS));
        long bytes = length.get(ad) & LENGTH_MASK;
        if (this == SHORT) {
            return new FileExtent(type, bytes, new BlockAddress(ownPartition, POSITION.get(ad)));
        }
        if (this == LONG) {
            return new FileExtent(type, bytes, BlockAddress.read(LONG_LOCATION.in(ad)));
        }
        long information = INFORMATION_LENGTH.get(ad) == 0 ? bytes : Math.min(bytes, INFORMATION_LENGTH.get(ad));
        return new FileExtent(type, bytes, information, BlockAddress.read(EXTENDED_LOCATION.in(ad)));
    }

    /** The block that a long_ad points to; empty if the length is zero, which means that the pointer is not set. */
    public static Optional<BlockAddress> target(Bytes longAd) {
        FileExtent extent = LONG.read(longAd, 0);
        return extent.length() == 0 ? Optional.empty() : Optional.of(extent.start());
    }

    /** The block that a long_ad points to, whatever its length. */
    public static BlockAddress startOf(Bytes longAd) {
        return BlockAddress.read(LONG_LOCATION.in(longAd));
    }

    public void write(Bytes ad, FileExtent extent) {
        length.set(ad, (long) TYPES.indexOf(extent.type()) << LENGTH_BITS | extent.length());
        if (this == SHORT) {
            POSITION.set(ad, extent.start().block());
        } else if (this == LONG) {
            extent.start().write(LONG_LOCATION.in(ad));
        } else {
            RECORDED_LENGTH.set(ad, extent.type() == FileExtent.Type.RECORDED ? extent.information() : 0);
            INFORMATION_LENGTH.set(ad, extent.information());
            extent.start().write(EXTENDED_LOCATION.in(ad));
        }
    }

    private String summary(Bytes ad) {
        FileExtent extent = read(ad, 0);
        if (extent.length() == 0) {
            return "none";
        }
        String place = this == SHORT
                ? "block " + extent.start().block()
                : extent.start().toString();
        return length.meaningIn(ad) + (extent.isAllocated() ? ", at " + place : "");
    }

    private void setBlock(Bytes ad, long block) {
        if (this == SHORT) {
            POSITION.set(ad, block);
        } else {
            BlockAddress.BLOCK.set((this == LONG ? LONG_LOCATION : EXTENDED_LOCATION).in(ad), block);
        }
    }
}
