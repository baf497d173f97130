package org.pitland.container;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.pitland.container.ImageSource.Note;
import org.pitland.host.HostException;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.FileDevice;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.io.UnreadableException;
import org.pitland.text.Sizes;
import org.pitland.text.Text;

/**
 * An image that was compressed as one stream, with gzip or xz. Such a stream cannot be entered in the middle, so it is
 * unpacked into a sparse temporary file, which goes when the image is closed.
 *
 * @param limit the most bytes that are unpacked
 */
public record Compressed(long limit) implements ContainerFormat {
    public static final long LIMIT = 64L << 30;

    private static final String GZIP = "1f8b08";
    private static final String XZ = "fd377a585a00";
    private static final int PIECE = 1 << 16;

    @Override
    public List<ImageSource> open(ImageSource source, Progress progress) throws IOException {
        boolean gzip = Signatures.starts(source.bytes(), GZIP);
        if (!gzip && !Signatures.starts(source.bytes(), XZ)) {
            return List.of();
        }
        String method = gzip ? "gzip" : "xz";
        Unpacked unpacked = new Unpacked(FileDevice.createTemporary());
        Note description = Note.container("the image is compressed with " + method);
        try {
            InputStream packed = new Packed(source.bytes(), progress);
            try (InputStream stream = gzip ? new GZIPInputStream(packed, PIECE) : XzStreams.open(packed)) {
                unpack(stream, unpacked);
            } catch (EOFException cut) {
                if (unpacked.size() == 0) {
                    throw new DamageException("its " + method + " stream is cut short; get a complete copy");
                }
                Note warning = Note.incomplete(
                        "the " + method + " stream is cut short after " + Sizes.rounded(unpacked.size()));
                return List.of(DecodedSource.ofFile(List.of(source), unpacked, warning, description));
            } catch (ZipException e) {
                throw new DamageException("its gzip stream is damaged: " + Text.of(e));
            } catch (NoClassDefFoundError absent) {
                throw new UnreadableException("it is compressed with xz; unpack it, or add the library org.tukaani:xz");
            }
            return List.of(DecodedSource.ofFile(List.of(source), unpacked, description));
        } catch (IOException | RuntimeException e) {
            unpacked.close();
            throw e;
        }
    }

    private void unpack(InputStream stream, Unpacked target) throws IOException {
        byte[] piece = new byte[PIECE];
        for (int length; (length = stream.readNBytes(piece, 0, PIECE)) > 0; ) {
            if (target.size() + length > limit) {
                throw new UnreadableException(
                        "it unpacks to more than " + Sizes.rounded(limit) + ", which is the limit; unpack it first");
            }
            try {
                target.append(piece, length);
            } catch (IOException e) {
                throw new HostException(
                        "the image cannot be unpacked in " + System.getProperty("java.io.tmpdir") + ": " + Text.of(e),
                        e);
            }
        }
    }

    /** The compressed bytes. Their share that has been read is the progress. */
    private static final class Packed extends InputStream {
        private final Content file;
        private final Progress progress;
        private long position;

        Packed(Content file, Progress progress) {
            this.file = file;
            this.progress = progress;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] target, int start, int length) throws IOException {
            progress.update("Unpacking", position, file.size());
            int part = Math.min(length, available());
            file.read(position, target, start, part);
            position += part;
            return part == 0 && length > 0 ? -1 : part;
        }

        /** gzip's reader goes on to a further member only if this says that bytes are left. */
        @Override
        public int available() {
            return (int) Math.min(Integer.MAX_VALUE, file.size() - position);
        }
    }

    /** The temporary file, and the ranges of it that are not holes. */
    private static final class Unpacked implements ReadOnlyDevice, Closeable {
        private final FileDevice file;
        private final List<ByteRange> recorded = new ArrayList<>();
        private long size;

        Unpacked(FileDevice file) {
            this.file = file;
        }

        void append(byte[] bytes, int length) throws IOException {
            if (!Fill.isZero(bytes, 0, length)) {
                file.write(size, bytes, 0, length);
                new ByteRange(size, length).appendTo(recorded);
            }
            size += length;
        }

        @Override
        public long size() {
            return size;
        }

        @Override
        public void read(long position, byte[] target, int start, int length) throws IOException {
            TruncatedException.check(position, length, size);
            int stored = (int)
                    file.whole().intersect(new ByteRange(position, length)).length();
            if (stored > 0) {
                file.read(position, target, start, stored);
            }
            Fill.ZEROS.read(0, target, start + stored, length - stored);
        }

        @Override
        public List<ByteRange> recordedRanges(ByteRange within) {
            return ByteRange.common(ByteRange.overlapping(recorded, within), List.of(within));
        }

        @Override
        public boolean isThreadSafe() {
            return true;
        }

        @Override
        public void close() throws IOException {
            file.close();
        }
    }
}
