package org.pitland.udf.tree;

import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileIdentifier;

/** A file identifier descriptor, and where it starts in its directory. */
public record FileIdentifierRecord(Bytes bytes, long position) {
    public String name() {
        return FileIdentifier.name(bytes);
    }

    public boolean has(int characteristic) {
        return (FileIdentifier.CHARACTERISTICS.get(bytes) & characteristic) != 0;
    }

    /** Whether it names an entry of the directory: neither the parent nor deleted. */
    public boolean isLive() {
        return !has(FileIdentifier.PARENT | FileIdentifier.DELETED);
    }

    public BlockAddress target() {
        return AllocationDescriptor.LONG.read(FileIdentifier.ICB.in(bytes), 0).start();
    }
}
