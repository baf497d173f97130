package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * An image's blocks in memory, each read when it is first needed. The methods return views, so an edit changes the
 * blocks in place, and {@link #flush} then writes those that differ from the device.
 */
public final class Sectors {
    private static final int PAGE_BLOCKS = 64;

    /** No sound image needs a tenth of this much work, but chains that are made to overlap could ask for billions. */
    private static final long MAX_WORK = 4_000_000;

    private final OverlayDevice device;
    private final int count;
    private final Bytes errors;
    private final @Nullable Bytes[] pages;
    private long workDone;

    public Sectors(OverlayDevice device, ImageShape shape) throws IOException {
        this.device = device;
        count = shape.blocks();
        errors = Bytes.of(device.read(offsetOf(count), shape.errorBytes() ? count : 0));
        pages = new Bytes[(int) Extent.blocksFor(count, PAGE_BLOCKS)];
    }

    public static long offsetOf(int block) {
        return (long) block * ChainBlock.SIZE;
    }

    public static int blockAt(long offset) {
        return (int) (offset / ChainBlock.SIZE);
    }

    public static ByteRange rangeOf(int block) {
        return new ByteRange(offsetOf(block), ChainBlock.SIZE);
    }

    /** The ranges of some blocks in the order given, joined where one ends at the start of the next. */
    public static List<ByteRange> rangesOf(List<Integer> blocks) {
        List<ByteRange> ranges = new ArrayList<>();
        blocks.forEach(block -> rangeOf(block).appendTo(ranges));
        return ranges;
    }

    public OverlayDevice device() {
        return device;
    }

    public int count() {
        return count;
    }

    public Bytes block(int block) throws IOException {
        int number = Objects.checkIndex(block, count) / PAGE_BLOCKS;
        Bytes page = pages[number];
        if (page == null) {
            page = storedPage(number);
            pages[number] = page;
        }
        return page.slice(offsetOf(block % PAGE_BLOCKS), ChainBlock.SIZE);
    }

    private Bytes storedPage(int number) throws IOException {
        int first = number * PAGE_BLOCKS;
        return Bytes.of(device.read(offsetOf(first), Math.min(PAGE_BLOCKS, count - first) * ChainBlock.SIZE));
    }

    /** A view from an offset in the image to the end of its block. */
    public Bytes from(long offset) throws IOException {
        return block(blockAt(offset)).from(offset % ChainBlock.SIZE);
    }

    /** A view of the directory entry or partition entry at an offset. Both kinds have the same size. */
    public Bytes entryAt(long offset) throws IOException {
        return from(offset).slice(0, DosEntry.LAYOUT.size());
    }

    /**
     * A block's error byte if the drive could not read the block, and otherwise 0. The bytes 0 and 1 both mean no
     * error.
     */
    public int errorOf(int block) {
        return block < errors.length() && errors.byteAt(block) > 1 ? errors.byteAt(block) : 0;
    }

    /**
     * Counts work that the image's links have caused, where following one link is 1, and fails once there is too much.
     */
    void countWork(int work) throws DamageException {
        workDone += work;
        if (workDone > MAX_WORK) {
            throw new DamageException("the image's chains run into each other too often to be followed");
        }
    }

    public void flush() throws IOException {
        for (int number = 0; number < pages.length; number++) {
            Bytes page = pages[number];
            Bytes stored = page == null ? Bytes.zeroed(0) : storedPage(number);
            for (int at = 0; page != null && at < page.length(); at += ChainBlock.SIZE) {
                Bytes block = page.slice(at, ChainBlock.SIZE);
                if (!block.sameAs(stored.slice(at, ChainBlock.SIZE))) {
                    device.update(offsetOf(number * PAGE_BLOCKS) + at, block.toArray());
                }
            }
        }
    }
}
