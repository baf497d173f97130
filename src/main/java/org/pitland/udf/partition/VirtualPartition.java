package org.pitland.udf.partition;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.VirtualAllocationTable;

/**
 * A virtual partition (UDF 2.2.11). The virtual allocation table maps each block separately, so a block can get new
 * content on a medium that is only appended to.
 */
public final class VirtualPartition extends Partition {
    private final PhysicalPartition underlying;
    private final Vat vat;
    private int[] blocks;
    private int length;

    VirtualPartition(int reference, PhysicalPartition underlying, Vat vat) {
        super(underlying.disc(), reference);
        this.underlying = underlying;
        this.vat = vat;
        Bytes entries = vat.entries();
        int size = VirtualAllocationTable.ENTRY.size();
        length = entries.length() / size;
        blocks = new int[length];
        for (int i = 0; i < length; i++) {
            blocks[i] = (int) entries.number(i * size, size);
        }
    }

    /** The table as it was read, without the changes that {@link #remap} has made since. */
    public Vat vat() {
        return vat;
    }

    @Override
    public String kind() {
        return "virtual";
    }

    @Override
    public long length() {
        return length;
    }

    @Override
    public PhysicalPartition underlying() {
        return underlying;
    }

    /** The underlying partition's block for a virtual block, or {@link VirtualAllocationTable#UNUSED}. */
    public long target(long block) {
        return Integer.toUnsignedLong(blocks[(int) block]);
    }

    /** Changes one entry of the table in memory. A block just past the end is appended. */
    public void remap(long block, long target) {
        if (block == length && ++length > blocks.length) {
            blocks = Arrays.copyOf(blocks, 2 * length);
        }
        blocks[(int) block] = (int) target;
    }

    @Override
    public List<Extent> mappedBlocks() {
        return List.of();
    }

    @Override
    Extent map(long block, long count) throws DamageException {
        if (target(block) == VirtualAllocationTable.UNUSED) {
            throw new DamageException(address(block) + " is unused in the virtual allocation table");
        }
        return underlying.sectorsOf(underlying.address(target(block)), 1);
    }

    @Override
    public OptionalLong blockAt(long sector) {
        long wanted = underlying.blockAt(sector).orElse(-1);
        return LongStream.range(0, length)
                .filter(block -> target(block) == wanted)
                .findFirst();
    }
}
