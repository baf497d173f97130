package org.pitland.udf.descriptor;

import java.util.Optional;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/**
 * The descriptor tag that every descriptor starts with. The static methods take the bytes of the whole descriptor.
 *
 * <p>To seal a descriptor is to complete its tag: the location, the CRC of the body and the checksum of the tag.
 */
public final class Tag {
    public static final Layout LAYOUT = new Layout("Descriptor Tag", "ECMA-167 3/7.2");
    public static final NumberField IDENTIFIER = LAYOUT.u16(0, "Tag Identifier", ".1")
            .meaning(id ->
                    DescriptorType.of(id).map(type -> type.layout().name()).orElse("unknown"));
    public static final NumberField VERSION = LAYOUT.u16(2, "Descriptor Version", ".2");
    public static final NumberField CHECKSUM =
            LAYOUT.u8(4, "Tag Checksum", ".3").checks(Tag::checksum);
    static final Field RESERVED = LAYOUT.reserved(5, 1);
    public static final NumberField SERIAL = LAYOUT.u16(6, "Tag Serial Number", ".5");
    public static final NumberField CRC = LAYOUT.u16(8, "Descriptor CRC", ".6").checks(Tag::crc);
    public static final NumberField CRC_LENGTH = LAYOUT.u16(10, "Descriptor CRC Length", ".7");
    public static final NumberField LOCATION = LAYOUT.u32(12, "Tag Location", ".8");
    public static final int SIZE = LAYOUT.size();

    static {
        LAYOUT.summarisedBy(IDENTIFIER::meaningIn);
    }

    /** The descriptor version and tag serial number, which are the same in all tags of a volume. */
    public record Style(int version, int serial) {
        public static Style of(Bytes descriptor) {
            return new Style(VERSION.getInt(descriptor), SERIAL.getInt(descriptor));
        }

        /** Starts a descriptor of {@code size} bytes, to be filled in and sealed. */
        public Bytes begin(DescriptorType type, int size) {
            Bytes descriptor = Bytes.zeroed(size);
            IDENTIFIER.set(descriptor, type.id());
            VERSION.set(descriptor, version);
            SERIAL.set(descriptor, serial);
            return descriptor;
        }

        public Bytes begin(DescriptorType type) {
            return begin(type, type.layout().size());
        }
    }

    private Tag() {}

    /** Declares the tag as a layout's first field. */
    static GroupField at(Layout layout) {
        return layout.group(0, LAYOUT.name(), "", LAYOUT);
    }

    private static long checksum(Bytes descriptor) {
        byte[] array = descriptor.array();
        int start = descriptor.start();
        int end = start + Math.min(SIZE, descriptor.length());
        int sum = -(int) CHECKSUM.get(descriptor);
        for (int at = start; at < end; at++) {
            sum += array[at];
        }
        return sum & 0xFF;
    }

    private static long crc(Bytes descriptor) {
        return Crc.of(descriptor.slice(LAYOUT.size(), CRC_LENGTH.get(descriptor)));
    }

    /**
     * The kind of descriptor that these bytes begin with; empty unless the tag's checksum is right. The CRC is not
     * checked.
     */
    public static Optional<DescriptorType> typeOf(Bytes bytes) {
        return isTag(bytes) ? DescriptorType.of(IDENTIFIER.get(bytes)) : Optional.empty();
    }

    private static boolean isTag(Bytes bytes) {
        return bytes.length() >= SIZE
                && (IDENTIFIER.get(bytes) != 0 || VERSION.get(bytes) != 0)
                && CHECKSUM.get(bytes) == checksum(bytes);
    }

    public static boolean is(DescriptorType type, Bytes bytes) {
        return IDENTIFIER.get(bytes) == type.id() && isTag(bytes);
    }

    public static boolean hasValidCrc(Bytes descriptor) {
        return coveredLength(descriptor) <= descriptor.length() && CRC.get(descriptor) == crc(descriptor);
    }

    /** The length of the tag and of the bytes that its CRC covers. */
    public static long coveredLength(Bytes descriptor) {
        return SIZE + CRC_LENGTH.get(descriptor);
    }

    /** Whether these bytes are a descriptor of this type with a right checksum, CRC and tag location. */
    public static boolean isIntact(DescriptorType type, Bytes bytes, long location) {
        return is(type, bytes) && LOCATION.get(bytes) == location && hasValidCrc(bytes);
    }

    /** Completes the tag, with a CRC over the whole descriptor as its fields measure it. */
    public static Bytes seal(Bytes descriptor, long location) {
        DescriptorType type = DescriptorType.of(IDENTIFIER.get(descriptor)).orElseThrow();
        long length = Math.min(type.layout().sizeOf(descriptor), descriptor.length()) - SIZE;
        // A bitmap's CRC leaves out the bits (UDF 2.3.8.1). Any other CRC covers at most 65535 bytes (UDF 2.2.1.2).
        CRC_LENGTH.set(
                descriptor,
                type == DescriptorType.SPACE_BITMAP
                        ? type.layout().size() - SIZE
                        : Math.min(length, CRC_LENGTH.maximum()));
        LOCATION.set(descriptor, location);
        return updateChecksums(descriptor);
    }

    /** Changes the tag location and the checksum. The CRC does not cover the tag, and so stays valid. */
    public static void relocate(Bytes descriptor, long location) {
        LOCATION.set(descriptor, location);
        CHECKSUM.set(descriptor, checksum(descriptor));
    }

    /** Brings CRC and checksum up to date, and changes nothing else. */
    public static Bytes updateChecksums(Bytes descriptor) {
        CRC.set(descriptor, crc(descriptor));
        CHECKSUM.set(descriptor, checksum(descriptor));
        return descriptor;
    }
}
