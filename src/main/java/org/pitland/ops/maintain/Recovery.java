package org.pitland.ops.maintain;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.document.Document;
import org.pitland.host.HostNames;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.text.Text;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Verdict;

/** Finds files that an image's tree no longer has, and copies them out. The image is never changed. */
public final class Recovery {
    /** Where a recovered file was written, and what went wrong: why it was not, or how much of it is lost. */
    public record Outcome(RecoverableFile found, Optional<Path> file, String failure) {}

    private Recovery() {}

    /**
     * Finds the files of the tree that can be read only in part, those that only another tree, an earlier session or an
     * earlier generation lists, and those whose own entries are still there. Their content is read from the document.
     */
    public static List<RecoverableFile> search(Document document, Progress progress) throws IOException {
        return new RecoverySearch(document, progress).run();
    }

    /** Writes each file under its path in a folder. Nothing there is replaced: a name that is taken gets a number. */
    public static List<Outcome> write(List<RecoverableFile> recoverable, Path folder, Progress progress)
            throws IOException {
        if (!Files.isDirectory(folder)) {
            Files.createDirectories(folder);
        }
        HostWriter writer = new HostWriter(folder);
        HostNames names = new HostNames(folder);
        List<Outcome> outcomes = new ArrayList<>();
        for (RecoverableFile found : recoverable) {
            Progress step = (name, done, total) -> progress.update("Recovering", outcomes.size(), recoverable.size());
            try {
                Path file = placeFor(found.path(), folder, names);
                SalvagedContent content = new SalvagedContent(found.content());
                if (found.kind() == EntryKind.SYMBOLIC_LINK) {
                    Files.createSymbolicLink(file, folder.getFileSystem().getPath(found.target()));
                } else {
                    writer.writeFile(file, content, step);
                }
                Attributes readable =
                        found.attributes().withMode(found.attributes().mode() | 0400);
                writer.setAttributes(
                        requireNonNullElse(file.getParent(), file),
                        file,
                        new Entry(found.path(), found.kind(), 0, readable, 0, 1));
                String loss = content.lost() == 0
                        ? ""
                        : content.lost() + " of its bytes cannot be read, and were written as zeros";
                RecoverableFile written = found.judged(Verdict.WHOLE.partialIf(content.lost() > 0, loss));
                boolean knownPartial = loss.isEmpty() && written.verdict().state() == Verdict.State.PARTIAL;
                outcomes.add(new Outcome(
                        written,
                        Optional.of(file),
                        knownPartial
                                ? "recovered only in part: " + written.verdict().reason()
                                : loss));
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
    private static Path placeFor(EntryPath path, Path folder, HostNames names) throws IOException {
        Path at = folder;
        for (int i = 0; i < path.depth(); i++) {
            Path parent = at;
            boolean last = i + 1 == path.depth();
            Path next = at.resolve(names.mapToFree(
                    path.upTo(i + 1).name(),
                    name -> Files.exists(parent.resolve(name), NOFOLLOW_LINKS)
                            && (last || !Files.isDirectory(parent.resolve(name), NOFOLLOW_LINKS))));
            at = last || Files.exists(next) ? next : Files.createDirectory(next);
        }
        return at;
    }
}
