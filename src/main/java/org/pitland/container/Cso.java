package org.pitland.container;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.io.UnreadableException;

/** A CSO image: blocks that are deflated one by one, after an index of where each starts. */
public final class Cso implements ReadOnlyDevice {
    private static final String MAGIC = "4349534f";
    private static final int HEADER = 24;
    private static final int SIZE = 8;
    private static final int BLOCK_SIZE = 16;
    private static final int VERSION = 20;
    private static final int SHIFT = 21;
    private static final int LARGEST_BLOCK = 1 << 20;
    private static final int LARGEST_SHIFT = 16;
    /** In version 1 this bit of an index entry marks a block that is stored as it is; in version 2, one in LZ4. */
    private static final int FLAG = 0x8000_0000;

    private final Content file;
    private final long size;
    private final int blockSize;
    private final int shift;
    private final boolean version2;
    private final LostRanges lost = new LostRanges();

    private Cso(Content file) throws IOException {
        this.file = file;
        ByteBuffer header = numbersAt(0, HEADER);
        size = header.getLong(SIZE);
        blockSize = header.getInt(BLOCK_SIZE);
        shift = header.get(SHIFT) & 0xFF;
        version2 = header.get(VERSION) == 2;
        if (blockSize < 512 || blockSize > LARGEST_BLOCK || shift > LARGEST_SHIFT || size < 0) {
            throw new DamageException("its CSO header is damaged");
        }
        if (size / blockSize > (file.size() - HEADER) / Integer.BYTES) {
            throw new DamageException("its CSO index is cut short; get a complete copy");
        }
    }

    /** The {@link ContainerFormat} of such files. */
    public static List<ImageSource> open(ImageSource source, Progress progress) throws IOException {
        if (!Signatures.starts(source.bytes(), MAGIC)) {
            return List.of();
        }
        return List.of(DecodedSource.ofFile(
                List.of(source),
                new Cso(source.bytes()),
                ImageSource.Note.container("the image is compressed as CSO")));
    }

    private ByteBuffer numbersAt(long position, int length) throws IOException {
        return ByteBuffer.wrap(file.read(position, length)).order(ByteOrder.LITTLE_ENDIAN);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        read(position, target, start, length, false);
    }

    @Override
    public void readIntact(long position, byte[] target, int start, int length) throws IOException {
        read(position, target, start, length, true);
    }

    /** A block that cannot be unpacked is a lost sector, which reads as zeros unless it must be intact. */
    private void read(long position, byte[] target, int start, int length, boolean intact) throws IOException {
        TruncatedException.check(position, length, size);
        long first = position / blockSize;
        int blocks = (int) ((position + length + blockSize - 1) / blockSize - first);
        ByteBuffer index = numbersAt(HEADER + first * Integer.BYTES, (blocks + 1) * Integer.BYTES);
        Inflater inflater = new Inflater(true);
        try {
            for (int i = 0; i < blocks; i++) {
                ByteRange range = new ByteRange((first + i) * blockSize, blockSize).intersect(whole());
                byte[] block = new byte[(int) range.length()];
                if (!unpack(index.getInt(i * Integer.BYTES), index.getInt((i + 1) * Integer.BYTES), inflater, block)) {
                    lost.add(range);
                }
                ByteRange part = range.intersect(new ByteRange(position, length));
                System.arraycopy(
                        block,
                        (int) (part.start() - range.start()),
                        target,
                        start + (int) (part.start() - position),
                        (int) part.length());
            }
        } finally {
            inflater.end();
        }
        if (intact) {
            lost.refuse(new ByteRange(position, length), "its CSO block is damaged or missing");
        }
    }

    private boolean unpack(int entry, int next, Inflater inflater, byte[] block) throws IOException {
        ByteRange packed = ByteRange.between((long) (entry & ~FLAG) << shift, (long) (next & ~FLAG) << shift);
        long present = Math.min(Math.min(packed.length(), 2L * blockSize), file.size() - packed.start());
        boolean flagged = (entry & FLAG) != 0;
        if (present <= 0) {
            return false;
        }
        if (version2 ? packed.length() >= blockSize : flagged) {
            file.read(packed.start(), block, 0, (int) Math.min(present, block.length));
            return present >= block.length;
        }
        if (flagged) {
            throw new UnreadableException("it is a CSO image with LZ4 blocks; unpack it first");
        }
        inflater.reset();
        inflater.setInput(file.read(packed.start(), (int) present));
        try {
            return inflater.inflate(block) == block.length;
        } catch (DataFormatException damaged) {
            return false;
        }
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        return lost.within(within);
    }

    @Override
    public boolean isThreadSafe() {
        return file.isThreadSafe();
    }
}
