package org.pitland.udf.disc;

import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.Tag;

/**
 * A descriptor that lies outside the partitions, and so is addressed by sector.
 *
 * @param bytes the whole sectors that the descriptor takes
 */
public record SectorDescriptor(long sector, DescriptorType type, Bytes bytes) {
    public boolean isIntact() {
        return Tag.isIntact(type, bytes, sector);
    }
}
