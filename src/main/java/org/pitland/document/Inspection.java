package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Truncation;
import org.pitland.volume.entry.Verdict;

/**
 * Looks at the bytes of files that are to be recovered. No format has a checksum for them, but whatever overwrites a
 * file seldom looks like one: it leaves blank sectors, descriptors, or a last block that does not end in zeros.
 */
final class Inspection {
    private static final int SECTOR = 512;
    /** This many zeros at the end of a sector may be where another file ended. */
    private static final int PADDING = 8;

    private final OverlayDevice device;
    private final Progress progress;

    Inspection(OverlayDevice device, Progress progress) {
        this.device = device;
        this.progress = progress;
    }

    /** For files that a tree still lists, so that only damage can have changed them. */
    List<RecoverableFile> ofListedFiles(List<RecoverableFile> files, int blockSize) throws IOException {
        List<RecoverableFile> judged = new ArrayList<>();
        for (RecoverableFile file : files) {
            judged.add(inspect(file, Math.max(SECTOR, blockSize), false).judged(ofEnd(file)));
        }
        return judged;
    }

    /** For files whose blocks were free to be used again. */
    List<RecoverableFile> ofFormerFiles(List<RecoverableFile> files) throws IOException {
        List<RecoverableFile> sorted = new ArrayList<>(files);
        sorted.sort(Comparator.comparingLong(
                file -> file.ranges().isEmpty() ? -1 : file.ranges().get(0).start()));
        List<RecoverableFile> judged = new ArrayList<>();
        // Writers fill a volume from its start, so what they wrote ends in the first file, or just after one that it
        // hit.
        boolean afterHit = true;
        for (RecoverableFile file : sorted) {
            RecoverableFile inspected = inspect(file, SECTOR, afterHit);
            judged.add(inspected.judged(inspected.whole() ? ofEnd(file) : Verdict.WHOLE));
            afterHit = file.ranges().isEmpty()
                    ? afterHit
                    : !file.whole() || !ofEnd(file).isWhole();
        }
        return judged;
    }

    private RecoverableFile inspect(RecoverableFile file, int unit, boolean seeksPadding) throws IOException {
        List<ByteRange> present = ByteRange.common(ByteRange.union(file.ranges()), List.of(device.whole()));
        RecoverableFile judged = file;
        if (!device.findLost(present, progress).isEmpty()) {
            judged = judged.judged(Verdict.partial(Remains.LOST));
        }
        for (int i = 0; i < file.ranges().size() && judged.whole(); i++) {
            judged = judged.judged(ofBytes(file.ranges().get(i).intersect(device.whole()), unit, seeksPadding));
        }
        return Truncation.readablePart(judged, device.size());
    }

    private Verdict ofBytes(ByteRange range, int unit, boolean seeksPadding) throws IOException {
        for (long at = range.start(); at < range.end(); at += Content.CHUNK) {
            progress.update("Inspecting", at - range.start(), range.length());
            Bytes chunk = Bytes.read(device, at, (int) Math.min(Content.CHUNK, range.end() - at));
            for (int within = 0; within < chunk.length(); within += unit) {
                Bytes sector = chunk.slice(within, unit);
                if (sector.isZero() || (sector.length() == unit && isBitmap(sector))) {
                    return Verdict.unsure("it has blank sectors, which may have been erased");
                }
                if (UdfProbe.startsDescriptor(sector) || DirectoryRecord.startsDirectory(sector)) {
                    return Verdict.unsure("a file system's structures lie among its bytes");
                }
                if (seeksPadding
                        && sector.length() == unit
                        && sector.from(unit - PADDING).isZero()) {
                    return Verdict.unsure("another file may have been written over its start");
                }
            }
        }
        return Verdict.WHOLE;
    }

    /** A bitmap of free space is all ones, but for the few places where a run starts or ends. */
    private static boolean isBitmap(Bytes sector) {
        int mixed = 0;
        for (int i = 0; i < sector.length() && mixed <= PADDING; i++) {
            mixed += sector.byteAt(i) == 0 || sector.byteAt(i) == 0xFF ? 0 : 1;
        }
        return mixed <= PADDING;
    }

    /** Writers fill a file's last block with zeros. */
    private Verdict ofEnd(RecoverableFile file) throws IOException {
        long end = file.ranges().isEmpty()
                ? 0
                : file.ranges().get(file.ranges().size() - 1).end();
        return Verdict.WHOLE.unsureIf(
                !Bytes.readAtMost(device, end, -end & (SECTOR - 1)).isZero(),
                "other data follows its end in its last block");
    }
}
