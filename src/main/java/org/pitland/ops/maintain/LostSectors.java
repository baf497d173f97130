package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.space.Extent;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** Tells which files lie on the sectors that a dump has lost. */
public final class LostSectors {
    /** Up to this size, reading all of an image costs less than walking its tree to learn where the files lie. */
    private static final long READ_WHOLE = 1L << 30;

    private static final int OPTICAL_SECTOR = 2048;

    private LostSectors() {}

    /** How many of a file's bytes are known to be lost. */
    public static long bytesLost(Document document, Entry file) throws IOException {
        return ByteRange.totalLength(lostOf(document, rangesOf(document.volume(), file)));
    }

    private static List<ByteRange> lostOf(Document document, List<ByteRange> ranges) {
        return ranges.stream().flatMap(range -> document.lostIn(range).stream()).toList();
    }

    private static List<ByteRange> rangesOf(Volume volume, Entry entry) throws IOException {
        List<ByteRange> ranges = new ArrayList<>();
        if (entry.kind() == EntryKind.FILE || entry.kind() == EntryKind.SYMBOLIC_LINK) {
            try {
                ranges.addAll(volume.dataRanges(entry));
                for (Entry stream : volume.streams(entry)) {
                    ranges.addAll(volume.dataRanges(stream));
                }
            } catch (UnreadableException reportedByTheCheck) {
                // The ranges that were found so far still count.
            }
        }
        return ranges;
    }

    /** Looks for the sectors that show their loss only by their own bytes. Only optical discs have such sectors. */
    public static void search(Document document, Progress progress) throws IOException {
        Volume volume = document.volume();
        if (volume.blockSize() < OPTICAL_SECTOR) {
            return;
        }
        List<ByteRange> ranges = new ArrayList<>();
        if (document.bytes().size() <= READ_WHOLE) {
            ranges.add(document.bytes().whole());
        } else {
            TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
                // Rounded to whole sectors, the ranges of neighbouring files join into long reads.
                for (ByteRange range : rangesOf(volume, entry)) {
                    ranges.add(new ByteRange(range.start(), Extent.roundUp(range.length(), OPTICAL_SECTOR)));
                }
                return true;
            });
        }
        document.findLost(ByteRange.union(ranges), progress);
    }

    /** An error for each file that is hurt, and a warning for the lost sectors that hold no file's data. If the image is {@code cut} short, the files that reach past its end are hurt too. */
    static List<Finding> findings(Document document, boolean cut, Progress progress) throws IOException {
        search(document, progress);
        List<ByteRange> lost = document.lostIn(document.bytes().whole());
        if (lost.isEmpty() && !cut) {
            return List.of();
        }
        Volume volume = document.volume();
        long size = document.bytes().size();
        List<Finding> findings = new ArrayList<>();
        List<ByteRange> inFiles = new ArrayList<>();
        walk(volume, entry -> {
            progress.update("Reading", findings.size(), 0);
            List<ByteRange> ranges = rangesOf(volume, entry);
            List<ByteRange> own = lostOf(document, ranges);
            long pastEnd = ranges.stream()
                    .mapToLong(range -> range.intersect(ByteRange.between(size, Long.MAX_VALUE))
                            .length())
                    .sum();
            if ((!own.isEmpty() || pastEnd > 0) && findings.size() < FindingLog.MOST_KEPT) {
                own.forEach(range ->
                        inFiles.add(new ByteRange(range.start(), Extent.roundUp(range.length(), volume.blockSize()))));
                String message = entry.path() + ": " + (ByteRange.totalLength(own) + pastEnd) + " of its "
                        + ByteRange.totalLength(ranges)
                        + (own.isEmpty() ? " bytes lie past the image's end" : " bytes are lost");
                findings.add(new Finding(
                        "file-hurt",
                        Finding.Severity.ERROR,
                        own.isEmpty() ? size - 1 : own.get(0).start(),
                        "",
                        message));
            }
            return true;
        });
        List<ByteRange> elsewhere = ByteRange.subtract(lost, ByteRange.union(inFiles));
        if (!elsewhere.isEmpty()) {
            String message = ByteRange.totalLength(elsewhere)
                    + " bytes are lost outside the data of the files that can be listed";
            findings.add(new Finding(
                    "sectors-lost", Finding.Severity.WARNING, elsewhere.get(0).start(), "", message));
        }
        return findings;
    }

    private static void walk(Volume volume, TreeWalk.Visitor visitor) throws IOException {
        try {
            TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, visitor);
        } catch (UnreadableException reportedByTheCheck) {
            // Without a root there is no file to name.
        }
    }
}
