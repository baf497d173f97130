package org.pitland.udf.partition;

import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.IntegrityDescriptor;

/** The counts that a volume records. A file counts once for each of its names, and the root counts as a folder. */
public record FileCounts(long files, long folders) {
    /** Reads the implementation use field of an integrity descriptor. */
    static FileCounts read(Bytes use) {
        return new FileCounts(IntegrityDescriptor.FILES.get(use), IntegrityDescriptor.FOLDERS.get(use));
    }
}
