package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.layout.Bytes;

/**
 * Blocks in the order of their links, as far as they can be followed.
 *
 * @param source where the link to the first block is in the image
 * @param stop the link at which it ends, rightly or not
 */
public record Chain(long source, List<Integer> blocks, Ending ending, BlockLink stop) {
    /** Why a chain goes no further. */
    public enum Ending {
        PROPER,
        LOOP,
        OUT_OF_RANGE,
        /** The next block cannot be a part of it. */
        FOREIGN_BLOCK
    }

    /** Says whether a chain may go on to a block. */
    @FunctionalInterface
    interface BlockFilter {
        boolean admits(int block) throws IOException;
    }

    static Chain follow(DosDisk disk, long source) throws IOException {
        return follow(disk, source, BlockLink.read(disk.sectors().from(source)), block -> true);
    }

    static Chain follow(DosDisk disk, long source, BlockLink first, BlockFilter gate) throws IOException {
        Set<Integer> blocks = new LinkedHashSet<>();
        BlockLink link = first;
        while (disk.has(link) && !blocks.contains(disk.blockOf(link)) && gate.admits(disk.blockOf(link))) {
            disk.sectors().countWork(1);
            blocks.add(disk.blockOf(link));
            link = BlockLink.read(disk.sectors().block(disk.blockOf(link)));
        }
        Ending ending = link.isEnd()
                ? Ending.PROPER
                : !disk.has(link)
                        ? Ending.OUT_OF_RANGE
                        : blocks.contains(disk.blockOf(link)) ? Ending.LOOP : Ending.FOREIGN_BLOCK;
        return new Chain(source, List.copyOf(blocks), ending, link);
    }

    /** So many blocks that follow each other, whatever they hold. */
    static Chain run(DosDisk disk, long source, int length) throws IOException {
        BlockLink first = BlockLink.read(disk.sectors().from(source));
        int start = disk.has(first) ? disk.blockOf(first) : disk.end();
        int end = Math.min(disk.end(), start + length);
        disk.sectors().countWork(end - start);
        return new Chain(
                source,
                IntStream.range(start, end).boxed().toList(),
                end - start == length ? Ending.PROPER : Ending.OUT_OF_RANGE,
                first);
    }

    public boolean isWhole() {
        return ending == Ending.PROPER;
    }

    public int size() {
        return blocks.size();
    }

    /** Where the link to the block at an index is in the image; the index after the last gives {@link #stop}. */
    public long linkTo(int index) {
        return index == 0 ? source : Sectors.offsetOf(blocks.get(index - 1));
    }

    /** What each block holds. */
    public List<Bytes> data(Sectors sectors) throws IOException {
        List<Bytes> pieces = new ArrayList<>(size());
        for (int block : blocks) {
            pieces.add(ChainBlock.dataOf(sectors.block(block)));
        }
        return pieces;
    }

    /** What is wrong with it, to follow the words for whose it is. */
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
