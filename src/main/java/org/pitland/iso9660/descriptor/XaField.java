package org.pitland.iso9660.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** The field with which CD-ROM XA starts the system use area of each directory record. It tells the form of a file's sectors. */
public final class XaField {
    public static final int SIZE = 14;

    private static final Layout LAYOUT = new Layout("XA System Use Field", "CD-ROM XA");
    static final Field OWNER = LAYOUT.bytes(0, 4, "Owner", "");
    private static final NumberField ATTRIBUTES = LAYOUT.number(4, 2, NumberField.Order.BIG, "Attributes", "");
    private static final ValueField<String> SIGNATURE = LAYOUT.value(6, 2, "Signature", "", Codec.LATIN_1);
    private static final String XA = "XA";

    /** Sectors of Form 1, which everybody may read and execute. */
    private static final int FORM_1_FOR_ALL = 0x0D55;

    private static final int FORM_2 = 0x1000;
    private static final int INTERLEAVED = 0x2000;
    private static final int DIRECTORY = 0x8000;

    private XaField() {}

    public static boolean starts(Bytes systemUse) {
        return systemUse.length() >= SIZE && SIGNATURE.get(systemUse).equals(XA);
    }

    public static boolean saysForm2(Bytes systemUse) {
        return starts(systemUse) && (ATTRIBUTES.get(systemUse) & FORM_2) != 0;
    }

    /** Whether sectors of both forms, or of several channels, take turns in the file. */
    public static boolean saysInterleaved(Bytes systemUse) {
        return starts(systemUse) && (ATTRIBUTES.get(systemUse) & INTERLEAVED) != 0;
    }

    public static Bytes create(boolean directory) {
        Bytes field = Bytes.zeroed(SIZE);
        ATTRIBUTES.set(field, FORM_1_FOR_ALL | (directory ? DIRECTORY : 0));
        SIGNATURE.set(field, XA);
        return field;
    }
}
