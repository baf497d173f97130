package org.pitland.cbm.descriptor;

import java.util.ArrayList;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.space.Extent;

/**
 * The layouts of a relative file's index. Each side sector lists up to 120 data blocks, and side sectors come in groups
 * of six. On drives that allow more than one group, a super side sector lists the first side sector of each group.
 */
public final class SideSector {
    public static final int LINKS = 120;
    static final int IN_GROUP = 6;
    public static final int MOST_WITHOUT_SUPER = LINKS * IN_GROUP;
    public static final int LONGEST_RECORD = 254;

    public static final Layout LAYOUT = new Layout("Side Sector", "CBM DOS");
    private static final GroupField NEXT = LAYOUT.group(0, "Next Side Sector", "", BlockLink.LAYOUT);
    private static final NumberField NUMBER = LAYOUT.u8(2, "Number in Its Group", "");
    public static final NumberField RECORD_LENGTH = LAYOUT.u8(3, "Record Length", "");
    private static final TailField GROUP = table(LAYOUT, "Side Sectors of the Group", IN_GROUP);
    private static final TailField DATA = table(LAYOUT, "Data Blocks", LINKS);

    public static final Layout SUPER = new Layout("Super Side Sector", "CBM DOS");
    private static final GroupField FIRST = SUPER.group(0, "First Side Sector", "", BlockLink.LAYOUT);
    private static final NumberField MARK = SUPER.u8(2, "Mark", "");
    private static final TailField GROUPS = table(SUPER, "Groups", 126);
    private static final int SUPER_MARK = 0xFE;

    private SideSector() {}

    private static TailField table(Layout layout, String name, int links) {
        return layout.tail(name, "", block -> (long) links * BlockLink.LAYOUT.size())
                .holding(BlockLink.LAYOUT);
    }

    public static boolean isSuper(Bytes block) {
        return MARK.get(block) == SUPER_MARK;
    }

    public static boolean isRecordLength(int length) {
        return length >= 1 && length <= LONGEST_RECORD;
    }

    /** Whether a block lists its own address among the side sectors of its group, as every side sector does. */
    public static boolean listsItself(Bytes block, BlockLink self) {
        return NUMBER.get(block) < IN_GROUP
                && BlockLink.read(GROUP.elementsIn(block).get(NUMBER.getInt(block)))
                        .equals(self);
    }

    /** The number of blocks in the index of a file with so many data blocks. */
    public static int countFor(int dataBlocks, boolean withSuper) {
        return (int) Extent.blocksFor(dataBlocks, LINKS) + (withSuper ? 1 : 0);
    }

    /**
     * Builds the bytes of each block of an index.
     *
     * @param indexBlocks where the index lies, starting with the super side sector if there is one
     * @param data where the file's data lies
     */
    public static List<Bytes> buildIndex(
            List<BlockLink> indexBlocks, boolean withSuper, List<BlockLink> data, int recordLength) {
        List<BlockLink> sides = indexBlocks.subList(withSuper ? 1 : 0, indexBlocks.size());
        List<Bytes> blocks = new ArrayList<>();
        if (withSuper) {
            Bytes block = Bytes.zeroed(ChainBlock.SIZE);
            sides.get(0).write(FIRST.in(block));
            MARK.set(block, SUPER_MARK);
            for (int i = 0; i < sides.size(); i += IN_GROUP) {
                sides.get(i).write(GROUPS.in(block).from((long) i / IN_GROUP * BlockLink.LAYOUT.size()));
            }
            blocks.add(block);
        }
        for (int i = 0; i < sides.size(); i++) {
            Bytes block = Bytes.zeroed(ChainBlock.SIZE);
            List<BlockLink> listed = part(data, i * LINKS, LINKS);
            int end = DATA.offsetIn(block) + listed.size() * BlockLink.LAYOUT.size();
            BlockLink next = i + 1 < sides.size() ? sides.get(i + 1) : new BlockLink(0, end - 1);
            next.write(NEXT.in(block));
            NUMBER.set(block, i % IN_GROUP);
            RECORD_LENGTH.set(block, recordLength);
            fill(GROUP.in(block), part(sides, i - i % IN_GROUP, IN_GROUP));
            fill(DATA.in(block), listed);
            blocks.add(block);
        }
        return blocks;
    }

    private static List<BlockLink> part(List<BlockLink> links, int from, int maxCount) {
        return links.subList(from, Math.min(links.size(), from + maxCount));
    }

    private static void fill(Bytes table, List<BlockLink> links) {
        for (int i = 0; i < links.size(); i++) {
            links.get(i).write(table.from((long) i * BlockLink.LAYOUT.size()));
        }
    }
}
