package org.pitland.udf.recover;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.Disc;

/** Reads ranges of an image and notes every intact file entry in them. */
final class FileEntryScan {
    /** A file entry that was found at an offset of the image, and its first bytes, which include both tags. */
    record Hit(long offset, Bytes head) {
        long block() {
            return Tag.LOCATION.get(head);
        }
    }

    private static final int HEAD = 64;

    private FileEntryScan() {}

    static List<Hit> run(Content image, List<ByteRange> ranges, int step, Progress progress) throws IOException {
        List<Hit> hits = new ArrayList<>();
        long total = ByteRange.totalLength(ranges);
        long done = 0;
        byte[] chunk = new byte[Content.CHUNK];
        for (ByteRange range : ranges) {
            for (long at = Extent.roundUp(range.start(), step); at + step <= range.end(); at += chunk.length) {
                progress.update("Searching", done, total);
                int length = (int) Math.min(chunk.length, range.end() - at);
                image.read(at, chunk, 0, length);
                for (int within = 0; within + step <= length; within += step) {
                    if (FileEntry.formOf(Bytes.of(chunk).slice(within, step)).isPresent()) {
                        Bytes entry = Bytes.of(image.read(
                                at + within, (int) Math.min(Disc.MAX_BLOCK_SIZE, image.size() - at - within)));
                        if (Tag.hasValidCrc(entry)) {
                            hits.add(new Hit(at + within, entry.slice(0, HEAD).copy()));
                        }
                    }
                }
                done += length;
            }
        }
        return hits;
    }

    /** The block size under which the most entries agree on where their partition starts. */
    static int likeliestBlockSize(List<Hit> hits) {
        int best = Disc.MIN_BLOCK_SIZE;
        long bestVotes = 0;
        for (int size = Disc.MIN_BLOCK_SIZE; size <= Disc.MAX_BLOCK_SIZE; size *= 2) {
            Map<Long, Long> votes = new HashMap<>();
            for (Hit hit : hits) {
                if (hit.offset % size == 0 && hit.offset / size >= hit.block()) {
                    votes.merge(hit.offset / size - hit.block(), 1L, Long::sum);
                }
            }
            // Entries in a virtual partition agree on no start, so merely being aligned scores too. Of equal
            // scores, the largest block size wins.
            long aligned = votes.values().stream().mapToLong(Long::longValue).sum();
            long score = aligned * 4
                    + votes.values().stream().mapToLong(Long::longValue).max().orElse(0) * 3;
            if (score >= bestVotes) {
                best = size;
                bestVotes = score;
            }
        }
        return best;
    }
}
