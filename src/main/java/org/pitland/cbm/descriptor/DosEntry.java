package org.pitland.cbm.descriptor;

import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * The layout of a directory entry. A directory block holds eight entries of 30 bytes, each after a gap of two bytes.
 * The first gap holds the block's link, and the others are unused.
 */
public final class DosEntry {
    public static final int CLOSED = 0x80;
    public static final int LOCKED = 0x40;
    public static final int TYPE_BITS = 0x0F;
    public static final int VLIR = 1;

    public static final Layout LAYOUT = new Layout("Directory Entry", "CBM DOS");
    public static final NumberField TYPE = LAYOUT.u8(0, "File Type", "").meaning(DosEntry::describeType);
    public static final GroupField START = LAYOUT.group(1, "First Block", "", BlockLink.LAYOUT);
    public static final ValueField<String> NAME = LAYOUT.value(3, 16, "File Name", "", Petscii.FIELD);
    public static final GroupField SIDE = LAYOUT.group(19, "Side Sector or GEOS Info Block", "", BlockLink.LAYOUT);
    public static final NumberField RECORD = LAYOUT.u8(21, "Record Length or GEOS Structure", "");
    public static final NumberField GEOS_TYPE =
            LAYOUT.u8(22, "GEOS File Type", "").meaning(Geos::typeName);
    public static final ValueField<Instant> TIME = LAYOUT.value(23, 5, "Time", "", DosTime.CODEC);
    public static final NumberField BLOCKS = LAYOUT.u16(28, "Blocks", "");

    /** The layout of a directory block apart from its entries. */
    public static final Layout BLOCK = new Layout("Directory Block", "CBM DOS");

    private static final int STRIDE = BlockLink.LAYOUT.size() + LAYOUT.size();

    static {
        BLOCK.group(0, "Next Block", "", BlockLink.LAYOUT);
    }

    private DosEntry() {}

    /** Whether an entry was never used or is scratched. An entry of a partition table marks this in the same way. */
    public static boolean isFree(Bytes entry) {
        return TYPE.get(entry) == 0;
    }

    public static DosType typeOf(Bytes entry) {
        return DosType.of(TYPE.getInt(entry) & TYPE_BITS);
    }

    private static String describeType(long type) {
        String flags = ((type & LOCKED) != 0 ? ", locked" : "") + ((type & CLOSED) == 0 ? ", not closed" : "");
        return type == 0 ? "scratched, or never used" : DosType.of((int) type & TYPE_BITS) + flags;
    }

    /** Fills in the type, the first block and the size of a closed file. The caller sets the name. */
    public static void initialize(Bytes entry, DosType type, BlockLink start, int blocks) {
        TYPE.set(entry, CLOSED | type.code());
        start.write(START.in(entry));
        BLOCKS.set(entry, blocks);
    }

    /** The offsets in the image of a directory block's entries. */
    public static List<Long> offsetsIn(int block) {
        return IntStream.range(0, ChainBlock.SIZE / STRIDE)
                .mapToObj(index -> (long) block * ChainBlock.SIZE + (long) index * STRIDE + BlockLink.LAYOUT.size())
                .toList();
    }

    /**
     * Whether the gaps between the entries are zero, as in a directory block and seldom in data. Two gaps may differ.
     */
    public static boolean couldBeDirectoryBlock(Bytes block) {
        int usedGaps = 0;
        for (int gap = STRIDE; gap < ChainBlock.SIZE; gap += STRIDE) {
            usedGaps += block.number(gap, BlockLink.LAYOUT.size()) == 0 ? 0 : 1;
        }
        return usedGaps <= 2;
    }

    /** Whether a block looks like a directory block, and holds the entry of at least one closed file with data. */
    public static boolean holdsFileEntries(Bytes block) {
        return couldBeDirectoryBlock(block)
                && offsetsIn(0).stream()
                        .map(offset -> block.slice(offset, LAYOUT.size()))
                        .anyMatch(entry -> (TYPE.get(entry) & CLOSED) != 0
                                && typeOf(entry) != DosType.UNK
                                && !BlockLink.read(START.in(entry)).isEnd());
    }
}
