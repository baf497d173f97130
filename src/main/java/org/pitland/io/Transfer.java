package org.pitland.io;

import java.io.IOException;
import java.util.List;

/** Copies ranges through one buffer, reporting progress and keeping the target sparse. */
public final class Transfer {
    /** Shorter runs of zeros are written like any other bytes. */
    private static final int HOLE = 1 << 16;

    private static final int PROBE = 512;

    private final Progress progress;
    private final String step;
    private final long total;
    private final byte[] buffer;

    private long done;
    private long blankFrom = Long.MAX_VALUE;

    public Transfer(Progress progress, String step, long total) {
        this.progress = progress;
        this.step = step;
        this.total = total;
        buffer = new byte[(int) Math.max(1, Math.min(Content.CHUNK, total))];
    }

    /** Promises that the target holds only zeros from an offset on, so they need not be read to know it. */
    public Transfer blankFrom(long offset) {
        blankFrom = offset;
        return this;
    }

    /** Copies each range to the same place in the target. */
    public void copy(Content source, BlockDevice target, List<ByteRange> ranges) throws IOException {
        for (ByteRange range : ranges) {
            copy(source, range.start(), target, range);
        }
    }

    public void copy(Content source, long from, BlockDevice target, ByteRange range) throws IOException {
        for (long copied = 0; copied < range.length(); copied += buffer.length) {
            progress.update(step, done, total);
            int length = (int) Math.min(buffer.length, range.length() - copied);
            if (!send(source, from + copied, target, new ByteRange(range.start() + copied, length))) {
                source.read(from + copied, buffer, 0, length);
                writeAroundHoles(target, range.start() + copied, length);
            }
            done += length;
        }
        if (target.size() < range.end()) {
            target.resize(range.end());
        }
    }

    /**
     * Lets the operating system copy a whole chunk, which is faster but fills holes. A chunk that starts or ends with
     * zeros may hold a hole, so it is not sent.
     */
    private boolean send(Content source, long from, BlockDevice target, ByteRange range) throws IOException {
        return range.length() == Content.CHUNK
                && target instanceof FileDevice file
                && !startsBlank(source, from)
                && !startsBlank(source, from + range.length() - PROBE)
                && source.sendTo(from, file, range);
    }

    private boolean startsBlank(Content source, long from) throws IOException {
        source.read(from, buffer, 0, PROBE);
        return Fill.isZero(buffer, 0, PROBE);
    }

    private void writeAroundHoles(BlockDevice target, long position, int length) throws IOException {
        int pending = 0;
        for (int at = 0; at + HOLE <= length; at += HOLE) {
            if (Fill.isZero(buffer, at, HOLE) && isZeroAlready(target, position + at)) {
                if (at > pending) {
                    target.write(position + pending, buffer, pending, at - pending);
                }
                pending = at + HOLE;
            }
        }
        if (length > pending) {
            target.write(position + pending, buffer, pending, length - pending);
        }
    }

    private boolean isZeroAlready(BlockDevice target, long position) throws IOException {
        int length = (int) Math.max(0, Math.min(HOLE, target.size() - position));
        if (length == 0 || position >= blankFrom) {
            return true;
        }
        return target.isBlank(new ByteRange(position, length));
    }
}
