package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.layout.Bytes;

/**
 * The blocks of a chain in the order of their links, as far as the links can be followed.
 *
 * @param source the offset in the image of the link to the first block; for a lost chain, the offset of the first block
 * @param stop the last link that was read: the end mark of a whole chain, or else the link that is wrong
 */
public record Chain(long source, List<Integer> blocks, Ending ending, BlockLink stop) {
    /** Why a chain goes no further. */
    public enum Ending {
        PROPER,
        LOOP,
        OUT_OF_RANGE,
        /** The next block evidently belongs to something else. */
        FOREIGN_BLOCK
    }

    /** A test of a block that may need to read the image. */
    @FunctionalInterface
    public interface BlockFilter {
        boolean admits(int block) throws IOException;
    }

    static Chain follow(DosDisk disk, long source) throws IOException {
        return follow(disk, source, BlockLink.read(disk.sectors().from(source)), block -> true);
    }

    /**
     * Follows links from {@code first} until one ends the chain, is wrong, or leads to a block that the filter refuses.
     */
    static Chain follow(DosDisk disk, long source, BlockLink first, BlockFilter filter) throws IOException {
        Set<Integer> blocks = new LinkedHashSet<>();
        BlockLink link = first;
        while (disk.has(link) && !blocks.contains(disk.blockOf(link)) && filter.admits(disk.blockOf(link))) {
            disk.sectors().countWork(1);
            blocks.add(disk.blockOf(link));
            link = BlockLink.read(disk.bytesAt(link));
        }
        Ending ending = link.isEnd() ? Ending.PROPER : Ending.OUT_OF_RANGE;
        if (disk.has(link)) {
            ending = blocks.contains(disk.blockOf(link)) ? Ending.LOOP : Ending.FOREIGN_BLOCK;
        }
        return new Chain(source, List.copyOf(blocks), ending, link);
    }

    /**
     * Finds lost chains: those that lie wholly within some blocks, end properly, and have a first block to which none
     * of those blocks links.
     */
    public static List<Chain> findAmong(DosDisk disk, Collection<Integer> blocks) throws IOException {
        Set<Integer> heads = new LinkedHashSet<>(blocks);
        for (int block : blocks) {
            BlockLink next = BlockLink.read(disk.bytesOf(block));
            if (disk.has(next)) {
                heads.remove(disk.blockOf(next));
            }
        }
        Set<Integer> unclaimed = new HashSet<>(blocks);
        List<Chain> chains = new ArrayList<>();
        for (int head : heads) {
            Chain chain = follow(disk, Sectors.offsetOf(head), disk.linkOf(head), unclaimed::remove);
            // A blank block reads as a last block without data, which is no sign of a file.
            if (chain.isWhole() && chain.stop.sector() > 1) {
                chains.add(chain);
            }
        }
        return chains;
    }

    /** A run of consecutive blocks that starts where the link at {@code source} leads. Their own links are ignored. */
    static Chain run(DosDisk disk, long source, int length) throws IOException {
        BlockLink first = BlockLink.read(disk.sectors().from(source));
        int start = disk.has(first) ? disk.blockOf(first) : disk.end();
        int end = Math.min(disk.end(), start + length);
        disk.sectors().countWork(end - start);
        Ending ending = end - start == length ? Ending.PROPER : Ending.OUT_OF_RANGE;
        return new Chain(source, IntStream.range(start, end).boxed().toList(), ending, first);
    }

    public boolean isWhole() {
        return ending == Ending.PROPER;
    }

    public int size() {
        return blocks.size();
    }

    public int first() {
        return blocks.get(0);
    }

    /** The number of blocks, from the first on, that a filter admits. It is not asked again after it refuses one. */
    public int countAdmitted(BlockFilter filter) throws IOException {
        int count = 0;
        while (count < size() && filter.admits(blocks.get(count))) {
            count++;
        }
        return count;
    }

    /**
     * The offset in the image of the link to the block at an index. The index {@link #size} gives the offset of {@link
     * #stop}.
     */
    public long linkTo(int index) {
        return index == 0 ? source : Sectors.offsetOf(blocks.get(index - 1));
    }

    /** Views of the data in each block. */
    public List<Bytes> data(Sectors sectors) throws IOException {
        List<Bytes> pieces = new ArrayList<>(size());
        for (int block : blocks) {
            pieces.add(ChainBlock.dataOf(sectors.block(block)));
        }
        return pieces;
    }

    /** What is wrong with the chain, in words that follow a subject such as "the directory". */
    public String describeFault(DosDisk disk) {
        String from = blocks.isEmpty() ? "starts at " : "leads from " + disk.nameOf(blocks.get(size() - 1)) + " to ";
        String to = disk.region().prefix() + stop;
        return switch (ending) {
            case PROPER -> "is whole";
            case LOOP -> "loops at " + to + ", to which " + disk.nameOf(blocks.get(size() - 1)) + " leads back";
            case OUT_OF_RANGE -> from + to + ", which is out of range";
            case FOREIGN_BLOCK -> from + to + ", which holds something else";
        };
    }
}
