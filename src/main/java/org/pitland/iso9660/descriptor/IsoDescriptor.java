package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.pitland.layout.NumberField.Order.BIG;
import static org.pitland.layout.NumberField.Order.BOTH;

import java.nio.charset.Charset;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.ValueField;

/**
 * The layouts of ISO 9660's volume descriptors. The static fields are those of every descriptor and of the El Torito
 * boot record. An instance is the layout of a primary or supplementary volume descriptor, and the two instances differ
 * only in how their text is encoded.
 */
public final class IsoDescriptor {
    public static final int SECTOR = 2048;

    /** The descriptors start at this sector of a session. */
    public static final int FIRST_SECTOR = 16;

    public static final String STANDARD = "CD001";
    public static final int BOOT_RECORD = 0;
    public static final int PRIMARY = 1;
    public static final int SUPPLEMENTARY = 2;
    public static final int TERMINATOR = 255;

    /** Any other descriptor, such as the terminator. */
    public static final Layout OTHER = new Layout("ISO 9660 Volume Descriptor", "ECMA-119 8.1");

    public static final NumberField TYPE = OTHER.u8(0, "Volume Descriptor Type", ".1");
    public static final ValueField<String> IDENTIFIER = OTHER.value(1, 5, "Standard Identifier", ".2", Codec.LATIN_1);
    public static final NumberField VERSION = OTHER.u8(6, "Volume Descriptor Version", ".3");
    static final Field DATA = OTHER.bytes(7, 2041, "Data", ".4");

    public static final Layout BOOT = withCommonFields(new Layout("El Torito Boot Record", "El Torito 2.0"));
    public static final ValueField<String> BOOT_SYSTEM = BOOT.value(7, 32, "Boot System Identifier", "", Codec.LATIN_1);
    static final Field BOOT_UNUSED = BOOT.reserved(39, 32);
    public static final NumberField BOOT_CATALOG =
            BOOT.u32(71, "Boot Catalog Location", "").pointsInto(Pointer.IMAGE);
    static final Field BOOT_REST = BOOT.reserved(75, 1973);

    public static final IsoDescriptor SINGLE_BYTE = new IsoDescriptor("ISO 9660 Volume Descriptor", ISO_8859_1);
    public static final IsoDescriptor JOLIET = new IsoDescriptor("Joliet Volume Descriptor", UTF_16BE);

    private static final Pattern JOLIET_ESCAPE = Pattern.compile("%/[@CE]");

    public final Layout layout;
    public final ValueField<String> systemId;
    public final ValueField<String> volumeId;
    public final NumberField spaceSize;
    public final ValueField<String> escapes;
    public final List<NumberField> setSizeAndNumber;
    public final NumberField blockSize;
    public final NumberField pathTableSize;

    /** The locations of the path tables: two of type L, then two of type M. The second of each type is optional. */
    public final List<NumberField> pathTables;

    public final GroupField root;
    public final ValueField<String> publisher;
    public final ValueField<String> preparer;
    public final ValueField<String> application;
    /** All fields that are text in the descriptor's own encoding. */
    public final List<ValueField<String>> texts = new ArrayList<>();

    /** The times of creation, modification and expiration, and the time from which the volume is effective. */
    public final List<ValueField<Instant>> times;

    public final NumberField structureVersion;

    private final Codec<String> encoding;

    private IsoDescriptor(String name, Charset charset) {
        encoding = Codec.padded(charset, ' ');
        layout = withCommonFields(new Layout(name, "ECMA-119 8.4"));
        layout.u8(7, "Volume Flags", ".4");
        systemId = text(8, 32, "System Identifier", ".5");
        volumeId = text(40, 32, "Volume Identifier", ".6");
        layout.reserved(72, 8);
        spaceSize = layout.number(80, 4, BOTH, "Volume Space Size", ".8");
        escapes = layout.value(88, 32, "Escape Sequences", ".9", Codec.LATIN_1);
        setSizeAndNumber = List.of(
                layout.number(120, 2, BOTH, "Volume Set Size", ".10"),
                layout.number(124, 2, BOTH, "Volume Sequence Number", ".11"));
        blockSize = layout.number(128, 2, BOTH, "Logical Block Size", ".12");
        pathTableSize = layout.number(132, 4, BOTH, "Path Table Size", ".13");
        pathTables = List.of(
                layout.u32(140, "Location of Type L Path Table", ".14").pointsInto(Pointer.OWN),
                layout.u32(144, "Location of Optional Type L Path Table", ".15").pointsInto(Pointer.OWN),
                layout.number(148, 4, BIG, "Location of Type M Path Table", ".16")
                        .pointsInto(Pointer.OWN),
                layout.number(152, 4, BIG, "Location of Optional Type M Path Table", ".17")
                        .pointsInto(Pointer.OWN));
        root = layout.group(156, "Directory Record for Root Directory", ".18", DirectoryRecord.LAYOUT);
        layout.reserved(189, 1);
        text(190, 128, "Volume Set Identifier", ".19");
        publisher = text(318, 128, "Publisher Identifier", ".20");
        preparer = text(446, 128, "Data Preparer Identifier", ".21");
        application = text(574, 128, "Application Identifier", ".22");
        text(702, 37, "Copyright File Identifier", ".23");
        text(739, 37, "Abstract File Identifier", ".24");
        text(776, 37, "Bibliographic File Identifier", ".25");
        times = List.of(
                layout.value(813, 17, "Volume Creation Date and Time", ".26", IsoTime.LONG),
                layout.value(830, 17, "Volume Modification Date and Time", ".27", IsoTime.LONG),
                layout.value(847, 17, "Volume Expiration Date and Time", ".28", IsoTime.LONG),
                layout.value(864, 17, "Volume Effective Date and Time", ".29", IsoTime.LONG));
        structureVersion = layout.u8(881, "File Structure Version", ".30").within(1, 2);
        layout.reserved(882, 1);
        layout.bytes(883, 512, "Application Use", ".32");
        layout.bytes(1395, 653, "Reserved", ".33");
        layout.summarisedBy(volumeId::get);
    }

    private ValueField<String> text(int offset, int length, String name, String subclause) {
        texts.add(layout.value(offset, length, name, subclause, encoding));
        return texts.get(texts.size() - 1);
    }

    private static Layout withCommonFields(Layout layout) {
        layout.u8(TYPE.offset(), TYPE.name(), "").values("boot record", "primary", "supplementary");
        layout.value(1, IDENTIFIER.size(), IDENTIFIER.name(), "", Codec.LATIN_1);
        layout.u8(VERSION.offset(), VERSION.name(), "");
        return layout;
    }

    public static Bytes create(int type) {
        Bytes descriptor = Bytes.zeroed(SECTOR);
        TYPE.set(descriptor, type);
        IDENTIFIER.set(descriptor, STANDARD);
        VERSION.set(descriptor, 1);
        return descriptor;
    }

    /** The layout for a descriptor's text. Joliet is a supplementary descriptor with one of three escape sequences. */
    public static IsoDescriptor formOf(Bytes descriptor) {
        boolean supplementary = TYPE.get(descriptor) == SUPPLEMENTARY;
        return supplementary
                        && JOLIET_ESCAPE
                                .matcher(SINGLE_BYTE.escapes.get(descriptor))
                                .find()
                ? JOLIET
                : SINGLE_BYTE;
    }

    public static Layout layoutOf(Bytes descriptor) {
        long type = TYPE.get(descriptor);
        return type == PRIMARY || type == SUPPLEMENTARY
                ? formOf(descriptor).layout
                : type == BOOT_RECORD ? BOOT : OTHER;
    }
}
