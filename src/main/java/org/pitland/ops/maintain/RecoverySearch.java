package org.pitland.ops.maintain;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.pitland.document.Document;
import org.pitland.document.Remains;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Truncation;
import org.pitland.volume.entry.Verdict;

/** One search for what {@link Recovery} can copy out. Each file is given once, from the best source that has it. */
final class RecoverySearch {
    /** What tells a version of a file from another. */
    private record Version(EntryPath path, Instant modified, long size) {
        static Version of(Entry entry) {
            return new Version(entry.path(), entry.attributes().modified(), entry.size());
        }

        static Version of(RecoverableFile file) {
            return new Version(
                    file.path(), file.attributes().modified(), file.content().size());
        }
    }

    @FunctionalInterface
    private interface Collector {
        void accept(Entry file) throws IOException;
    }

    private final Document document;
    private final Progress progress;
    private final List<RecoverableFile> found = new ArrayList<>();
    private final Set<Version> versions = new HashSet<>();
    /** Where the files lie that some tree of the present state lists. Other trees have other names for them. */
    private final Set<List<ByteRange>> places = new HashSet<>();

    private long entriesRead;

    RecoverySearch(Document document, Progress progress) {
        this.document = document;
        this.progress = progress;
    }

    List<RecoverableFile> run() throws IOException {
        LostSectors.search(document, progress);
        boolean complete = addDamaged(document.volume());
        for (VolumeChoice.Alternative other : document.volume().history().alternatives()) {
            boolean isTree = !other.choice().tree().equals(document.choice().tree());
            Optional<Volume> state = isTree && complete ? Optional.empty() : open(other.choice());
            if (state.isPresent()) {
                addListed(state.get(), other.title(), isTree);
            }
        }
        Set<Version> listed = found.stream().map(Version::of).collect(Collectors.toSet());
        Set<List<ByteRange>> given = found.stream().map(RecoverableFile::ranges).collect(Collectors.toSet());
        Remains.of(document, progress).stream()
                .filter(file -> !listed.contains(Version.of(file))
                        && (file.ranges().isEmpty() || !given.contains(file.ranges())))
                .sorted(Comparator.comparing(file -> file.path().toString()))
                .forEach(found::add);
        return found;
    }

    /** Adds the files that lie on lost sectors or beyond the image's end. Returns whether all entries could be read. */
    private boolean addDamaged(Volume volume) throws IOException {
        long imageSize = document.bytes().size();
        return collect(volume, entry -> {
            List<ByteRange> ranges = volume.dataRanges(entry);
            boolean hurt =
                    ranges.stream().anyMatch(range -> !document.lostIn(range).isEmpty());
            if (hurt || ranges.stream().anyMatch(range -> range.end() > imageSize)) {
                RecoverableFile file =
                        describe(volume, entry, "damaged").judged(Verdict.WHOLE.partialIf(hurt, Remains.LOST));
                found.add(Truncation.readablePart(file, imageSize));
            }
            versions.add(Version.of(entry));
            places.add(ranges);
        });
    }

    /** Adds the files that only another tree, or an earlier state, has. */
    private void addListed(Volume state, String title, boolean isTree) throws IOException {
        Set<Finding> atOpening = Set.copyOf(state.findings());
        List<RecoverableFile> files = new ArrayList<>();
        collect(state, entry -> {
            if (!versions.contains(Version.of(entry))) {
                RecoverableFile file = describe(state, entry, title);
                versions.add(Version.of(entry));
                if (!isTree || (!file.ranges().isEmpty() && places.add(file.ranges()))) {
                    files.add(file);
                }
            }
        });
        // Readers go on with an entry whose checksum is wrong.
        Verdict verdict =
                Verdict.WHOLE.unsureIf(!atOpening.containsAll(state.findings()), "the tree that lists it is damaged");
        Remains.ofListedFiles(document, files, progress).forEach(file -> found.add(file.judged(verdict)));
    }

    private static RecoverableFile describe(Volume volume, Entry entry, String origin) throws IOException {
        String target = entry.kind() == EntryKind.SYMBOLIC_LINK ? volume.linkTarget(entry) : "";
        return new RecoverableFile(
                entry.path(),
                origin,
                entry.kind(),
                entry.attributes(),
                volume.content(entry),
                target,
                volume.dataRanges(entry),
                Verdict.WHOLE);
    }

    private Optional<Volume> open(VolumeChoice choice) throws IOException {
        try {
            return document.volumeAt(choice);
        } catch (UnreadableException unreadable) {
            return Optional.empty();
        }
    }

    /** Visits a volume's files and links, and returns whether all entries could be read. */
    private boolean collect(Volume volume, Collector collector) throws IOException {
        AtomicBoolean complete = new AtomicBoolean(true);
        try {
            TreeWalk.below(volume, volume.root(), (folder, cause) -> complete.set(false), entry -> {
                progress.update("Reading", ++entriesRead, 0);
                try {
                    if (entry.kind() == EntryKind.FILE || entry.kind() == EntryKind.SYMBOLIC_LINK) {
                        collector.accept(entry);
                    }
                    complete.compareAndSet(true, entry.kind() != EntryKind.DAMAGED);
                } catch (UnreadableException leftToTheScan) {
                    complete.set(false);
                }
                return true;
            });
        } catch (UnreadableException rootLost) {
            return false;
        }
        return complete.get() && volume.findings().stream().noneMatch(Finding::isError);
    }
}
