package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The Implementation Use Volume Descriptor, with the logical volume information that UDF 2.2.7.2 puts in it. */
public final class ImplementationUseDescriptor {
    public static final String LV_INFO = "*UDF LV Info";

    public static final Layout LAYOUT = new Layout("Implementation Use Volume Descriptor", "ECMA-167 3/10.4");
    static final NumberField SEQUENCE_NUMBER = VolumeDescriptorPointer.head(LAYOUT);
    public static final GroupField KIND = LAYOUT.group(20, "Implementation Identifier", ".3", EntityId.UDF);
    public static final GroupField CHARACTER_SET = LAYOUT.group(52, "LVI Character Set", ".4", CharacterSet.LAYOUT);
    public static final ValueField<String> LABEL =
            LAYOUT.value(116, 128, "Logical Volume Identifier", ".4", OstaText.DSTRING);
    public static final ValueField<String> OWNER = LAYOUT.value(244, 36, "LV Info 1 (owner)", ".4", OstaText.DSTRING);
    public static final ValueField<String> ORGANIZATION =
            LAYOUT.value(280, 36, "LV Info 2 (organization)", ".4", OstaText.DSTRING);
    public static final ValueField<String> CONTACT =
            LAYOUT.value(316, 36, "LV Info 3 (contact)", ".4", OstaText.DSTRING);
    public static final GroupField IMPLEMENTATION =
            LAYOUT.group(352, "Implementation ID", ".4", EntityId.IMPLEMENTATION);
    static final Field IMPLEMENTATION_USE = LAYOUT.bytes(384, 128, "Implementation Use", ".4");

    private ImplementationUseDescriptor() {}

    public static boolean holdsVolumeInformation(Bytes descriptor) {
        return EntityId.is(LV_INFO, KIND.in(descriptor));
    }
}
