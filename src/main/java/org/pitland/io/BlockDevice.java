package org.pitland.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * Bytes that can be read and written at any position. A device is addressed in bytes and not in blocks, because the
 * block size is one of the things that are read from it.
 */
public interface BlockDevice extends Content {
    /** Writes bytes, growing the device if they pass its end. */
    void write(long position, byte[] source, int start, int length) throws IOException;

    default void write(long position, byte[] source) throws IOException {
        write(position, source, 0, source.length);
    }

    /**
     * Writes only the part of {@code source} that differs from what is there, so that unchanged bytes do not count as
     * edited.
     */
    default void update(long position, byte[] source) throws IOException {
        byte[] present = position + source.length <= size() ? read(position, source.length) : new byte[0];
        int first = Arrays.mismatch(present, source);
        int end = source.length;
        while (first >= 0 && end <= present.length && present[end - 1] == source[end - 1]) {
            end--;
        }
        if (first >= 0) {
            write(position + first, source, first, end - first);
        }
    }

    void resize(long size) throws IOException;

    /** As {@link #verifyUnchanged()}, but a device may look only at what a range of it comes from. */
    default void verifyUnchanged(ByteRange within) throws IOException {
        verifyUnchanged();
    }

    /** False for a device or a partition, whose size is not Pitland's to change. */
    boolean isResizable();

    /** Returns once everything written so far would survive a power cut. */
    default void sync() throws IOException {}

    /**
     * Fills a range with the bytes of {@code content} from {@code from} on. An overlay keeps only a reference to the
     * content.
     */
    default void place(ByteRange range, Content content, long from) throws IOException {
        new Transfer(Progress.NONE, "", range.length()).copy(content, from, this, range);
    }

    /** The sorted parts of a range outside which every byte is known to be zero. */
    default List<ByteRange> recordedRanges(ByteRange within) {
        return List.of(within.intersect(whole()));
    }

    /**
     * As {@link #read}, but fails with a {@link LostSectorException} where a dump has lost a sector. Files are read in
     * this way. Structures that have checksums and spare copies are read as they are stored.
     */
    default void readIntact(long position, byte[] target, int start, int length) throws IOException {
        read(position, target, start, length);
    }

    /** This device as content that is read with {@link #readIntact}. */
    default Content intact() {
        return new IntactContent(this);
    }

    /**
     * The sorted parts of a range that are known to be lost. This reads nothing: a sector that shows its loss only by
     * its own bytes is known once {@link #readIntact} has met it.
     */
    default List<ByteRange> lostRanges(ByteRange within) {
        return List.of();
    }

    /** Reads sorted ranges through, and returns all their parts that are lost. */
    default List<ByteRange> findLost(List<ByteRange> ranges, Progress progress) throws IOException {
        List<ByteRange> present =
                ranges.stream().flatMap(range -> recordedRanges(range).stream()).toList();
        long total = ByteRange.totalLength(present);
        long done = 0;
        byte[] buffer = new byte[(int) Math.min(CHUNK, total)];
        for (ByteRange range : present) {
            for (long at = range.start(); at < range.end(); at += buffer.length) {
                progress.update("Seeking lost sectors", done, total);
                int length = (int) Math.min(buffer.length, range.end() - at);
                try {
                    readIntact(at, buffer, 0, length);
                } catch (UnreadableException noted) {
                    // The device now knows each lost sector of this chunk.
                }
                done += length;
            }
        }
        return ranges.stream().flatMap(range -> lostRanges(range).stream()).toList();
    }

    /** For a dump of a CD's Mode 2 sectors, those sectors with their subheaders, of 2336 bytes each. */
    default Optional<Content> mode2Sectors() {
        return Optional.empty();
    }

    /** Whether a range has never been written, or has been erased. What lies past the end is blank. */
    default boolean isBlank(ByteRange range) throws IOException {
        for (long at = range.start(); at < Math.min(range.end(), size()); at += CHUNK) {
            int length = (int) Math.min(CHUNK, Math.min(range.end(), size()) - at);
            if (!Fill.isZero(read(at, length), 0, length)) {
                return false;
            }
        }
        return true;
    }

    default void erase(ByteRange range) throws IOException {
        place(range, Fill.ZEROS, 0);
    }

    /** Where the members of a volume set lie on this device; none if it holds a single image. */
    default List<Segment> segments() {
        return List.of();
    }
}
