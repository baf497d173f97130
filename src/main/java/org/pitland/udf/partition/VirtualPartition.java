package org.pitland.udf.partition;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.VirtualAllocationTable;

/** Blocks that a table maps one by one, so that they can change on a medium that is only appended to (UDF 2.2.11). */
public final class VirtualPartition extends Partition {
    private final PhysicalPartition carrier;
    private final Vat vat;
    private int[] blocks;
    private int length;

    VirtualPartition(int reference, PhysicalPartition carrier, Vat vat) {
        super(carrier.disc(), reference);
        this.carrier = carrier;
        this.vat = vat;
        Bytes entries = vat.entries();
        int size = VirtualAllocationTable.ENTRY.size();
        length = entries.length() / size;
        blocks = new int[length];
        for (int i = 0; i < length; i++) {
            blocks[i] = (int) entries.number(i * size, size);
        }
    }

    /** The table as it was read. */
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
        return carrier;
    }

    /** The carrier's block for a virtual one, or {@link VirtualAllocationTable#UNUSED}. */
    public long target(long block) {
        return Integer.toUnsignedLong(blocks[(int) block]);
    }

    /** Changes one entry in memory, or adds one at the end. */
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
        return carrier.sectorsOf(carrier.address(target(block)), 1);
    }

    @Override
    public OptionalLong blockAt(long sector) {
        long wanted = carrier.blockAt(sector).orElse(-1);
        return LongStream.range(0, length)
                .filter(block -> target(block) == wanted)
                .findFirst();
    }
}
