package org.pitland.overlay;

import java.util.ArrayList;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.ExtentDevice;
import org.pitland.io.Fill;
import org.pitland.io.Slice;

/** Tells where bytes come from without reading them, by following references through overlays and slices. */
public final class Provenance {
    /** Bytes that come from one place in a source which refers to nothing else, such as a host file or the saved image. */
    public record Run(Content source, long position, long length) {
        /** Whether the bytes were written into an overlay, so that nothing tells where they came from. */
        public boolean isCopied() {
            return source instanceof SpillStore;
        }

        /** Whether two runs start with the same byte of the same source. */
        public boolean startsAs(Run other) {
            return source.equals(other.source) && position == other.position;
        }

        public boolean isAllOf(Content content) {
            return source.equals(content) && position == 0 && length == content.size();
        }

        public Run from(long skipped) {
            return new Run(source, source instanceof Fill ? 0 : position + skipped, length - skipped);
        }
    }

    private final List<Run> runs = new ArrayList<>(1);

    private Provenance() {}

    /** The runs that make up all of some content, in order. */
    public static List<Run> of(Content content) {
        Provenance found = new Provenance();
        found.follow(content, 0, content.size());
        return found.runs;
    }

    private void follow(Content content, long position, long length) {
        if (length <= 0) {
            return;
        }
        if (content instanceof Overlay overlay) {
            followPieces(overlay, position, position + length);
        } else if (content instanceof OverlaySlice slice && slice.origin() + position >= 0) {
            follow(slice.image(), slice.origin() + position, length);
        } else if (content instanceof Slice slice) {
            follow(slice.source(), slice.range().start() + position, length);
        } else if (content instanceof ExtentContent extents) {
            followRanges(extents.source(), ByteRange.slice(extents.ranges(), position, length));
        } else if (content instanceof ExtentDevice extents) {
            followRanges(extents.device(), ByteRange.slice(extents.ranges(), position, length));
        } else {
            add(new Run(content, position, length).from(0));
        }
    }

    private void followRanges(Content content, List<ByteRange> ranges) {
        ranges.forEach(range -> follow(content, range.start(), range.length()));
    }

    private void followPieces(Overlay overlay, long start, long end) {
        long at = start;
        for (Piece piece : overlay.piecesIn(start, end)) {
            long from = Math.max(piece.start(), start);
            follow(overlay.base(), at, from - at);
            at = Math.min(piece.end(), end);
            long filled = Math.max(from, Math.min(at, piece.limit()));
            follow(piece.content(), piece.position() + from - piece.start(), filled - from);
            // The zeros after a short write are part of that write.
            follow(piece.content() instanceof SpillStore ? piece.content() : Fill.ZEROS, 0, at - filled);
        }
        follow(overlay.base(), at, end - at);
    }

    private void add(Run run) {
        Run last = runs.isEmpty() ? null : runs.get(runs.size() - 1);
        if (last != null && last.from(last.length).startsAs(run)) {
            runs.set(runs.size() - 1, new Run(last.source, last.position, last.length + run.length));
        } else {
            runs.add(run);
        }
    }
}
