package org.pitland.volume.format;

import java.util.List;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;

/** What a planned volume would be, for people to see before it is made. */
public sealed interface VolumePreview {
    /**
     * A volume that is shown by its regions.
     *
     * @param revision such as "2.01", which a system must know to write to the volume
     * @param revisionToRead what a system must know to read it
     * @param partitionKind "plain", "sparable", "virtual" or "metadata"
     * @param writable whether a system that mounts it could add files
     */
    record Regions(
            Medium medium,
            String revision,
            String revisionToRead,
            int blockSize,
            String partitionKind,
            boolean writable,
            long size,
            long free,
            List<Report.Region> regions)
            implements VolumePreview {}

    /** A volume that is shown as its own system lists it. */
    record Listing(Summary summary, long size, List<String> lines) implements VolumePreview {}

    /** A volume of ISO 9660 alone, whose layout follows only from its files. */
    record Iso9660() implements VolumePreview {}
}
