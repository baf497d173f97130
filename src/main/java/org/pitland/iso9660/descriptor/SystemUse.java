package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.pitland.layout.NumberField.Order.BOTH;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/**
 * The layouts of the entries in a directory record's system use area: those of the System Use Sharing Protocol (SUSP)
 * and those of Rock Ridge (RRIP). Each constant of two letters is the entry with that signature.
 */
public final class SystemUse {
    public static final int MAX_ENTRY = 255;

    private static final Map<Layout, String> SIGNATURES = new HashMap<>();

    /** The known layouts, by the {@link #numberOf} their signatures. */
    private static final @Nullable Layout[] KNOWN = new Layout[1 << 14];

    private static final Layout OTHER = new Layout("System Use Entry", "SUSP 4.1");
    private static final ValueField<String> SIGNATURE = OTHER.value(0, 2, "Signature", "", Codec.LATIN_1);
    private static final NumberField LENGTH = OTHER.u8(2, "Length", "");
    private static final NumberField VERSION = OTHER.u8(3, "Version", "");

    public static final Layout SP = entry("SP", "Sharing Protocol Indicator", "SUSP 5.3");
    public static final NumberField CHECK_BYTES = SP.u16(4, "Check Bytes", "");
    public static final NumberField SKIPPED = SP.u8(6, "Bytes Skipped", "");

    public static final Layout CE = entry("CE", "Continuation Area", "SUSP 5.1");
    public static final NumberField AREA_BLOCK =
            CE.number(4, 4, BOTH, "Block Location", "").pointsInto(Pointer.OWN);
    public static final NumberField AREA_OFFSET = CE.number(12, 4, BOTH, "Offset", "");
    public static final NumberField AREA_LENGTH = CE.number(20, 4, BOTH, "Length of Area", "");

    public static final Layout ST = entry("ST", "Terminator", "SUSP 5.4");

    public static final Layout ER = entry("ER", "Extensions Reference", "SUSP 5.5");
    public static final NumberField EXTENSION_LENGTH = ER.u8(4, "Identifier Length", "");
    public static final NumberField DESCRIPTION_LENGTH = ER.u8(5, "Descriptor Length", "");
    public static final NumberField SOURCE_LENGTH = ER.u8(6, "Source Length", "");
    public static final NumberField EXTENSION_VERSION = ER.u8(7, "Extension Version", "");

    public static final Layout PX = entry("PX", "POSIX Attributes", "RRIP 4.1.1");
    public static final NumberField MODE =
            PX.number(4, 4, BOTH, "File Mode", "").meaning(mode -> "0" + Long.toOctalString(mode));
    public static final NumberField LINKS = PX.number(12, 4, BOTH, "Links", "");
    public static final NumberField UID = PX.number(20, 4, BOTH, "User ID", "");
    public static final NumberField GID = PX.number(28, 4, BOTH, "Group ID", "");

    public static final Layout SL = entry("SL", "Symbolic Link", "RRIP 4.1.3");

    /** The flags of an SL entry. NM and TF entries have theirs at the same offset, so this field reads those too. */
    public static final NumberField FLAGS = SL.u8(4, "Flags", "").flags("continued");

    public static final Layout NM = entry("NM", "Alternate Name", "RRIP 4.1.4");
    public static final Layout TF = entry("TF", "Time Stamps", "RRIP 4.1.6");

    public static final Layout CL = entry("CL", "Child Link", "RRIP 4.1.5.1");
    public static final NumberField DIRECTORY =
            CL.number(4, 4, BOTH, "Location of Directory", "").pointsInto(Pointer.OWN);
    public static final Layout PL = entry("PL", "Parent Link", "RRIP 4.1.5.2");
    public static final Layout RE = entry("RE", "Relocated Directory", "RRIP 4.1.5.3");

    public static final Layout ZF = entry("ZF", "Compressed File", "zisofs");
    public static final ValueField<String> ALGORITHM = ZF.value(4, 2, "Algorithm", "", Codec.LATIN_1);
    static final Field HEADER_WORDS = ZF.u8(6, "Header Size / 4", "");
    static final Field BLOCK_SHIFT = ZF.u8(7, "Log2 of Block Size", "");
    public static final NumberField UNPACKED_SIZE = ZF.number(8, 4, BOTH, "Uncompressed Size", "");

    /** The layout of a continuation area, which holds the entries that do not fit into their record. */
    public static final Layout AREA = new Layout(CE.name(), CE.clause());

    static {
        AREA.tail("Entries", "", Bytes::length).holding((area, entry) -> layoutOf(entry));
        NM.u8(FLAGS.offset(), FLAGS.name(), "").flags("continued", "current", "parent");
        TF.u8(FLAGS.offset(), FLAGS.name(), "")
                .flags("creation", "modify", "access", "attributes", "backup", "expiration", "effective", "long form");
        PL.number(DIRECTORY.offset(), 4, BOTH, DIRECTORY.name(), "").pointsInto(Pointer.OWN);
        for (Layout layout :
                Stream.concat(Stream.of(OTHER), SIGNATURES.keySet().stream()).toList()) {
            TailField data = layout.tail("Data", "", entry -> LENGTH.get(entry) - layout.size());
            if (layout == NM || layout == ER) {
                data.meaning(entry -> dataOf(entry).text(UTF_8));
            }
            layout.summarisedBy(entry -> layout == NM ? dataOf(entry).text(UTF_8) : SIGNATURE.get(entry));
        }
    }

    private SystemUse() {}

    private static Layout entry(String signature, String name, String clause) {
        Layout layout = new Layout(name, clause);
        layout.value(0, SIGNATURE.size(), SIGNATURE.name(), "", Codec.LATIN_1);
        layout.u8(LENGTH.offset(), LENGTH.name(), "");
        layout.u8(VERSION.offset(), VERSION.name(), "");
        SIGNATURES.put(layout, signature);
        KNOWN[numberOf(signature.charAt(0), signature.charAt(1))] = layout;
        return layout;
    }

    /** Two ASCII characters as one number. */
    private static int numberOf(int first, int second) {
        return (first | second) < 0x80 ? first << 7 | second : 0;
    }

    /** The layout of the entry that these bytes start with; null if they do not start with an entry. */
    public static @Nullable Layout layoutOf(Bytes entry) {
        if (entry.length() < OTHER.size()) {
            return null;
        }
        int first = entry.byteAt(0);
        int second = entry.byteAt(1);
        Layout layout = KNOWN[numberOf(first, second)];
        if (layout == null && Character.isUpperCase(first) && Character.isLetterOrDigit(second)) {
            layout = OTHER;
        }
        return layout != null && entry.byteAt(LENGTH.offset()) >= layout.size() ? layout : null;
    }

    /** Whether a whole entry, as {@link #entriesIn} gives it, is of a kind. */
    public static boolean is(Layout kind, Bytes entry) {
        return KNOWN[numberOf(entry.byteAt(0), entry.byteAt(1))] == kind;
    }

    /** Views of the entries of an area, in a list that the caller may change. An entry that is cut short is left out. */
    public static List<Bytes> entriesIn(Bytes area) {
        List<Bytes> entries = new ArrayList<>(5);
        for (Bytes rest = area; layoutOf(rest) != null; ) {
            int length = rest.byteAt(LENGTH.offset());
            if (length > rest.length()) {
                break;
            }
            entries.add(rest.slice(0, length));
            rest = rest.from(length);
        }
        return entries;
    }

    /** The bytes that follow an entry's fixed fields. */
    public static Bytes dataOf(Bytes entry) {
        return entry.from(requireNonNull(layoutOf(entry)).size());
    }

    /** A new entry with its signature, length and version set, and with {@code data} after its fixed fields. */
    public static Bytes create(Layout kind, Bytes data) {
        Bytes entry = Bytes.zeroed(kind.size() + data.length());
        String signature = requireNonNull(SIGNATURES.get(kind));
        entry.putNumber(0, SIGNATURE.size(), signature.charAt(1) << Byte.SIZE | signature.charAt(0));
        LENGTH.set(entry, entry.length());
        VERSION.set(entry, 1);
        entry.put(kind.size(), data);
        return entry;
    }

    public static Bytes create(Layout kind) {
        return create(kind, Bytes.zeroed(0));
    }
}
