package org.pitland.cbm.descriptor;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/** A directory entry. A directory's block has eight, each after two bytes, of which the first two are its link. */
public final class DosEntry {
    public static final int CLOSED = 0x80;
    public static final int LOCKED = 0x40;
    public static final int TYPE_BITS = 0x0F;
    public static final int VLIR = 1;

    public static final Layout LAYOUT = new Layout("Directory Entry", "CBM DOS");
    public static final NumberField TYPE = LAYOUT.u8(0, "File Type", "").meaning(DosEntry::typeInWords);
    public static final GroupField START = LAYOUT.group(1, "First Block", "", BlockLink.LAYOUT);
    public static final ValueField<String> NAME = LAYOUT.value(3, 16, "File Name", "", Petscii.FIELD);
    public static final GroupField SIDE = LAYOUT.group(19, "Side Sector or GEOS Info Block", "", BlockLink.LAYOUT);
    public static final NumberField RECORD = LAYOUT.u8(21, "Record Length or GEOS Structure", "");
    public static final NumberField GEOS_TYPE =
            LAYOUT.u8(22, "GEOS File Type", "").values(Geos.typeNames());
    public static final ValueField<Instant> TIME = LAYOUT.value(23, 5, "Time", "", DosTime.CODEC);
    public static final NumberField BLOCKS = LAYOUT.u16(28, "Blocks", "");

    /** What a directory's block has besides entries. */
    public static final Layout BLOCK = new Layout("Directory Block", "CBM DOS");

    private static final int STRIDE = BlockLink.LAYOUT.size() + LAYOUT.size();

    static {
        BLOCK.group(0, "Next Block", "", BlockLink.LAYOUT);
    }

    private DosEntry() {}

    private static String typeInWords(long type) {
        return type == 0
                ? "scratched, or never used"
                : DosType.of((int) type & TYPE_BITS)
                        + ((type & LOCKED) != 0 ? ", locked" : "")
                        + ((type & CLOSED) == 0 ? ", not closed" : "");
    }

    /** Fills in what every entry has but its name. */
    public static void initialize(Bytes entry, DosType type, BlockLink start, int blocks) {
        TYPE.set(entry, CLOSED | type.code());
        start.write(START.in(entry));
        BLOCKS.set(entry, blocks);
    }

    /** Where the entries of a block start in the image. */
    public static List<Long> offsetsIn(int block) {
        return IntStream.range(0, ChainBlock.SIZE / STRIDE)
                .mapToObj(index -> (long) block * ChainBlock.SIZE + (long) index * STRIDE + BlockLink.LAYOUT.size())
                .toList();
    }

    /** Whether a block could be a directory's: there, the bytes between the entries are zero, or nearly all are. */
    public static boolean couldBeDirectoryBlock(Bytes block) {
        return IntStream.range(1, ChainBlock.SIZE / STRIDE)
                        .filter(index -> !block.slice((long) index * STRIDE, BlockLink.LAYOUT.size())
                                .isZero())
                        .count()
                < 3;
    }

    /** Whether a block is evidently a directory's, and names a file. */
    public static boolean holdsFileEntries(Bytes block) {
        return couldBeDirectoryBlock(block)
                && offsetsIn(0).stream()
                        .map(offset -> block.slice(offset, LAYOUT.size()))
                        .anyMatch(entry -> (TYPE.get(entry) & CLOSED) != 0
                                && DosType.of(TYPE.getInt(entry) & TYPE_BITS) != DosType.UNK
                                && !BlockLink.read(START.in(entry)).isEnd());
    }
}
