package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pitland.bridge.UdfFormat;
import org.pitland.fat.FatVolume;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.iso9660.IsoRecovery;
import org.pitland.iso9660.IsoVolume;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Verdict;
import org.pitland.volume.structure.StructureIndex;

/** Gathers what every format can find of files that an image's tree has lost, and looks at their bytes. */
public final class Remains {
    public static final String LOST = "some of its sectors are lost";

    private Remains() {}

    public static List<RecoverableFile> of(Document document, Progress progress) throws IOException {
        List<RecoverableFile> files = new ArrayList<>(document.volume().recoverableFiles(progress));
        if (document.isInBootImage()) {
            return files;
        }
        if (document.volume() instanceof FatVolume) {
            // The image may have held another format before it was formatted.
            files.addAll(Formats.scan(document.view(), document.choice(), progress));
        }
        if (document.volume() instanceof IsoVolume && new UdfFormat().isAnnounced(document.view())) {
            // The UDF side of a bridge does not open, and may have had files that ISO 9660 lacks.
            files.addAll(Formats.scan(document.view(), document.choice(), progress));
        } else if (VolumeChoice.isBlockSize(document.volume().blockSize())) {
            files = withIsoTrees(files, document, progress);
        }
        return new Inspection(document.view(), progress).ofFormerFiles(files);
    }

    /** The trees of an ISO 9660 volume are sought where the image has none now, or one that cannot all be read. */
    private static List<RecoverableFile> withIsoTrees(List<RecoverableFile> own, Document document, Progress progress)
            throws IOException {
        Volume volume = document.volume();
        StructureIndex index = StructureIndex.complete(volume.layout());
        if (volume.layout().isoSession().isPresent() && index.firstUnreadable().isEmpty()) {
            return own;
        }
        OverlayDevice device = document.view();
        List<ByteRange> owned = index.ownedRanges(false);
        List<RecoverableFile> iso = IsoRecovery.find(
                device,
                ByteRange.subtract(device.recordedRanges(device.whole()), owned),
                document.choice().charset(),
                progress);
        if (iso.isEmpty()) {
            return own;
        }
        // Both sides of a former bridge name a file. UDF's name is the better one, if that is known.
        Set<List<ByteRange>> inIso = iso.stream().map(RecoverableFile::ranges).collect(Collectors.toSet());
        List<RecoverableFile> kept = own.stream()
                .filter(file -> file.ranges().isEmpty()
                        || !inIso.contains(file.ranges())
                        || !file.path().toString().startsWith("/#"))
                .toList();
        Map<Object, Verdict> inOwn =
                own.stream().collect(Collectors.toMap(Remains::identityOf, RecoverableFile::verdict, Verdict::and));
        Set<Object> given = kept.stream().map(Remains::identityOf).collect(Collectors.toSet());
        List<RecoverableFile> added =
                iso.stream().filter(file -> !given.contains(identityOf(file))).toList();

        List<ByteRange> contested = new ArrayList<>(ByteRange.common(union(added), union(kept)));
        long reached = 0;
        for (ByteRange range : added.stream()
                .flatMap(file -> file.ranges().stream())
                .distinct()
                .sorted(Comparator.comparingLong(ByteRange::start))
                .toList()) {
            ByteRange.between(range.start(), Math.max(range.start(), Math.min(reached, range.end())))
                    .appendTo(contested);
            reached = Math.max(reached, range.end());
        }
        List<ByteRange> shared = ByteRange.union(contested);
        // ISO 9660 has no IDs that would tell of files which came and went since.
        boolean usedSince = index.files() > 0;
        Stream<RecoverableFile> judged = added.stream()
                .map(file -> file.judged(inOwn.getOrDefault(identityOf(file), Verdict.WHOLE)
                        .partialIf(touches(file, owned), "its blocks are in use again")
                        .unsureIf(
                                usedSince && !file.ranges().isEmpty(),
                                "nothing shows that its blocks were not used again")));
        return Stream.concat(kept.stream(), judged)
                .map(file -> file.judged(
                        Verdict.WHOLE.unsureIf(touches(file, shared), "another file claims some of its blocks")))
                .toList();
    }

    private static Object identityOf(RecoverableFile file) {
        return file.ranges().isEmpty() ? file.path() : file.ranges();
    }

    private static List<ByteRange> union(List<RecoverableFile> files) {
        return ByteRange.union(
                files.stream().flatMap(file -> file.ranges().stream()).toList());
    }

    private static boolean touches(RecoverableFile file, List<ByteRange> sorted) {
        return file.ranges().stream()
                .anyMatch(range -> !ByteRange.overlapping(sorted, range).isEmpty());
    }

    /** Judges by their bytes the files that another tree, an earlier session or an earlier generation lists. */
    public static List<RecoverableFile> ofListedFiles(Document document, List<RecoverableFile> files, Progress progress)
            throws IOException {
        return new Inspection(document.view(), progress)
                .ofListedFiles(files, document.volume().blockSize());
    }
}
