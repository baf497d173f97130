package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.pitland.layout.NumberField.Order.BOTH;

import java.time.Instant;
import java.util.stream.Stream;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.TailField;
import org.pitland.layout.ValueField;

/** The layout of a directory record, which gives a name and one extent of a file or directory. */
public final class DirectoryRecord {
    public static final int HIDDEN = 1;
    public static final int DIRECTORY = 2;
    public static final int ASSOCIATED = 4;
    /** The multi-extent flag: the next record describes another extent of the same file. */
    public static final int CONTINUED = 0x80;

    /** The longest record. A record's length is stored in one byte, and is always even. */
    public static final int MAX_SIZE = 254;

    public static final Layout LAYOUT = new Layout("Directory Record", "ECMA-119 9.1");
    public static final NumberField LENGTH = LAYOUT.u8(0, "Length of Directory Record", ".1");
    public static final NumberField ATTRIBUTE_BLOCKS = LAYOUT.u8(1, "Extended Attribute Record Length", ".2");
    public static final NumberField LOCATION =
            LAYOUT.number(2, 4, BOTH, "Location of Extent", ".3").pointsInto(Pointer.OWN);
    public static final NumberField SIZE =
            LAYOUT.number(10, 4, BOTH, "Data Length", ".4").meaning(bytes -> bytes + " bytes");
    public static final ValueField<Instant> RECORDED =
            LAYOUT.value(18, 7, "Recording Date and Time", ".5", IsoTime.SHORT);
    public static final NumberField FLAGS = LAYOUT.u8(25, "File Flags", ".6")
            .flags("hidden", "directory", "associated", "record", "protection", "reserved", "reserved", "multi-extent");
    static final NumberField UNIT_SIZE = LAYOUT.u8(26, "File Unit Size", ".7");
    public static final NumberField INTERLEAVE_GAP = LAYOUT.u8(27, "Interleave Gap Size", ".8");
    public static final NumberField VOLUME_NUMBER = LAYOUT.number(28, 2, BOTH, "Volume Sequence Number", ".9");
    public static final NumberField IDENTIFIER_LENGTH = LAYOUT.u8(32, "Length of File Identifier", ".10");
    public static final TailField IDENTIFIER =
            LAYOUT.tail("File Identifier", ".11", IDENTIFIER_LENGTH::get).meaning(DirectoryRecord::describeIdentifier);
    static final TailField PADDING =
            LAYOUT.tail("Padding Field", ".12", record -> 1 - IDENTIFIER_LENGTH.get(record) % 2);
    public static final TailField SYSTEM_USE = LAYOUT.tail(
                    "System Use",
                    ".13",
                    record -> Math.max(0, LENGTH.get(record) - sizeFor(IDENTIFIER_LENGTH.getInt(record))))
            .holding((record, entry) -> SystemUse.layoutOf(entry));

    private DirectoryRecord() {}

    /** A record's size without its system use area. */
    public static int sizeFor(int identifierLength) {
        return (LAYOUT.size() + identifierLength + 1) / 2 * 2;
    }

    /** The same bytes as {@link #SYSTEM_USE} gives, in fewer steps, since every listing needs them of every record. */
    public static Bytes systemUseOf(Bytes record) {
        return record.slice(0, LENGTH.get(record)).from(sizeFor(IDENTIFIER_LENGTH.getInt(record)));
    }

    /** Whether a record is "." or "..", whose identifiers are the single bytes 0 and 1. */
    public static boolean isSelfOrParent(Bytes record) {
        return IDENTIFIER_LENGTH.get(record) == 1 && record.number(LAYOUT.size(), 1) <= 1;
    }

    /** Whether a sector starts with the records "." and "..", as only a directory's first sector does. */
    public static boolean startsDirectory(Bytes sector) {
        Bytes parent = sector.from(LENGTH.get(sector));
        return LENGTH.get(sector) >= sizeFor(1) && isDirectory(sector, 0) && isDirectory(parent, 1);
    }

    private static boolean isDirectory(Bytes record, int identifier) {
        return isSelfOrParent(record)
                && IDENTIFIER.in(record).number(0, 1) == identifier
                && (FLAGS.get(record) & DIRECTORY) != 0
                && halvesAgree(record);
    }

    /** Whether the location and the length are the same in both byte orders. A record has no other proof of being intact. */
    public static boolean halvesAgree(Bytes record) {
        return Stream.of(LOCATION, SIZE)
                .allMatch(field -> field.get(record)
                        == Integer.toUnsignedLong(Integer.reverseBytes(
                                (int) record.number(field.offset() + Integer.BYTES, Integer.BYTES))));
    }

    private static String describeIdentifier(Bytes record) {
        Bytes identifier = IDENTIFIER.in(record);
        if (isSelfOrParent(record)) {
            return identifier.isZero() ? "this directory" : "parent";
        }
        // A record does not say whether it is Joliet's, but UTF-16 shows itself by bytes that are control characters.
        return identifier.text(identifier.text(ISO_8859_1).chars().anyMatch(c -> c < ' ') ? UTF_16BE : ISO_8859_1);
    }
}
