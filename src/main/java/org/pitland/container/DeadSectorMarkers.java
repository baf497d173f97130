package org.pitland.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;
import org.pitland.io.LostSectorException;

/**
 * Notices the text with which dvdisaster fills a sector that it could not read. Nothing else in an image announces
 * these markers, so the start of each sector is compared as files are read.
 */
public final class DeadSectorMarkers extends LossyDevice {
    private static final int SECTOR = 2048;
    private static final byte[] MARKER = "dvdisaster dead sector marker".getBytes(StandardCharsets.US_ASCII);
    /** Newer markers give their own sector's number, as text. */
    private static final int NUMBER = 0x160;

    private static final Pattern DIGITS = Pattern.compile("\\d{1,10}(?=\\x00)");

    private volatile boolean sought = true;

    public DeadSectorMarkers(BlockDevice device) {
        super(device);
    }

    /** dvdisaster reads only optical discs, so a volume with smaller blocks than theirs needs no search. */
    public void limitTo(int blockSize) {
        sought = blockSize >= SECTOR;
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        try {
            device.readIntact(position, target, start, length);
        } catch (LostSectorException e) {
            device.read(position, target, start, length);
            noteMarkers(position, ByteBuffer.wrap(target, start, length).slice());
            throw e;
        }
        if (noteMarkers(position, ByteBuffer.wrap(target, start, length).slice())) {
            lost.refuse(new ByteRange(position, length), "dvdisaster marked it as dead");
        }
    }

    /** Looks at each sector that some bytes touch, and returns whether any is a marker. */
    private boolean noteMarkers(long position, ByteBuffer bytes) throws IOException {
        boolean any = false;
        for (int at = (int) -(position % SECTOR); sought && at < bytes.limit(); at += SECTOR) {
            if ((at < 0 || bytes.get(at) == MARKER[0]) && mayBeMarker(bytes, at) && isMarker(position + at)) {
                lost.add(new ByteRange(position + at, SECTOR).intersect(whole()));
                any = true;
            }
        }
        return any;
    }

    private static boolean mayBeMarker(ByteBuffer bytes, int at) {
        int length = Math.min(MARKER.length, bytes.limit() - at);
        return at < 0 || bytes.slice(at, length).equals(ByteBuffer.wrap(MARKER, 0, length));
    }

    /** A marker that gives another sector's number belongs to a dump that the image holds as a file. */
    private boolean isMarker(long position) throws IOException {
        if (position + SECTOR > size() || !Arrays.equals(device.read(position, MARKER.length), MARKER)) {
            return false;
        }
        Matcher number = DIGITS.matcher(new String(device.read(position + NUMBER, 16), StandardCharsets.ISO_8859_1));
        return !number.lookingAt() || Long.parseLong(number.group()) == position / SECTOR;
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        if (!sought) {
            return device.sendTo(position, target, range);
        }
        BlockDevice innermost = device;
        while (innermost instanceof LossyDevice outer) {
            innermost = outer.wrapped();
        }
        return innermost instanceof FileDevice file
                && lostRanges(new ByteRange(position, range.length())).isEmpty()
                && file.sendInspected(position, target, range, (at, bytes) -> !noteMarkers(at, bytes));
    }
}
