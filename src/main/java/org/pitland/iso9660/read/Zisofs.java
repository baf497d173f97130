package org.pitland.iso9660.read;

import java.io.IOException;
import java.util.HexFormat;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.TruncatedException;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;

/** A file that is compressed with zisofs: a header, the offset of each block and of the end, and the deflated blocks. */
final class Zisofs implements Content {
    private static final byte[] MAGIC = HexFormat.of().parseHex("37e45396c9dbd607");
    private static final int HEADER = 16;
    private static final int SIZE = 8;
    private static final int HEADER_WORDS = 12;
    private static final int BLOCK_SHIFT = 13;
    private static final int LEAST_SHIFT = 15;
    private static final int MOST_SHIFT = 17;

    private final Content stored;
    private final long size;
    private final int blockSize;
    private final int pointers;

    Zisofs(IsoEntry file, Content stored) throws IOException {
        if (!SystemUse.ALGORITHM.get(file.field(SystemUse.ZF).orElseThrow()).equals("pz")) {
            throw new UnreadableException("it is compressed with zisofs2, which Pitland does not read; xorriso does");
        }
        this.stored = stored;
        size = sizeOf(file);
        Bytes header = Bytes.readAtMost(stored, 0, HEADER);
        long shift = header.number(BLOCK_SHIFT, 1);
        if (!header.slice(0, MAGIC.length).sameAs(Bytes.of(MAGIC))
                || header.number(SIZE, Integer.BYTES) != size
                || shift < LEAST_SHIFT
                || shift > MOST_SHIFT) {
            throw new DamageException("its zisofs header is damaged");
        }
        blockSize = 1 << shift;
        pointers = header.byteAt(HEADER_WORDS) * Integer.BYTES;
    }

    static long sizeOf(IsoEntry file) {
        return SystemUse.UNPACKED_SIZE.get(file.field(SystemUse.ZF).orElseThrow());
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size);
        for (int done = 0; done < length; ) {
            byte[] block = block((position + done) / blockSize);
            int within = (int) ((position + done) % blockSize);
            int part = Math.min(length - done, block.length - within);
            System.arraycopy(block, within, target, start + done, part);
            done += part;
        }
    }

    private byte[] block(long number) throws IOException {
        Bytes offsets = Bytes.readAtMost(stored, pointers + number * Integer.BYTES, 2 * Integer.BYTES);
        ByteRange packed =
                ByteRange.between(offsets.number(0, Integer.BYTES), offsets.number(Integer.BYTES, Integer.BYTES));
        byte[] block = new byte[(int) Math.min(blockSize, size - number * blockSize)];
        boolean placed = packed.start() > pointers
                && packed.length() >= 0
                && packed.length() <= 2L * blockSize
                && packed.end() <= stored.size();
        // A block of zeros takes no bytes.
        if (!placed || (packed.length() > 0 && !inflate(stored.read(packed.start(), (int) packed.length()), block))) {
            throw new DamageException("block " + number + " of its zisofs data is damaged");
        }
        return block;
    }

    /** The block's checksum is tested only at the end of its stream, so that end must be reached. */
    private static boolean inflate(byte[] packed, byte[] block) {
        Inflater inflater = new Inflater();
        try {
            inflater.setInput(packed);
            return inflater.inflate(block) == block.length && inflater.inflate(new byte[1]) == 0 && inflater.finished();
        } catch (DataFormatException damaged) {
            return false;
        } finally {
            inflater.end();
        }
    }

    @Override
    public boolean isThreadSafe() {
        return stored.isThreadSafe();
    }
}
