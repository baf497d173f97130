package org.pitland.overlay;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.io.Fill;

/** The image's bytes from {@code start} to {@code end}: those of {@code content} from {@code position}, and from {@code limit} on zeros. */
record Piece(long start, long end, Content content, long position, long limit) {
    private static final long NO_LIMIT = Long.MAX_VALUE;

    /** Pieces that hold the same bytes in the same way are equal. */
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

    /** This piece and the next as one, if they can be. */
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
