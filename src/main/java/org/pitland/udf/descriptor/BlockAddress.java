package org.pitland.udf.descriptor;

import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/**
 * A logical block address (lb_addr): a block of a partition, as opposed to a sector of the image.
 *
 * @param partition the partition reference number, which is an index into the logical volume's partition maps
 */
public record BlockAddress(int partition, long block) {
    static final Layout LAYOUT = new Layout("Logical Block Address", "ECMA-167 4/7.1");
    static final NumberField BLOCK = LAYOUT.u32(0, "Logical Block Number", ".1");
    static final NumberField PARTITION = LAYOUT.u16(4, "Partition Reference Number", ".2");

    static {
        LAYOUT.summarisedBy(bytes -> read(bytes).toString());
    }

    public static BlockAddress read(Bytes bytes) {
        return new BlockAddress(PARTITION.getInt(bytes), BLOCK.get(bytes));
    }

    public void write(Bytes bytes) {
        BLOCK.set(bytes, block);
        PARTITION.set(bytes, partition);
    }

    public static BlockAddress unpack(long packed) {
        return new BlockAddress((int) (packed >>> Integer.SIZE), packed & BLOCK.maximum());
    }

    /** The address as one number, from which {@link #unpack} restores it. */
    public long pack() {
        return (long) partition << Integer.SIZE | block;
    }

    public BlockAddress plus(long blocks) {
        return new BlockAddress(partition, block + blocks);
    }

    // A record's own equals and hashCode are slow to start and to run without the optimising compiler.
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof BlockAddress address && address.block == block && address.partition == partition;
    }

    @Override
    public int hashCode() {
        return 31 * partition + Long.hashCode(block);
    }

    @Override
    public String toString() {
        return "block " + block + " of partition " + partition;
    }
}
