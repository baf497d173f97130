package org.pitland.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;

/** A device in memory. Pages that were never written take no room. */
public final class MemoryDevice implements BlockDevice {
    private static final int PAGE = 1 << 16;

    private final NavigableMap<Long, byte[]> pages = new TreeMap<>();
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
            int within = (int) ((position + done) % PAGE);
            int part = Math.min(PAGE - within, length - done);
            byte[] page = pages.get((position + done) / PAGE);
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
            int within = (int) ((position + done) % PAGE);
            int part = Math.min(PAGE - within, length - done);
            byte[] page = pages.computeIfAbsent((position + done) / PAGE, number -> new byte[PAGE]);
            System.arraycopy(source, start + done, page, within, part);
            done += part;
        }
        size = Math.max(size, position + length);
    }

    @Override
    public void resize(long newSize) {
        pages.tailMap(newSize / PAGE, false).clear();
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
        for (long page : pages.keySet()) {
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
