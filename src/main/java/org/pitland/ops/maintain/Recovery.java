package org.pitland.ops.maintain;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.pitland.document.Document;
import org.pitland.document.Remains;
import org.pitland.host.HostNames;
import org.pitland.io.ByteRange;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.text.Text;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Truncation;
import org.pitland.volume.entry.Verdict;

/** Finds files that an image's tree no longer has, and copies them out. The image is never changed. */
public final class Recovery {
    /** Where a recovered file was written, and what went wrong: why it was not, or how much of it is lost. */
    public record Outcome(RecoverableFile found, Optional<Path> file, String failure) {}

    private Recovery() {}

    /**
     * Finds the files of the tree that can be read only in part, then those of earlier sessions and generations, and
     * then those whose own entries are still there. Their content is read from the document.
     */
    public static List<RecoverableFile> search(Document document, Progress progress) throws IOException {
        Set<List<Object>> known = new HashSet<>();
        List<RecoverableFile> recoverable = new ArrayList<>(damagedFiles(document, known, progress));
        for (VolumeChoice.Alternative earlier : document.volume().history().alternatives()) {
            Optional<Volume> state =
                    earlier.choice().tree().isPresent() ? Optional.empty() : open(document, earlier.choice());
            if (state.isPresent()) {
                recoverable.addAll(Remains.ofEarlierStates(
                        document, filesOf(state.get(), earlier.title(), known, progress), progress));
            }
        }
        Set<List<Object>> listed = recoverable.stream().map(Recovery::keyOf).collect(Collectors.toSet());
        Remains.of(document, progress).stream()
                .filter(found -> !listed.contains(keyOf(found)))
                .sorted(Comparator.comparing(found -> found.path().toString()))
                .forEach(recoverable::add);
        return recoverable;
    }

    /** The files of the tree that lie on lost sectors or beyond the image's end. All its files become known. */
    private static List<RecoverableFile> damagedFiles(Document document, Set<List<Object>> known, Progress progress)
            throws IOException {
        LostSectors.search(document, progress);
        long imageSize = document.bytes().size();
        List<RecoverableFile> damaged = new ArrayList<>();
        collect(
                document.volume(),
                (volume, entry) -> {
                    List<ByteRange> ranges = volume.dataRanges(entry);
                    boolean hurt = ranges.stream()
                            .anyMatch(range -> !document.lostIn(range).isEmpty());
                    if (hurt || ranges.stream().anyMatch(range -> range.end() > imageSize)) {
                        RecoverableFile file = describe(volume, entry, "damaged");
                        damaged.add(Truncation.readablePart(
                                file.judged(Verdict.WHOLE.partialIf(hurt, "some of its sectors are lost")), imageSize));
                    }
                    known.add(keyOf(entry.path(), entry.attributes(), entry.size()));
                },
                progress);
        return damaged;
    }

    /** The files of an earlier state that are not known yet, and now become so. */
    private static List<RecoverableFile> filesOf(Volume state, String title, Set<List<Object>> known, Progress progress)
            throws IOException {
        Set<Finding> atOpening = Set.copyOf(state.findings());
        List<RecoverableFile> files = new ArrayList<>();
        collect(
                state,
                (volume, entry) -> {
                    if (!known.contains(keyOf(entry.path(), entry.attributes(), entry.size()))) {
                        files.add(describe(volume, entry, title));
                        known.add(keyOf(entry.path(), entry.attributes(), entry.size()));
                    }
                },
                progress);
        // Readers go on with an entry whose checksum is wrong.
        Verdict verdict =
                Verdict.WHOLE.unsureIf(!atOpening.containsAll(state.findings()), "the tree that lists it is damaged");
        return files.stream().map(file -> file.judged(verdict)).toList();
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

    private static List<Object> keyOf(RecoverableFile found) {
        return keyOf(found.path(), found.attributes(), found.content().size());
    }

    private static List<Object> keyOf(EntryPath path, Attributes attributes, long size) {
        return List.of(path, attributes.modified(), size);
    }

    private static Optional<Volume> open(Document document, VolumeChoice choice) throws IOException {
        try {
            return document.volumeAt(choice);
        } catch (UnreadableException unreadable) {
            return Optional.empty();
        }
    }

    @FunctionalInterface
    private interface Collector {
        void accept(Volume volume, Entry file) throws IOException;
    }

    private static void collect(Volume volume, Collector collector, Progress progress) throws IOException {
        AtomicLong count = new AtomicLong();
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            progress.update("Reading", count.incrementAndGet(), 0);
            try {
                if (entry.kind() == EntryKind.FILE || entry.kind() == EntryKind.SYMBOLIC_LINK) {
                    collector.accept(volume, entry);
                }
                return true;
            } catch (UnreadableException leftToTheScan) {
                return false;
            }
        });
    }

    /** Writes each file under its path in a folder. Nothing there is replaced: a name that is taken gets a number. */
    public static List<Outcome> write(List<RecoverableFile> recoverable, Path folder, Progress progress)
            throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        HostWriter writer = new HostWriter(folder);
        List<Outcome> outcomes = new ArrayList<>();
        for (RecoverableFile found : recoverable) {
            Progress step = (name, done, total) -> progress.update("Recovering", outcomes.size(), recoverable.size());
            try {
                Path file = placeFor(found.path(), folder);
                SalvagedContent content = new SalvagedContent(found.content());
                if (found.kind() == EntryKind.SYMBOLIC_LINK) {
                    Files.createSymbolicLink(file, Path.of(found.target()));
                } else {
                    writer.writeFile(file, content, step);
                }
                Attributes readable =
                        found.attributes().withMode(found.attributes().mode() | 0400);
                writer.setAttributes(file, new Entry(found.path(), found.kind(), 0, readable, 0, 1));
                String loss = content.lost() == 0
                        ? ""
                        : content.lost() + " of its bytes cannot be read, and were written as zeros";
                outcomes.add(new Outcome(
                        found.judged(Verdict.WHOLE.partialIf(content.lost() > 0, loss)), Optional.of(file), loss));
            } catch (CancelledException e) {
                throw e;
            } catch (IOException | InvalidPathException e) {
                outcomes.add(new Outcome(found, Optional.empty(), Text.of(e)));
            }
        }
        return outcomes;
    }

    /**
     * A path below a folder at which nothing exists. No link is on the way to it, so it cannot lead out of the folder.
     */
    private static Path placeFor(EntryPath path, Path folder) throws IOException {
        Path at = folder;
        for (int i = 0; i < path.depth(); i++) {
            Path parent = at;
            boolean last = i + 1 == path.depth();
            Path next = at.resolve(HostNames.HERE.mapToFree(
                    path.names().get(i),
                    name -> Files.exists(parent.resolve(name), NOFOLLOW_LINKS)
                            && (last || !Files.isDirectory(parent.resolve(name), NOFOLLOW_LINKS))));
            at = last || Files.exists(next) ? next : Files.createDirectory(next);
        }
        return at;
    }
}
