package org.pitland.udf.recover;

import java.time.Instant;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;

/**
 * A file entry that the scan has found, and the way to its data.
 *
 * @param space resolves the entry's pointers
 * @param volume tells the entries of one volume from those of another
 * @param proven whether {@code space} is known to be right, and is not just the best guess
 * @param writeOnce whether the volume never used a block twice
 */
record FoundEntry(long offset, FileNode node, AddressSpace space, VolumeKey volume, boolean proven, boolean writeOnce) {
    /** The block size of a volume, and the first sector of its physical partition. */
    record VolumeKey(int blockSize, long start) {}

    long block() {
        return Tag.LOCATION.get(node.bytes());
    }

    /** When an entry was last written. */
    static Instant changeOf(FileNode node) {
        return Timestamp.read(node.form().attributesChanged.in(node.bytes()));
    }

    Instant changed() {
        return changeOf(node);
    }

    /** The Linux driver deletes a file by cutting it to nothing, so that its entry no longer tells where it lay. */
    boolean isEmptied() {
        return node.size() == 0 && node.linkCount() == 0;
    }
}
