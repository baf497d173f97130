package org.pitland.overlay;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.io.Fill;

/**
 * Says where the bytes of one range of an image come from.
 *
 * @param start the range's first byte in the image
 * @param end the byte after the range
 * @param position the position in {@code content} of the byte at {@code start}
 * @param limit the offset in the image from which the range holds zeros in place of the content
 */
record Piece(long start, long end, Content content, long position, long limit) {
    private static final long NO_LIMIT = Long.MAX_VALUE;

    /** Makes a piece in a normal form, so that pieces which give the same bytes from the same place are equal. */
    static Piece of(long start, long end, Content content, long position, long limit) {
        if (limit <= start) {
            return new Piece(start, end, Fill.ZEROS, 0, NO_LIMIT);
        }
        return new Piece(
                start,
                end,
                content,
                content instanceof Fill ? 0 : position,
                limit >= end || content == Fill.ZEROS ? NO_LIMIT : limit);
    }

    static Piece of(long start, long end, Content content, long position) {
        return of(start, end, content, position, NO_LIMIT);
    }

    Piece part(long from, long to) {
        return of(from, to, content, position + from - start, limit);
    }

    /** This piece and the piece that follows it as a single piece; null if they cannot be joined. */
    @Nullable
    Piece joinedTo(Piece next) {
        if (end != next.start) {
            return null;
        }
        if (next.content == Fill.ZEROS) {
            return of(start, next.end, content, position, Math.min(limit, end));
        }
        return limit == NO_LIMIT
                        && next.content == content
                        && (content instanceof Fill || next.position == position + end - start)
                ? of(start, next.end, content, position, next.limit)
                : null;
    }

    /** Reads the image's bytes from {@code from} to {@code to}, which lie within this piece. */
    void read(long from, long to, byte[] target, int at) throws IOException {
        int filled = (int) Math.max(0, Math.min(to, limit) - from);
        if (filled > 0) {
            content.read(position + from - start, target, at, filled);
        }
        Fill.ZEROS.read(0, target, at + filled, (int) (to - from) - filled);
    }
}
