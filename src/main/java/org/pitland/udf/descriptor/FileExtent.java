package org.pitland.udf.descriptor;

import org.pitland.space.Extent;

/**
 * One extent of a file, as an allocation descriptor of any form records it.
 *
 * @param length the bytes allocated
 * @param information the bytes of the file that the extent holds; only an ext_ad can give fewer than {@code length}
 */
public record FileExtent(Type type, long length, long information, BlockAddress start) {
    /** The extent types, in the order of their codes (ECMA-167 4/14.14.1.1). */
    public enum Type {
        RECORDED,
        /** Allocated, but read as zeros. */
        UNRECORDED,
        /** Neither allocated nor recorded, and read as zeros. */
        HOLE,
        /** The block in which the list of descriptors continues. */
        CONTINUATION
    }

    public FileExtent(Type type, long length, BlockAddress start) {
        this(type, length, length, start);
    }

    public static FileExtent recorded(long length, BlockAddress start) {
        return new FileExtent(Type.RECORDED, length, start);
    }

    public static FileExtent hole(long length) {
        return new FileExtent(Type.HOLE, length, new BlockAddress(0, 0));
    }

    public boolean isRecorded() {
        return type == Type.RECORDED;
    }

    /** The most bytes of whole blocks that the 30 bits of an extent's length can count. */
    public static long maxLength(int blockSize) {
        return (1L << 30) - blockSize;
    }

    public boolean isAllocated() {
        return type != Type.HOLE && length > 0;
    }

    public Extent blocks(int blockSize) {
        return new Extent(start.block(), Extent.blocksFor(length, blockSize));
    }
}
