package org.pitland.io;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/** The bytes of an image. It is addressed in bytes, because the block size is one of the things read from it. */
public interface BlockDevice extends Content {
    /** Writes bytes, growing the device if they pass its end. */
    void write(long position, byte[] source, int start, int length) throws IOException;

    default void write(long position, byte[] source) throws IOException {
        write(position, source, 0, source.length);
    }

    /** Writes only the part of these bytes that differs from what is there. */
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

    /** Fills a range from {@code content}. An overlay keeps only the reference. */
    default void place(ByteRange range, Content content, long from) throws IOException {
        new Transfer(Progress.NONE, "", range.length()).copy(content, from, this, range);
    }

    /** The sorted parts of a range outside which every byte is known to be zero. */
    default List<ByteRange> recordedRanges(ByteRange within) {
        return List.of(within.intersect(whole()));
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

    /** The images that it is made of; none if it is a single one. */
    default List<Segment> segments() {
        return List.of();
    }
}
