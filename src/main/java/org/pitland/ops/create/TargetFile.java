package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.commit.CommitRules;
import org.pitland.commit.ImageFile;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.HostSystem;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.overlay.Overlay;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.report.Summary;
import org.pitland.volumeset.SetFolder;

/**
 * The file or device that a new image is written to, with every guard against destroying what is there.
 *
 * @param confirmation is asked before anything is overwritten under {@link Overwrite#ASK}
 */
public record TargetFile(Path path, Overwrite overwrite, Confirmation confirmation) {
    /** What may become of a file that exists. */
    public enum Overwrite {
        NEVER,
        ASK,
        ALWAYS
    }

    /** Puts a question of yes or no to the user. */
    @FunctionalInterface
    public interface Confirmation {
        boolean ask(String question) throws IOException;
    }

    /** A target that the user has already agreed to overwrite. */
    public static TargetFile confirmed(Path path) {
        return new TargetFile(path, Overwrite.ALWAYS, question -> true);
    }

    /** Fails if something is at the path although nothing may be. */
    public void checkNew() throws IOException {
        if (overwrite == Overwrite.NEVER && Files.exists(path, LinkOption.NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "already exists; leave out --new-file to overwrite it");
        }
    }

    Formatter.Target describe() throws IOException {
        checkNew();
        if (!Files.exists(path)) {
            return Formatter.Target.ABSENT;
        }
        try (ImageFile file = ImageFile.open(path, true)) {
            return new Formatter.Target(OptionalLong.of(file.device().size()), HostSystem.CURRENT.deviceAt(path));
        }
    }

    /** Fails unless the target may be written. A later session destroys nothing, and so needs no question. */
    void checkMayWrite(boolean laterSession) throws IOException {
        checkNew();
        if (overwrite == Overwrite.ALWAYS) {
            return;
        }
        if (SetFolder.isMember(path)) {
            throw new RefusedException(path + " is a member of a volume set; use --force to relabel it");
        }
        Optional<String> occupant = laterSession ? Optional.empty() : occupantOf(path);
        if (occupant.isPresent() && !confirmation.ask(path + " holds " + occupant.get() + ". Overwrite it?")) {
            throw new RefusedException(path + " was left as it is");
        }
    }

    /** What would be destroyed at a path, in words; empty if the path is absent or blank. */
    public static Optional<String> occupantOf(Path path) throws IOException {
        if (!Files.exists(path)) {
            return Optional.empty();
        }
        try (ImageFile file = ImageFile.open(path, true)) {
            try (Document document = Document.open(path, OpenOptions.READ, Clock.systemUTC())) {
                Summary summary = document.volume().summary();
                return Optional.of("the " + summary.format() + " volume '" + summary.label() + "'");
            } catch (IOException noVolume) {
                boolean blank = file.device().isBlank(new ByteRange(0, Content.CHUNK));
                return blank ? Optional.empty() : Optional.of("other data");
            }
        }
    }

    /** Formats the target where it lies, which erases what the blueprint must, and lays a built session over that. */
    void writeInPlace(Blueprint blueprint, Document built, ByteRange session, boolean verify, Progress progress)
            throws IOException {
        try (ImageFile file = ImageFile.open(path, false);
                Overlay overlay = new Overlay(file.device())) {
            blueprint.writeTo(overlay);
            for (ByteRange range : built.isModified() ? built.recordedIn(session) : List.<ByteRange>of()) {
                overlay.place(range, built.bytes(), range.start());
            }
            file.commit(overlay, CommitRules.KEEP_NOTHING, verify, progress);
        }
    }
}
