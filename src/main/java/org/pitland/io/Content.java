package org.pitland.io;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Bytes that can be read at any position: a device, a host file, a file in an image. */
public interface Content {
    /** How much is moved at a time when content is copied. */
    int CHUNK = 1 << 20;

    long size();

    /** Reads exactly {@code length} bytes. */
    void read(long position, byte[] target, int start, int length) throws IOException;

    default byte[] read(long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        read(position, bytes, 0, length);
        return bytes;
    }

    /** Fails if the bytes have changed since this object was made, as when a source file has been edited. */
    default void verifyUnchanged() throws IOException {}

    /** Whether several threads may read at once. */
    default boolean isThreadSafe() {
        return false;
    }

    /**
     * Has the operating system copy bytes from {@code position} straight into a range of a file.
     *
     * @return false if that is not possible, because the bytes do not lie in one piece in a host file; the caller then
     *     copies them itself
     */
    default boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        return false;
    }

    default void writeTo(OutputStream out) throws IOException {
        byte[] buffer = new byte[(int) Math.min(CHUNK, size())];
        for (long done = 0; done < size(); done += buffer.length) {
            int length = (int) Math.min(buffer.length, size() - done);
            read(done, buffer, 0, length);
            out.write(buffer, 0, length);
        }
    }

    /** Whether other content has the same bytes. */
    default boolean sameAs(Content other, Progress progress) throws IOException {
        boolean same = size() == other.size();
        byte[] own = new byte[same ? (int) Math.min(CHUNK, size()) : 0];
        byte[] theirs = new byte[own.length];
        for (long at = 0; same && at < size(); at += own.length) {
            progress.update("Comparing", at, size());
            int length = (int) Math.min(own.length, size() - at);
            read(at, own, 0, length);
            other.read(at, theirs, 0, length);
            same = Arrays.equals(own, 0, length, theirs, 0, length);
        }
        return same;
    }

    static Content of(byte[] bytes) {
        return new Content() {
            @Override
            public long size() {
                return bytes.length;
            }

            @Override
            public void read(long position, byte[] target, int start, int length) {
                System.arraycopy(bytes, (int) position, target, start, length);
            }
        };
    }

    /** The range from the first byte to the last. */
    default ByteRange whole() {
        return new ByteRange(0, size());
    }
}
