package org.pitland.udf.disc;

import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Tag;

/** A descriptor outside the partitions, with the whole sectors that it takes. */
public record SectorDescriptor(long sector, DescriptorType type, Bytes bytes) {
    public boolean isIntact() {
        return Tag.isIntact(type, bytes, sector);
    }
}
