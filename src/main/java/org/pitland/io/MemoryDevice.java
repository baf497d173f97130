package org.pitland.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** A device in memory. Pages that were never written take no room. */
public final class MemoryDevice implements BlockDevice {
    private static final int PAGE_BITS = 16;
    private static final int PAGE = 1 << PAGE_BITS;

    private final Map<Long, byte[]> pages = new HashMap<>();
    private final List<Segment> segments;
    private long size;

    public MemoryDevice(long size) {
        this(size, List.of());
    }

    public MemoryDevice(long size, List<Segment> segments) {
        this.size = size;
        this.segments = segments;
    }

    @Override
    public List<Segment> segments() {
        return segments;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size);
        for (int done = 0; done < length; ) {
            int within = (int) (position + done) & (PAGE - 1);
            int part = Math.min(PAGE - within, length - done);
            byte[] page = pages.get((position + done) >> PAGE_BITS);
            if (page == null) {
                Fill.ZEROS.read(0, target, start + done, part);
            } else {
                System.arraycopy(page, within, target, start + done, part);
            }
            done += part;
        }
    }

    @Override
    public void write(long position, byte[] source, int start, int length) {
        for (int done = 0; done < length; ) {
            int within = (int) (position + done) & (PAGE - 1);
            int part = Math.min(PAGE - within, length - done);
            byte[] page = pages.computeIfAbsent((position + done) >> PAGE_BITS, number -> new byte[PAGE]);
            System.arraycopy(source, start + done, page, within, part);
            done += part;
        }
        size = Math.max(size, position + length);
    }

    @Override
    public void resize(long newSize) {
        if (newSize < size) {
            pages.keySet().removeIf(page -> page > newSize / PAGE);
        }
        byte[] last = pages.get(newSize / PAGE);
        if (last != null) {
            Arrays.fill(last, (int) (newSize % PAGE), PAGE, (byte) 0);
        }
        size = newSize;
    }

    @Override
    public List<ByteRange> recordedRanges(ByteRange within) {
        List<ByteRange> ranges = new ArrayList<>();
        ByteRange wanted = within.intersect(whole());
        for (long page : new TreeSet<>(pages.keySet())) {
            new ByteRange(page * PAGE, PAGE).intersect(wanted).appendTo(ranges);
        }
        return ranges;
    }

    @Override
    public boolean isResizable() {
        return true;
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }
}
