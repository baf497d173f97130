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
import org.pitland.host.HostNames;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.text.Text;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;

/** Finds files that an image's tree no longer has, and copies them out. The image is never changed. */
public final class Recovery {
    /** Where a recovered file was written, or why it was not. */
    public record Outcome(RecoverableFile found, Optional<Path> file, String failure) {}

    private Recovery() {}

    /**
     * Finds the files of earlier sessions and generations, and then those whose own entries are still there. Their
     * content is read from the document.
     */
    public static List<RecoverableFile> search(Document document, Progress progress) throws IOException {
        List<RecoverableFile> recoverable = new ArrayList<>();
        Set<List<Object>> known = new HashSet<>();
        collect(
                document.volume(),
                (volume, entry) -> known.add(keyOf(entry.path(), entry.attributes(), entry.size())),
                progress);
        for (VolumeChoice.Alternative earlier : document.volume().history().alternatives()) {
            Optional<Volume> state =
                    earlier.choice().tree().isPresent() ? Optional.empty() : open(document, earlier.choice());
            if (state.isPresent()) {
                collect(
                        state.get(),
                        (volume, entry) -> {
                            if (known.add(keyOf(entry.path(), entry.attributes(), entry.size()))) {
                                boolean link = entry.kind() == EntryKind.SYMBOLIC_LINK;
                                recoverable.add(new RecoverableFile(
                                        entry.path(),
                                        earlier.title(),
                                        entry.kind(),
                                        entry.attributes(),
                                        volume.content(entry),
                                        link ? volume.linkTarget(entry) : "",
                                        true));
                            }
                        },
                        progress);
            }
        }
        Set<List<Object>> earlierFiles =
                recoverable.stream().map(Recovery::keyOf).collect(Collectors.toSet());
        List<RecoverableFile> scanned = document.volume().recoverableFiles(progress);
        scanned.stream()
                .filter(found -> !earlierFiles.contains(keyOf(found)))
                .sorted(Comparator.comparing(found -> found.path().toString()))
                .forEach(recoverable::add);
        return recoverable;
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
                if (found.kind() == EntryKind.SYMBOLIC_LINK) {
                    Files.createSymbolicLink(file, Path.of(found.target()));
                } else {
                    writer.writeFile(file, found.content(), step);
                }
                Attributes readable =
                        found.attributes().withMode(found.attributes().mode() | 0400);
                writer.setAttributes(file, new Entry(found.path(), found.kind(), 0, readable, 0, 1));
                outcomes.add(new Outcome(found, Optional.of(file), ""));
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
