package org.pitland.udf.recover;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;
import org.pitland.volume.SectorScan;

/** Reads ranges of an image and notes the intact descriptors in them that tell of files, whatever their block size. */
final class DescriptorScan {
    /** A descriptor that was found at an offset of the image. Of a file entry only the fixed fields are kept. */
    record Hit(long offset, Bytes bytes) {
        /** The block or sector that the descriptor gives as its own. */
        long location() {
            return Tag.LOCATION.get(bytes);
        }

        /** Where the partition starts in which the descriptor has its location, if blocks have this size. */
        long origin(int blockSize) {
            return offset / blockSize - location();
        }
    }

    private static final int STEP = Disc.MIN_BLOCK_SIZE;

    final List<Hit> entries = new ArrayList<>();
    final List<Hit> partitions = new ArrayList<>();
    final List<Hit> sparingTables = new ArrayList<>();

    DescriptorScan(Content image, List<ByteRange> ranges, Progress progress) throws IOException {
        SectorScan.run(image, ranges, STEP, progress, (offset, sector) -> {
            DescriptorType type = Tag.typeOf(sector).orElse(null);
            Optional<FileEntry> form = type == null ? Optional.empty() : FileEntry.formOf(sector);
            if (form.isPresent() || type == DescriptorType.PARTITION || type == DescriptorType.SPARING_TABLE) {
                Bytes covered = Bytes.readAtMost(image, offset, Math.max(STEP, Tag.coveredLength(sector)));
                if (!Tag.hasValidCrc(covered)) {
                    return;
                }
                if (form.isPresent()) {
                    entries.add(new Hit(
                            offset, covered.slice(0, form.get().layout.size()).copy()));
                } else {
                    (type == DescriptorType.PARTITION ? partitions : sparingTables).add(new Hit(offset, covered));
                }
            }
        });
    }
}
