package org.pitland.udf.descriptor;

import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The File Set Descriptor, which names a file set and points to its root directory. */
public final class FileSetDescriptor {
    public static final Layout LAYOUT = new Layout("File Set Descriptor", "ECMA-167 4/14.1");
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final GroupField RECORDED = LAYOUT.group(16, "Recording Date and Time", ".2", Timestamp.LAYOUT);
    public static final NumberField LEVEL =
            LAYOUT.u16(28, "Interchange Level", ".3").is(3);
    public static final NumberField MAX_LEVEL =
            LAYOUT.u16(30, "Maximum Interchange Level", ".4").is(3);
    public static final NumberField CHARACTER_SETS =
            LAYOUT.u32(32, "Character Set List", ".5").is(1).flags("CS0");
    public static final NumberField MAX_CHARACTER_SETS =
            LAYOUT.u32(36, "Maximum Character Set List", ".6").is(1).flags("CS0");
    public static final NumberField SET_NUMBER = LAYOUT.u32(40, "File Set Number", ".7");
    public static final NumberField DESCRIPTOR_NUMBER = LAYOUT.u32(44, "File Set Descriptor Number", ".8");
    public static final GroupField LABEL_CHARACTER_SET =
            LAYOUT.group(48, "Logical Volume Identifier Character Set", ".9", CharacterSet.LAYOUT);
    public static final ValueField<String> LABEL =
            LAYOUT.value(112, 128, "Logical Volume Identifier", ".10", OstaText.DSTRING);
    public static final GroupField CHARACTER_SET =
            LAYOUT.group(240, "File Set Character Set", ".11", CharacterSet.LAYOUT);
    public static final ValueField<String> FILE_SET_ID =
            LAYOUT.value(304, 32, "File Set Identifier", ".12", OstaText.DSTRING);
    static final Field COPYRIGHT = LAYOUT.value(336, 32, "Copyright File Identifier", ".13", OstaText.DSTRING);
    static final Field ABSTRACT = LAYOUT.value(368, 32, "Abstract File Identifier", ".14", OstaText.DSTRING);
    public static final GroupField ROOT =
            LAYOUT.group(400, "Root Directory ICB", ".15", AllocationDescriptor.LONG.layout);
    public static final GroupField DOMAIN = LAYOUT.group(416, "Domain Identifier", ".16", EntityId.DOMAIN);
    public static final GroupField NEXT = LAYOUT.group(448, "Next Extent", ".17", AllocationDescriptor.LONG.layout);
    public static final GroupField SYSTEM_STREAMS =
            LAYOUT.group(464, "System Stream Directory ICB", ".18", AllocationDescriptor.LONG.layout);
    static final Field RESERVED = LAYOUT.reserved(480, 32);

    static {
        LAYOUT.summarisedBy(FILE_SET_ID::get);
    }

    private FileSetDescriptor() {}
}
