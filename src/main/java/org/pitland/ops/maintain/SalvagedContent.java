package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.UnreadableException;

/** A damaged file's bytes, with zeros for those that cannot be read. */
final class SalvagedContent implements Content {
    private static final int SECTOR = 512;

    private final Content file;
    private final List<ByteRange> unread = new ArrayList<>();

    SalvagedContent(Content file) {
        this.file = file;
    }

    /** How many bytes have been given as zeros so far. */
    long lost() {
        return ByteRange.totalLength(ByteRange.union(unread));
    }

    @Override
    public long size() {
        return file.size();
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        try {
            file.read(position, target, start, length);
        } catch (UnreadableException e) {
            int split = Math.max(1, length / SECTOR / 2) * SECTOR;
            if (length <= SECTOR) {
                Fill.ZEROS.read(0, target, start, length);
                new ByteRange(position, length).appendTo(unread);
            } else {
                read(position, target, start, split);
                read(position + split, target, start + split, length - split);
            }
        }
    }
}
