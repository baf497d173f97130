package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;

/** The unsaved content of a file, as runs of bytes in the {@link TempStore}. Bytes between the runs are zero. */
final class PendingContent implements Content {
    private final TempStore tempStore;

    /** The runs in the store, by their position in the file. No two runs overlap. */
    private final NavigableMap<Long, ByteRange> runs = new TreeMap<>();

    private long size;

    PendingContent(TempStore tempStore) {
        this.tempStore = tempStore;
    }

    /** A copy of other content, without its stretches of zeros. */
    static PendingContent copyOf(Content source, long size, TempStore tempStore) throws IOException {
        PendingContent copy = new PendingContent(tempStore);
        byte[] buffer = new byte[(int) Math.min(CHUNK, size)];
        for (long at = 0; at < size; at += buffer.length) {
            int length = (int) Math.min(buffer.length, size - at);
            source.read(at, buffer, 0, length);
            if (!Fill.isZero(buffer, 0, length)) {
                copy.write(at, buffer, 0, length);
            }
        }
        copy.size = size;
        return copy;
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        for (int done = 0; done < length; ) {
            ByteRange held = heldFrom(position + done);
            int part = (int) Math.min(length - done, held == null ? gapFrom(position + done) : held.length());
            Content source = held == null ? Fill.ZEROS : tempStore.device();
            source.read(held == null ? 0 : held.start(), target, start + done, part);
            done += part;
        }
    }

    void write(long position, byte[] source, int start, int length) throws IOException {
        for (int done = 0; done < length; ) {
            long at = position + done;
            ByteRange held = heldFrom(at);
            ByteRange storage = held != null ? held : tempStore.take(Math.min(length - done, gapFrom(at)));
            int part = (int) Math.min(length - done, storage.length());
            tempStore.device().write(storage.start(), source, start + done, part);
            if (held == null) {
                addRun(at, storage);
            }
            done += part;
            size = Math.max(size, position + done);
        }
    }

    /** The rest of the run that holds a position. */
    private @Nullable ByteRange heldFrom(long position) {
        Map.Entry<Long, ByteRange> run = runs.floorEntry(position);
        if (run == null || position - run.getKey() >= run.getValue().length()) {
            return null;
        }
        return ByteRange.between(
                run.getValue().start() + position - run.getKey(), run.getValue().end());
    }

    private long gapFrom(long position) {
        Long next = runs.higherKey(position);
        return next == null ? Long.MAX_VALUE : next - position;
    }

    private void addRun(long position, ByteRange range) {
        Map.Entry<Long, ByteRange> before = runs.lowerEntry(position);
        if (before != null
                && before.getKey() + before.getValue().length() == position
                && before.getValue().end() == range.start()) {
            runs.put(before.getKey(), ByteRange.between(before.getValue().start(), range.end()));
        } else {
            runs.put(position, range);
        }
    }

    void truncate(long newSize) {
        Map<Long, ByteRange> beyond = runs.tailMap(newSize, true);
        beyond.values().forEach(tempStore::release);
        beyond.clear();
        ByteRange cut = heldFrom(newSize);
        if (cut != null) {
            Map.Entry<Long, ByteRange> last = requireNonNull(runs.lastEntry());
            runs.put(last.getKey(), ByteRange.between(last.getValue().start(), cut.start()));
            tempStore.release(cut);
        }
        size = newSize;
    }
}
