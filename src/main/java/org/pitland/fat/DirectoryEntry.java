package org.pitland.fat;

import static java.nio.charset.StandardCharsets.UTF_16LE;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Field;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.Pointer;
import org.pitland.layout.ValueField;
import org.pitland.space.Extent;
import org.pitland.volume.entry.Attributes;

/** The two kinds of slot in a directory: the entry of a file, and before it the parts of its long name. */
final class DirectoryEntry {
    static final int SIZE = 32;

    /** The first byte of a slot that is free. */
    static final int DELETED = 0xE5;

    static final int READ_ONLY = 0x01;
    static final int HIDDEN = 0x02;
    static final int LABEL = 0x08;
    static final int FOLDER = 0x10;
    static final int ARCHIVE = 0x20;
    static final int LONG_NAME = 0x0F;

    /** Marks the part of a long name that is stored first, which is the name's end. */
    static final int LAST_PART = 0x40;

    static final int PART_LENGTH = 13;

    private static final Codec<Instant> TIME = new FatTime();

    static final Layout LAYOUT = new Layout("Directory Entry", "FAT 6");
    static final ValueField<String> NAME = LAYOUT.value(0, 11, "Short Name", ".1", BootSector.TEXT);
    static final NumberField FLAGS =
            LAYOUT.u8(11, "Attributes", ".2").flags("read-only", "hidden", "system", "label", "folder", "archive");
    static final NumberField CASE = LAYOUT.u8(12, "Case", "")
            .meaning(bits -> NumberField.flagNames(bits >> 3, "lower-case name", "lower-case extension"));
    static final NumberField CREATED_HUNDREDTHS = LAYOUT.u8(13, "Creation Hundredths", ".3");
    static final ValueField<Instant> CREATED = LAYOUT.value(14, 4, "Creation Time", ".3", TIME);
    static final ValueField<Instant> ACCESSED = LAYOUT.value(18, 2, "Access Date", ".3", TIME);
    static final NumberField CLUSTER_HIGH = LAYOUT.u16(20, "First Cluster (high)", "");
    static final ValueField<Instant> MODIFIED = LAYOUT.value(22, 4, "Modification Time", ".3", TIME);
    static final NumberField CLUSTER_LOW =
            LAYOUT.u16(26, "First Cluster (low)", "").pointsInto(Pointer.OWN);
    static final NumberField LENGTH = LAYOUT.u32(28, "File Size", "");

    static final Layout PART = new Layout("Long Name Entry", "FAT 7");
    static final NumberField ORDINAL = PART.u8(0, "Ordinal", ".1");
    static final ValueField<String> TEXT_1 = PART.value(1, 10, "Name 1", "", Codec.padded(UTF_16LE, '\0'));
    static final NumberField PART_FLAGS = PART.u8(11, "Attributes", "");
    static final Field PART_TYPE = PART.reserved(12, 1);
    static final NumberField CHECKSUM = PART.u8(13, "Checksum of the Short Name", ".2");
    static final ValueField<String> TEXT_2 = PART.value(14, 12, "Name 2", "", Codec.padded(UTF_16LE, '\0'));
    static final Field PART_CLUSTER = PART.reserved(26, 2);
    static final ValueField<String> TEXT_3 = PART.value(28, 4, "Name 3", "", Codec.padded(UTF_16LE, '\0'));

    private DirectoryEntry() {}

    static Bytes create(int flags, long cluster, Attributes attributes) {
        Bytes entry = Bytes.zeroed(SIZE);
        FLAGS.set(entry, flags);
        CREATED.set(entry, attributes.modified());
        setCluster(entry, cluster);
        setAttributes(entry, attributes);
        return entry;
    }

    static boolean has(Bytes entry, int flag) {
        return (FLAGS.get(entry) & flag) != 0;
    }

    static boolean isPart(Bytes slot) {
        return (FLAGS.get(slot) & 0x3F) == LONG_NAME;
    }

    /** Only FAT32 has the high half. */
    static long clusterOf(Bytes entry, int bits) {
        return CLUSTER_LOW.get(entry) | (bits == 32 ? CLUSTER_HIGH.get(entry) << Short.SIZE : 0);
    }

    static void setCluster(Bytes entry, long cluster) {
        CLUSTER_LOW.set(entry, cluster & CLUSTER_LOW.maximum());
        CLUSTER_HIGH.set(entry, cluster >> Short.SIZE);
    }

    static Attributes attributesOf(Bytes entry) {
        int mode = has(entry, FOLDER) ? 0755 : has(entry, READ_ONLY) ? 0444 : 0644;
        return Attributes.of(mode, MODIFIED.get(entry))
                .withTimes(MODIFIED.get(entry), ACCESSED.get(entry))
                .withHidden(has(entry, HIDDEN));
    }

    /** Of a mode, FAT records only whether a file may be written. It has no owners. */
    static void setAttributes(Bytes entry, Attributes attributes) {
        boolean readOnly = has(entry, FOLDER) ? has(entry, READ_ONLY) : (attributes.mode() & 0222) == 0;
        FLAGS.set(
                entry,
                (FLAGS.get(entry) & ~(READ_ONLY | HIDDEN))
                        | (readOnly ? READ_ONLY : 0)
                        | (attributes.hidden() ? HIDDEN : 0));
        MODIFIED.set(entry, attributes.modified());
        ACCESSED.set(entry, attributes.accessed());
    }

    static int checksumOf(Bytes entry) {
        int sum = 0;
        for (int i = 0; i < NAME.size(); i++) {
            sum = ((sum << 7 | sum >> 1) + entry.byteAt(i)) & 0xFF;
        }
        return sum;
    }

    /** The three pieces of a part's text. A surrogate pair may span two of them, so they are joined before they are decoded. */
    static List<Bytes> textIn(Bytes part) {
        return List.of(TEXT_1.in(part), TEXT_2.in(part), TEXT_3.in(part));
    }

    /** The slots of a long name, in the order in which they are stored. */
    static List<Bytes> partsOf(String name, Bytes entry) {
        int count = (int) Extent.blocksFor(name.length(), PART_LENGTH);
        Bytes text = Bytes.of((name + "\0" + "\uFFFF".repeat(PART_LENGTH)).getBytes(UTF_16LE));
        List<Bytes> parts = new ArrayList<>();
        for (int ordinal = count; ordinal >= 1; ordinal--) {
            Bytes part = Bytes.zeroed(SIZE);
            ORDINAL.set(part, ordinal | (ordinal == count ? LAST_PART : 0));
            PART_FLAGS.set(part, LONG_NAME);
            CHECKSUM.set(part, checksumOf(entry));
            int at = (ordinal - 1) * PART_LENGTH * Character.BYTES;
            for (Bytes piece : textIn(part)) {
                piece.put(0, text.slice(at, piece.length()));
                at += piece.length();
            }
            parts.add(part);
        }
        return parts;
    }
}
