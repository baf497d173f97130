package org.pitland.layout;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.pitland.io.Content;
import org.pitland.io.Fill;

/**
 * A view of a part of a byte array, with access to little-endian numbers. Views are not copies: a write through one
 * view changes the array, and so every other view of the same bytes.
 */
public final class Bytes {
    private final byte[] array;
    private final int start;
    private final int length;

    private Bytes(byte[] array, int start, int length) {
        this.array = array;
        this.start = start;
        this.length = length;
    }

    public static Bytes of(byte[] array) {
        return new Bytes(array, 0, array.length);
    }

    public static Bytes zeroed(int length) {
        return of(new byte[length]);
    }

    /** Reads exactly {@code length} bytes into a new array. */
    public static Bytes read(Content source, long position, int length) throws IOException {
        return of(source.read(position, length));
    }

    /** Reads {@code length} bytes into a new array, or fewer where the source ends sooner. */
    public static Bytes readAtMost(Content source, long position, long length) throws IOException {
        long start = Math.min(position, source.size());
        return read(source, start, (int) Math.min(length, source.size() - start));
    }

    /** The whole array that this view lies in, not a copy. */
    public byte[] array() {
        return array;
    }

    /** Where this view begins in its array. */
    public int start() {
        return start;
    }

    public int length() {
        return length;
    }

    /**
     * A view of a part of these bytes. Offsets and lengths often come from images, so a part that would pass the end is
     * cut short instead of refused.
     */
    public Bytes slice(long offset, long count) {
        int from = (int) Math.min(offset, length);
        return new Bytes(array, start + from, (int) Math.min(count, length - from));
    }

    /** A view of the bytes from an offset to the end. */
    public Bytes from(long offset) {
        return slice(offset, length);
    }

    public int byteAt(int offset) {
        return array[start + Objects.checkIndex(offset, length)] & 0xFF;
    }

    /** Reads an unsigned number of 1 to 8 bytes. Bytes past the view's end count as zero. */
    public long number(int offset, int size) {
        int at = start + offset;
        // The loop takes twice as long over the sizes that most fields have.
        if (size <= length - offset) {
            if (size == Byte.BYTES) {
                return array[at] & 0xFF;
            }
            if (size == Short.BYTES) {
                return (array[at] & 0xFF) | (array[at + 1] & 0xFF) << 8;
            }
            if (size == Integer.BYTES) {
                return (array[at] & 0xFF)
                        | (array[at + 1] & 0xFF) << 8
                        | (array[at + 2] & 0xFF) << 16
                        | (array[at + 3] & 0xFFL) << 24;
            }
        }
        long value = 0;
        for (int i = Math.min(size, length - offset) - 1; i >= 0; i--) {
            value = value << 8 | (array[at + i] & 0xFF);
        }
        return value;
    }

    public void putNumber(int offset, int size, long value) {
        Objects.checkFromIndexSize(offset, size, length);
        for (int i = 0; i < size; i++) {
            array[start + offset + i] = (byte) (value >>> (8 * i));
        }
    }

    public void put(int offset, Bytes source) {
        Objects.checkFromIndexSize(offset, source.length, length);
        System.arraycopy(source.array, source.start, array, start + offset, source.length);
    }

    public void clear() {
        Fill.ZEROS.read(0, array, start, length);
    }

    public boolean isZero() {
        return Fill.isZero(array, start, length);
    }

    public boolean sameAs(Bytes other) {
        return Arrays.equals(array, start, start + length, other.array, other.start, other.start + other.length);
    }

    /** A copy of just the bytes in this view. */
    public byte[] toArray() {
        return Arrays.copyOfRange(array, start, start + length);
    }

    public Bytes copy() {
        return of(toArray());
    }

    public String text(Charset charset) {
        if (charset.equals(StandardCharsets.UTF_16BE) && length % 2 == 0) {
            // The JDK makes a decoder for each call, which takes far longer than a name does. Only surrogates need one.
            char[] units = new char[length / 2];
            int count = 0;
            for (int at = start; count < units.length && (array[at] & 0xFF) < 0xD8; at += 2) {
                units[count++] = (char) (array[at] << 8 | (array[at + 1] & 0xFF));
            }
            if (count == units.length) {
                return new String(units);
            }
        }
        return new String(array, start, length, charset);
    }

    /** Copies the parts, one after another, into a new array. */
    public static Bytes joining(List<Bytes> parts) {
        Bytes whole = zeroed(totalLength(parts));
        int at = 0;
        for (Bytes part : parts) {
            whole.put(at, part);
            at += part.length;
        }
        return whole;
    }

    public static int totalLength(Collection<Bytes> parts) {
        int total = 0;
        for (Bytes part : parts) {
            total += part.length;
        }
        return total;
    }
}
