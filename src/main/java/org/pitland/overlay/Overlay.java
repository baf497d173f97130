package org.pitland.overlay;

import java.io.Closeable;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.Fill;
import org.pitland.io.ParallelTasks;
import org.pitland.io.Segment;
import org.pitland.io.Slice;
import org.pitland.io.TruncatedException;

/**
 * A copy-on-write view of a device: reads see the base with all writes laid over it, and the base is never written.
 *
 * <p>Each write becomes a {@link Piece}, which says where the bytes of a range come from. Bytes that are written are
 * copied into a {@link SpillStore}. Content that is {@linkplain #place placed} stays a reference, so adding a large
 * file costs no memory and no reading.
 *
 * <p>The writes of one edit make a {@link Layer}. {@link #seal} ends a layer, undo takes the top layer off, and redo
 * puts it back. The store only ever grows, so the pieces of a layer that was taken off, and those of a snapshot, stay
 * valid.
 *
 * <p>A second map holds dependencies: sources whose bytes were copied, as into a file entry that embeds its data. A
 * save must fail if such a source has changed, although no piece refers to it.
 */
public final class Overlay implements OverlayDevice, Closeable {
    private static final long MEMORY_LIMIT = 32L << 20;
    /** A write is stored without its trailing zeros if the rest fits a power of two between these two sizes. */
    private static final int SHORTEST_KEPT = 256;

    private static final int LONGEST_TRIMMED = 1024;

    /** The writes of one edit. Layers are taken off and put back in stack order. */
    public static final class Layer {
        private final List<ByteRange> ranges;
        private final PieceMap.Log bytes;
        private final PieceMap.Log dependencies;
        private final long sizeBefore;
        private final long sizeAfter;

        private Layer(
                List<ByteRange> ranges,
                PieceMap.Log bytes,
                PieceMap.Log dependencies,
                long sizeBefore,
                long sizeAfter) {
            this.ranges = ranges;
            this.bytes = bytes;
            this.dependencies = dependencies;
            this.sizeBefore = sizeBefore;
            this.sizeAfter = sizeAfter;
        }

        /** The ranges that the edit wrote, sorted. */
        public List<ByteRange> ranges() {
            return ranges;
        }

        public boolean isEmpty() {
            return bytes.length() == 0 && sizeBefore == sizeAfter;
        }
    }

    private final BlockDevice base;
    private final SpillStore store;
    private final PieceMap pieces = new PieceMap();
    private final PieceMap dependencies = new PieceMap();
    private final List<ByteRange> written = new ArrayList<>();
    private long size;
    private long sealedSize;
    private boolean shareable = true;

    public Overlay(BlockDevice base) {
        this(base, MEMORY_LIMIT);
    }

    Overlay(BlockDevice base, long memoryLimit) {
        this(base, new SpillStore(memoryLimit));
    }

    private Overlay(BlockDevice base, SpillStore store) {
        this.base = base;
        this.store = store;
        size = base.size();
        sealedSize = size;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public Overlay saved() {
        return new Overlay(base, store);
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        read(base, position, target, start, length);
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        read(base.intact(), position, target, start, length);
    }

    private void read(Content below, long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size);
        long end = position + length;
        long at = position;
        List<Piece> found = pieces.overlapping(position, end);
        for (int i = 0; i < found.size(); i++) {
            Piece piece = found.get(i);
            long from = Math.max(piece.start(), position);
            readBase(below, at, target, start + (int) (at - position), (int) (from - at));
            at = Math.min(piece.end(), end);
            piece.read(from, at, target, start + (int) (from - position));
        }
        readBase(below, at, target, start + (int) (at - position), (int) (end - at));
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        List<ByteRange> lost = base.lostRanges(within);
        return lost.isEmpty() ? lost : ByteRange.subtract(lost, changedRanges(within));
    }

    @Override
    public Optional<Content> mode2Sectors() {
        return base.mode2Sectors();
    }

    private static void readBase(Content base, long position, byte[] target, int start, int length) throws IOException {
        int present = (int) Math.max(0, Math.min(length, base.size() - position));
        if (present > 0) {
            base.read(position, target, start, present);
        }
        Fill.ZEROS.read(0, target, start + present, length - present);
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        // Most blocks are a short descriptor and then zeros, which need not be stored.
        int kept = SHORTEST_KEPT;
        while (kept < length && kept <= LONGEST_TRIMMED && !Fill.isZero(source, start + kept, length - kept)) {
            kept *= 2;
        }
        kept = kept > LONGEST_TRIMMED ? length : Math.min(kept, length);
        put(Piece.of(position, position + length, store, store.append(source, start, kept), position + kept));
    }

    @Override
    public void place(ByteRange range, Content content, long from) {
        shareable &= content.isThreadSafe();
        put(Piece.of(range.start(), range.end(), content, from));
    }

    private void put(Piece piece) {
        if (piece.end() > piece.start()) {
            resize(Math.max(size, piece.end()));
            pieces.put(piece);
            ByteRange.between(piece.start(), piece.end()).appendTo(written);
        }
    }

    @Override
    public boolean isThreadSafe() {
        return shareable && base.isThreadSafe();
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        long end = position + range.length();
        List<Piece> found = pieces.overlapping(position, end);
        if (found.isEmpty()) {
            return end <= size && base.sendTo(position, target, range);
        }
        Piece only = found.get(0);
        return only.start() <= position
                && Math.min(only.end(), only.limit()) >= end
                && only.content().sendTo(only.position() + position - only.start(), target, range);
    }

    @Override
    public void dependOn(long position, Content content) {
        dependencies.put(Piece.of(position, position + 1, content, 0));
    }

    @Override
    public Content putAside(byte[] bytes) throws IOException {
        return new Slice(store, new ByteRange(store.append(bytes, 0, bytes.length), bytes.length));
    }

    @Override
    public void discard(ByteRange range) {
        pieces.remove(range.start(), range.end());
        dependencies.remove(range.start(), range.end());
    }

    @Override
    public void resize(long newSize) {
        if (newSize < size) {
            discard(ByteRange.between(newSize, size));
        } else if (size < Math.min(newSize, base.size())) {
            // What was cut off earlier must not show through again.
            pieces.put(Piece.of(size, Math.min(newSize, base.size()), Fill.ZEROS, 0));
        }
        size = newSize;
    }

    @Override
    public boolean isResizable() {
        return base.isResizable();
    }

    /** A copy that later writes do not change. The copy shares this overlay's store, so it must not be closed. */
    @Override
    public Overlay snapshot() {
        Overlay copy = new Overlay(base, store);
        copy.pieces.copyFrom(pieces);
        copy.size = size;
        copy.shareable = shareable;
        return copy;
    }

    /** The sorted parts of a range that have been written since a snapshot was taken. */
    public List<ByteRange> changedSince(Overlay snapshot, ByteRange within) {
        List<ByteRange> same = new ArrayList<>();
        for (Piece piece : pieces.overlapping(within.start(), within.end())) {
            for (Piece old : snapshot.pieces.overlapping(piece.start(), piece.end())) {
                long from = Math.max(old.start(), piece.start());
                long to = Math.min(old.end(), piece.end());
                if (old.part(from, to).equals(piece.part(from, to))) {
                    ByteRange.between(from, to).appendTo(same);
                }
            }
        }
        return ByteRange.subtract(changedRanges(within), same);
    }

    /** Ends the current layer, which holds all writes since the previous layer ended. */
    public Layer seal() {
        Layer layer = new Layer(ByteRange.union(written), pieces.takeLog(), dependencies.takeLog(), sealedSize, size);
        sealedSize = size;
        written.clear();
        return layer;
    }

    /** A point within the current layer, to which {@link #revertTo} can go back. */
    public record Mark(int bytes, int dependencies, long size) {}

    public Mark mark() {
        return new Mark(pieces.mark(), dependencies.mark(), size);
    }

    /** Takes back the writes since a mark. */
    public void revertTo(Mark mark) {
        pieces.revertTo(mark.bytes);
        dependencies.revertTo(mark.dependencies);
        size = mark.size;
    }

    public void takeOff(Layer layer) {
        pieces.revert(layer.bytes);
        dependencies.revert(layer.dependencies);
        size = layer.sizeBefore;
        sealedSize = size;
    }

    public void putBack(Layer layer) {
        pieces.replay(layer.bytes);
        dependencies.replay(layer.dependencies);
        size = layer.sizeAfter;
        sealedSize = size;
    }

    @Override
    public List<ByteRange> changedRanges(ByteRange within) {
        List<ByteRange> ranges = new ArrayList<>();
        for (Piece piece : pieces.overlapping(within.start(), within.end())) {
            ByteRange.between(piece.start(), piece.end()).intersect(within).appendTo(ranges);
        }
        return ranges;
    }

    @Override
    public List<ByteRange> recordedRanges(ByteRange within) {
        List<ByteRange> ranges = changedRanges(within);
        ranges.addAll(base.recordedRanges(within));
        return ByteRange.union(ranges);
    }

    /** Fails if any content that this overlay refers to, or copied from, has changed. */
    @Override
    public void verifyUnchanged() throws IOException {
        verifyUnchanged(whole());
    }

    @Override
    public void verifyUnchanged(ByteRange within) throws IOException {
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (PieceMap map : List.of(pieces, dependencies)) {
                for (List<Piece> page : map.pages()) {
                    tasks.submit(() -> {
                        for (Piece piece : page) {
                            if (piece.start() < within.end() && piece.end() > within.start()) {
                                verifySource(piece);
                            }
                        }
                    });
                }
            }
            tasks.await();
        }
    }

    /**
     * Of a snapshot only the part that is used counts. Snapshots refer to earlier ones, often several times, so verifying
     * each whole would take exponential time.
     */
    private static void verifySource(Piece piece) throws IOException {
        if (!(piece.content() instanceof Overlay source)) {
            piece.content().verifyUnchanged();
            return;
        }
        long end = piece.position() + piece.end() - piece.start();
        for (PieceMap map : List.of(source.pieces, source.dependencies)) {
            for (Piece inner : map.overlapping(piece.position(), end)) {
                verifySource(inner.part(Math.max(inner.start(), piece.position()), Math.min(inner.end(), end)));
            }
        }
    }

    @Override
    public void close() throws IOException {
        store.close();
    }

    @Override
    public List<Segment> segments() {
        return base.segments();
    }

    List<Piece> piecesIn(long start, long end) {
        return pieces.overlapping(start, end);
    }

    BlockDevice base() {
        return base;
    }
}
