package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The Primary Volume Descriptor, which identifies a volume and its volume set. */
public final class PrimaryVolumeDescriptor {
    public static final Layout LAYOUT = new Layout("Primary Volume Descriptor", "ECMA-167 3/10.1");
    static final NumberField SEQUENCE_NUMBER = VolumeDescriptorPointer.head(LAYOUT);
    public static final NumberField NUMBER = LAYOUT.u32(20, "Primary Volume Descriptor Number", ".3");
    public static final ValueField<String> VOLUME_ID =
            LAYOUT.value(24, 32, "Volume Identifier", ".4", OstaText.DSTRING);
    public static final NumberField VOLUME_NUMBER =
            LAYOUT.u16(56, "Volume Sequence Number", ".5").within(1, 0xFFFF);
    public static final NumberField MAX_VOLUME_NUMBER =
            LAYOUT.u16(58, "Maximum Volume Sequence Number", ".6").within(1, 0xFFFF);
    public static final NumberField LEVEL =
            LAYOUT.u16(60, "Interchange Level", ".7").within(2, 3);
    public static final NumberField MAX_LEVEL =
            LAYOUT.u16(62, "Maximum Interchange Level", ".8").within(2, 3);
    public static final NumberField CHARACTER_SETS =
            LAYOUT.u32(64, "Character Set List", ".9").is(1).flags("CS0");
    public static final NumberField MAX_CHARACTER_SETS =
            LAYOUT.u32(68, "Maximum Character Set List", ".10").is(1).flags("CS0");
    public static final ValueField<String> VOLUME_SET_ID =
            LAYOUT.value(72, 128, "Volume Set Identifier", ".11", OstaText.DSTRING);
    public static final GroupField CHARACTER_SET =
            LAYOUT.group(200, "Descriptor Character Set", ".12", CharacterSet.LAYOUT);
    public static final GroupField EXPLANATORY_SET =
            LAYOUT.group(264, "Explanatory Character Set", ".13", CharacterSet.LAYOUT);
    static final GroupField ABSTRACT = LAYOUT.group(328, "Volume Abstract", ".14", SectorExtent.LAYOUT);
    static final GroupField COPYRIGHT = LAYOUT.group(336, "Volume Copyright Notice", ".15", SectorExtent.LAYOUT);
    public static final GroupField APPLICATION = LAYOUT.group(344, "Application Identifier", ".16", EntityId.PLAIN);
    public static final GroupField RECORDED = LAYOUT.group(376, "Recording Date and Time", ".17", Timestamp.LAYOUT);
    public static final GroupField IMPLEMENTATION =
            LAYOUT.group(388, "Implementation Identifier", ".18", EntityId.IMPLEMENTATION);
    static final Field IMPLEMENTATION_USE = LAYOUT.bytes(420, 64, "Implementation Use", ".19");
    static final NumberField PREDECESSOR = LAYOUT.u32(484, "Predecessor Volume Descriptor Sequence Location", ".20");
    public static final NumberField FLAGS =
            LAYOUT.u16(488, "Flags", ".21").within(0, 1).flags("volume set identifier is common");
    static final Field RESERVED = LAYOUT.reserved(490, 22);

    static {
        LAYOUT.summarisedBy(VOLUME_ID::get);
    }

    private PrimaryVolumeDescriptor() {}
}
