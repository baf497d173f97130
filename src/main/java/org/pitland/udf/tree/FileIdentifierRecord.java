package org.pitland.udf.tree;

import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileIdentifier;

/**
 * One file identifier descriptor of a directory.
 *
 * @param position the byte of the directory at which the descriptor starts
 */
public record FileIdentifierRecord(Bytes bytes, long position) {
    public String name() {
        return FileIdentifier.name(bytes);
    }

    public boolean has(int characteristic) {
        return (FileIdentifier.CHARACTERISTICS.get(bytes) & characteristic) != 0;
    }

    /** Whether this is the name of a child: neither the parent identifier nor a deleted name. */
    public boolean isLive() {
        return !has(FileIdentifier.PARENT | FileIdentifier.DELETED);
    }

    public BlockAddress target() {
        return AllocationDescriptor.startOf(FileIdentifier.ICB.in(bytes));
    }

    /** The low 32 bits of the name's unique ID. It equals the target's, except in the further names of a hard link. */
    public long uniqueId() {
        return AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(bytes));
    }
}
