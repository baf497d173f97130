package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.drive.ImageShape;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * An image's blocks in memory, read when first needed. They are changed in place, and {@link #flush} writes what then
 * differs from the device.
 */
public final class Sectors {
    private static final int PAGE_BLOCKS = 64;

    /** No sound image needs a tenth of this, while chains that overlap on purpose could ask for billions. */
    private static final long MOST_STEPS = 4_000_000;

    private final OverlayDevice device;
    private final int count;
    private final Bytes errors;
    private final @Nullable Bytes[] pages;
    private long steps;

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

    /** In the order given, joined where they touch. */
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

    /** From a byte of the image to the end of its block. */
    public Bytes from(long offset) throws IOException {
        return block(blockAt(offset)).from(offset % ChainBlock.SIZE);
    }

    /** The error byte of a block that the drive could not read, or else 0. */
    public int errorOf(int block) {
        return block < errors.length() && errors.byteAt(block) > 1 ? errors.byteAt(block) : 0;
    }

    /** Counts work that links from the image have asked for, and fails when it is out of all proportion. */
    void countWork(int work) throws DamageException {
        steps += work;
        if (steps > MOST_STEPS) {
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
