package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.commit.CommitRules;
import org.pitland.commit.ImageFile;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.HostFolder;
import org.pitland.host.HostSystem;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.ops.transfer.Notice;
import org.pitland.overlay.Overlay;
import org.pitland.volume.edit.Protection;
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
    private static final long SEARCHED = 64L << 20;

    /** What may become of a file that exists. */
    public enum Overwrite {
        NEVER,
        ASK,
        /** Nobody can be asked. An ordinary image is overwritten, and anything else is kept under another name. */
        KEEP_OTHER_DATA,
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
        HostSystem.checkUsable(path);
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

    /** Puts the question now, before any long work, and returns a target that asks no more. A later session destroys nothing, and so needs no question. */
    public TargetFile approved(boolean laterSession) throws IOException {
        checkNew();
        if (overwrite == Overwrite.ALWAYS) {
            return this;
        }
        if (SetFolder.isMember(path)) {
            throw new RefusedException(path + " is a member of a volume set; use --force to overwrite it");
        }
        if (overwrite != Overwrite.ASK || laterSession) {
            return this;
        }
        Optional<String> occupant = occupantOf(path);
        if (occupant.isPresent() && !confirmation.ask(path + " holds " + occupant.get() + ". Overwrite it?")) {
            throw new RefusedException(path + " was left as it is");
        }
        return confirmed(path);
    }

    /**
     * The name under which the old file is to be kept, such as {@code thesis.docx~}, if nobody has agreed to its loss.
     *
     * @param holdsMore whether the file is known to hold something that the new image will not
     */
    Optional<Path> backupName(boolean holdsMore) throws IOException {
        if (overwrite != Overwrite.KEEP_OTHER_DATA
                || !Files.isRegularFile(path)
                || !(holdsMore || Files.isRegularFile(mapOf(path)) || isValuable())) {
            return Optional.empty();
        }
        Path real = path.toRealPath();
        Path kept = real.resolveSibling(HostFolder.shortened(real, 240) + "~");
        for (int number = 1; Files.exists(kept, LinkOption.NOFOLLOW_LINKS) || Files.exists(mapOf(kept)); number++) {
            kept = real.resolveSibling(HostFolder.shortened(real, 240) + ".~" + number + "~");
        }
        return Optional.of(kept);
    }

    private static Path mapOf(Path image) {
        return image.resolveSibling(image.getFileName() + ".map");
    }

    /** Lets the old file's ddrescue map follow it to the name under which it is kept. */
    void moveMapTo(Path kept) throws IOException {
        if (Files.isRegularFile(mapOf(path))) {
            Files.move(mapOf(path), mapOf(kept));
        }
    }

    private boolean isValuable() throws IOException {
        try (Document document = Document.open(path, OpenOptions.READ, Clock.systemUTC())) {
            return !document.isPlain()
                    || !Formatters.canMake(document.volume().formatSettings())
                    || document.files().size() > 1
                    || document.hasOtherPartitions()
                    || isHardProtected(document);
        } catch (IOException noVolume) {
            return !isBlank(path);
        }
    }

    /** On a mastered image the flag only describes the pressed disc. */
    private static boolean isHardProtected(Document document) throws IOException {
        return document.volume().writeStatus().protection() == Protection.HARD
                && document.readOnlyReason().isPresent();
    }

    /** A large file is judged by its start and its end, since a sparse one may have terabytes of zeros. */
    private static boolean isBlank(Path path) throws IOException {
        try (ImageFile file = ImageFile.open(path, true)) {
            BlockDevice bytes = file.device();
            return bytes.isBlank(new ByteRange(0, SEARCHED))
                    && bytes.isBlank(ByteRange.between(Math.max(0, bytes.size() - Content.CHUNK), bytes.size()));
        }
    }

    /** What would be destroyed at a path, in words; empty if the path is absent or blank. */
    public static Optional<String> occupantOf(Path path) throws IOException {
        if (!Files.exists(path)) {
            return Optional.empty();
        }
        try (Document document = Document.open(path, OpenOptions.READ, Clock.systemUTC())) {
            Summary summary = document.volume().summary();
            return Optional.of("the " + summary.format() + " volume '" + summary.label() + "'"
                    + (document.hasOtherPartitions() ? " and other partitions" : ""));
        } catch (IOException noVolume) {
            return isBlank(path) ? Optional.empty() : Optional.of("other data");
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

    /** What the name would make a reader expect wrongly. */
    List<Notice> noticesOnName(boolean inPlace) {
        List<Notice> notices = new ArrayList<>();
        String name = String.valueOf(path.getFileName());
        if (name.matches("(?i).*\\.(gz|xz|cso|zip|nrg|cue)")) {
            notices.add(new Notice(
                    path.toString(), "despite its name, this is a plain image; Pitland writes no containers", false));
        }
        // A file that has a map is kept under another name if nobody can be asked, and the map goes with it.
        if (Files.isRegularFile(mapOf(path))
                && (inPlace || overwrite != Overwrite.KEEP_OTHER_DATA || !Files.isRegularFile(path))) {
            notices.add(new Notice(
                    path.toString(),
                    "remove " + name
                            + ".map, or the sectors that it lists as unread will count as lost in the new image",
                    false));
        }
        return notices;
    }
}
