package org.pitland.udf.descriptor;

import java.util.Map;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** A Volume Structure Descriptor: one descriptor of the volume recognition sequence. */
public final class VolumeStructureDescriptor {
    /** The sequence starts this many bytes into a session (ECMA-167 2/8.3). */
    public static final int SEQUENCE_OFFSET = 32768;

    public static final Layout LAYOUT = new Layout("Volume Structure Descriptor", "ECMA-167 2/9.1");
    static final NumberField TYPE = LAYOUT.u8(0, "Structure Type", ".1");
    public static final ValueField<String> IDENTIFIER = LAYOUT.value(1, 5, "Standard Identifier", ".2", Codec.LATIN_1);
    public static final NumberField VERSION = LAYOUT.u8(6, "Structure Version", ".3");
    static final Field DATA = LAYOUT.bytes(7, 2041, "Structure Data", ".4");

    public static final Map<String, String> NAMES = Map.of(
            "BEA01", "Beginning Extended Area Descriptor",
            "NSR02", "NSR Descriptor",
            "NSR03", "NSR Descriptor",
            "TEA01", "Terminating Extended Area Descriptor",
            "BOOT2", "Boot Descriptor",
            "CD001", "ISO 9660 Volume Descriptor",
            "CDW02", "ECMA-168 Volume Descriptor");

    private VolumeStructureDescriptor() {}

    /** The bytes from one descriptor to the next. Each takes 2048 bytes, and starts a sector. */
    public static int stride(int blockSize) {
        return Math.max(blockSize, LAYOUT.size());
    }
}
