package org.pitland.iso9660.read;

import static java.util.Objects.requireNonNull;

import java.util.SortedMap;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;

/**
 * One of an image's directory trees.
 *
 * @param descriptors the volume descriptors that lead to it, by their sectors
 * @param origin the sector that its block numbers count from: 0, unless it describes a partition of the image
 * @param skipped the bytes before Rock Ridge's entries in each record; negative without Rock Ridge
 */
public record Hierarchy(SortedMap<Long, Bytes> descriptors, long origin, int skipped) {
    public Bytes descriptor() {
        return requireNonNull(descriptors.get(descriptors.firstKey()));
    }

    public IsoDescriptor form() {
        return IsoDescriptor.formOf(descriptor());
    }

    public boolean isJoliet() {
        return form() == IsoDescriptor.JOLIET;
    }

    public boolean hasRockRidge() {
        return skipped >= 0;
    }

    /** ISO 9660:1999 has long names without versions. */
    public boolean isEnhanced() {
        return descriptors.values().stream().anyMatch(descriptor -> IsoDescriptor.VERSION.get(descriptor) == 2);
    }

    /** Whether its names are only capitals, digits and underscores. */
    public boolean isPlain() {
        return !isJoliet() && !hasRockRidge() && !isEnhanced();
    }

    public String title() {
        String kind = hasRockRidge() ? "Rock Ridge" : isJoliet() ? "Joliet" : "ISO 9660";
        return origin == 0 ? kind : kind + " (partition at sector " + origin + ")";
    }

    public Bytes rootRecord() {
        return descriptor().slice(form().root.offsetIn(descriptor()), DirectoryRecord.sizeFor(1));
    }

    /** Where a record's data lies in the image. */
    public ByteRange rangeOf(Bytes record) {
        long sector = origin + DirectoryRecord.LOCATION.get(record) + DirectoryRecord.ATTRIBUTE_BLOCKS.get(record);
        return new ByteRange(sector * IsoDescriptor.SECTOR, DirectoryRecord.SIZE.get(record));
    }

    /** The same tree with its own names, as a system without Rock Ridge sees it. */
    public Hierarchy withoutRockRidge() {
        return new Hierarchy(descriptors, origin, -1);
    }
}
