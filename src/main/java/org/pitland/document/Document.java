package org.pitland.document;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.commit.CommitRules;
import org.pitland.commit.ImageFile;
import org.pitland.commit.NewImageFile;
import org.pitland.container.CueSheet;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.io.TruncatedException;
import org.pitland.overlay.Overlay;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.format.Blueprint;
import org.pitland.volumeset.SetFolder;

/**
 * An open image and the edits that have not been saved. It is for one thread at a time.
 *
 * <p>An edit applies whole or not at all, and nothing reaches the file before {@link #save}.
 */
public final class Document implements Closeable {
    /** Steps that become one entry in the undo history. */
    @FunctionalInterface
    public interface Edit {
        void apply(VolumeEditor editor) throws IOException;
    }

    /** Work directly on the image's bytes. */
    @FunctionalInterface
    public interface ByteEdit {
        void apply(BlockDevice device) throws IOException;
    }

    /** An unsaved edit: the words for it, such as "Delete a.txt", and the sorted ranges that it wrote. */
    public record Change(String description, List<ByteRange> ranges) {}

    private final Clock clock;
    private OpenOptions options;
    private @Nullable ImageFile file;
    private UndoHistory history;
    private VolumeLocation container;
    private Volume volume;
    private final int blockSize;

    /** False once bytes were edited directly, which is done where the records may be wrong. */
    private boolean trustsFreeSpace = true;

    private boolean verify;

    private Document(@Nullable ImageFile file, Overlay overlay, Formats.Found found, OpenOptions options, Clock clock)
            throws IOException {
        this.file = file;
        this.options = options;
        this.clock = clock;
        history = new UndoHistory(overlay);
        container = found.container();
        volume = found.volume();
        blockSize = volume.blockSize();
    }

    public static Document open(Path path, OpenOptions options, Clock clock) throws IOException {
        return open(path, options, clock, false);
    }

    /** Opens a file even if it holds no volume that can be read; its findings then say why. */
    public static Document openAnyway(Path path, OpenOptions options, Clock clock) throws IOException {
        return open(path, options, clock, true);
    }

    private static Document open(Path path, OpenOptions options, Clock clock, boolean anyway) throws IOException {
        ImageFile file = Files.isDirectory(path)
                ? SetFolder.in(path).open(options)
                : ImageFile.open(CueSheet.imageOf(path), options.readOnly());
        return open(file, path, options, clock, anyway);
    }

    public static Document open(SetFolder set, OpenOptions options, Clock clock) throws IOException {
        return open(set.open(options), set.folder(), options, clock, false);
    }

    private static Document open(ImageFile file, Path path, OpenOptions options, Clock clock, boolean anyway)
            throws IOException {
        try {
            Overlay overlay = new Overlay(file.device());
            Formats.Found found = anyway
                    ? Formats.openAnyway(overlay, options.choice())
                    : Formats.open(overlay, options.choice(), path + ": ");
            return new Document(file, overlay, found, options, clock);
        } catch (IOException | RuntimeException e) {
            file.close();
            throw e;
        }
    }

    /** A new image, which has no file until {@link #saveAs}. */
    public static Document create(Blueprint blueprint, Clock clock) throws IOException {
        Overlay overlay = new Overlay(new MemoryDevice(0, blueprint.segments()));
        try {
            blueprint.writeTo(overlay);
            return new Document(null, overlay, Formats.open(overlay, VolumeChoice.NEWEST, ""), OpenOptions.EDIT, clock);
        } catch (IOException | RuntimeException e) {
            overlay.close();
            throw e;
        }
    }

    /** The image's file; empty for a new image. */
    public Optional<Path> path() {
        return Optional.ofNullable(file).map(ImageFile::path);
    }

    /** The volume as edited so far. Ask again after each edit, undo, redo and save. */
    public Volume volume() {
        return volume;
    }

    /** Turns to another tree, session or generation of {@link Volume#alternatives}. Unsaved edits stay. */
    public void choose(VolumeChoice selection) throws IOException {
        volume =
                Formats.openIn(container, selection).orElseThrow(() -> new IOException("the image has no such volume"));
        options = new OpenOptions(options.readOnly(), selection);
    }

    public VolumeChoice choice() {
        return options.choice();
    }

    /** The bytes as Save would leave them, counted as the volume counts. */
    public Content bytes() {
        return container.view();
    }

    /** The bytes before the edits of {@link #history}: as last saved, or for a new image as formatted. */
    public Content savedBytes() {
        return file == null ? history.origin() : container.view().saved();
    }

    public BlockDevice device() {
        return container.view();
    }

    public Overlay overlay() {
        return history.overlay();
    }

    public Clock clock() {
        return clock;
    }

    /** The time that edits record. */
    public Instant now() {
        return clock.instant();
    }

    /** What opening and reading have found so far. */
    public List<Finding> findings() {
        return Stream.concat(ownFindings().stream(), volume.findings().stream()).toList();
    }

    /** What concerns the file rather than the volume. */
    public List<Finding> ownFindings() {
        List<Finding> findings = new ArrayList<>();
        if (file != null && file.recovery() != ImageFile.Recovery.NONE) {
            boolean foreign = file.recovery() == ImageFile.Recovery.FOREIGN_JOURNAL;
            String message = foreign
                    ? file.journalPath() + " does not belong to this image, and is ignored"
                    : "a save was interrupted; the image is as it was before that save";
            findings.add(new Finding(
                    foreign ? "journal-foreign" : "save-interrupted", Finding.Severity.WARNING, 0, "", message));
        }
        if (!container.note().isEmpty()) {
            findings.add(new Finding("container", Finding.Severity.NOTE, 0, "", container.note()));
        }
        return findings;
    }

    /** Why the image cannot be edited, if it cannot. */
    public Optional<String> readOnlyReason() throws IOException {
        return container.readOnlyReason().isPresent() ? container.readOnlyReason() : volume.readOnlyReason();
    }

    /** Fails, saying why, if the image cannot be edited. */
    public void checkEditable() throws IOException {
        refuse(readOnlyReason());
    }

    private void refuse(Optional<String> reason) throws IOException {
        if (reason.isPresent()) {
            throw new IOException(
                    path().map(Path::toString).orElse("the image") + " cannot be edited: " + reason.get());
        }
    }

    /** Runs an edit. If it fails, nothing has changed. */
    public void edit(String description, Edit edit) throws IOException {
        checkEditable();
        editDespiteSoftProtection(description, edit);
    }

    public void editDespiteSoftProtection(String description, Edit edit) throws IOException {
        refuse(volume.lastingReadOnlyReason());
        editInSteps(description, device -> runEditor(edit));
    }

    /** Runs an editor on a volume of its own, so the present one stays good for reading if the edit fails. */
    public void runEditor(Edit edit) throws IOException {
        VolumeEditor editor = volume.reopened().edit(now());
        edit.apply(editor);
        editor.finish();
        if (editor.leavesSlack()) {
            ShrinkPlan room = volume.reopened().shrinkPlan();
            long size = room.sizeFor().applyAsLong(room.dataEnd());
            if (size < bytes().size()) {
                runEditor(trimming -> trimming.resize(size, false));
            }
        }
    }

    /** An edit after which the volume must still open. */
    public void editInSteps(String description, ByteEdit edit) throws IOException {
        refuse(container.readOnlyReason());
        history.record(description, () -> {
            edit.apply(container.view());
            volume = volume.reopened();
        });
    }

    /** An edit that may leave anything. */
    public void editBytes(String description, ByteEdit edit) throws IOException {
        refuse(container.readOnlyReason());
        try {
            history.record(description, () -> edit.apply(container.view()));
            trustsFreeSpace = false;
        } finally {
            reread();
        }
    }

    public void reread() {
        Volume stale = volume;
        UnreadableVolume.Opener opener =
                stale instanceof UnreadableVolume unreadable ? unreadable.opener() : stale::reopened;
        volume = UnreadableVolume.orElse(opener, blockSize);
    }

    /** The descriptions of the unsaved edits, oldest first. */
    public List<String> history() {
        return history.steps().stream().map(UndoHistory.Step::description).toList();
    }

    /** The unsaved edits, oldest first. */
    public List<Change> changes() {
        return history.steps().stream()
                .map(step -> new Change(
                        step.description(),
                        step.layer().ranges().stream().map(container::inVolume).toList()))
                .toList();
    }

    public Optional<String> nextUndo() {
        return history.nextUndo();
    }

    public Optional<String> nextRedo() {
        return history.nextRedo();
    }

    /** Takes back the last edit, if there is one. */
    public void undo() throws IOException {
        history.undo();
        reread();
    }

    public void redo() throws IOException {
        history.redo();
        reread();
    }

    /** Makes the present state the one that undo goes back to. */
    public void forgetHistory() {
        history = new UndoHistory(overlay());
    }

    /** Whether there are edits to save. A new image without edits has none, though it has no file. */
    public boolean isModified() {
        return history.nextUndo().isPresent();
    }

    /** The sorted parts of a range that the edits of {@link #history} have written. */
    public List<ByteRange> unsavedIn(ByteRange range) {
        return file == null
                ? overlay().changedSince(history.origin(), range)
                : container.view().changedRanges(range);
    }

    /** Whether an entry is new or changed since the last save. */
    public boolean isUnsaved(Entry entry) throws IOException {
        return isModified()
                && entry.kind() != EntryKind.DAMAGED
                && !unsavedIn(volume.placeOf(entry)).isEmpty();
    }

    /** Has each save read back what it writes. */
    public void verifyWrites(boolean wanted) {
        verify = wanted;
    }

    /** Fails as {@link #save} would if the file is read-only, locked or changed. */
    public void checkWritable() throws IOException {
        savedFile().exclusively().close();
    }

    /** Does work on the host while no other program can save the image. */
    public void whileLocked(UndoHistory.Work work) throws IOException {
        Closeable lock = savedFile().exclusively();
        try (lock) {
            work.run();
        }
    }

    private ImageFile savedFile() throws IOException {
        if (file == null) {
            throw new IOException("a new image has no file yet; give it a name");
        }
        return file;
    }

    /** Writes the edits into the file, and ends the undo history. If it fails, file and edits are as they were. */
    public void save(Progress progress) throws IOException {
        if (isModified()) {
            savedFile().verifyUnchanged();
            save(commitRules(), progress);
        }
    }

    CommitRules commitRules() throws IOException {
        try {
            return container.inImage(trustsFreeSpace ? volume.commitRules() : CommitRules.KEEP_ALL);
        } catch (DamageException | TruncatedException freeSpaceUnknown) {
            return CommitRules.KEEP_ALL;
        }
    }

    public void save(CommitRules rules, Progress progress) throws IOException {
        savedFile().commit(overlay(), rules, verify, progress);
        switchTo(savedFile().path());
    }

    /** Writes the edited image as a new file, which this document is then open on. */
    public void saveAs(Path target, Progress progress) throws IOException {
        if (file != null
                && Files.exists(target)
                && Files.exists(file.path())
                && Files.isSameFile(target, file.path())) {
            save(progress);
            return;
        }
        if (!overlay().segments().isEmpty()) {
            throw new IOException("a volume set is saved in its folder; convert it to make one image of it");
        }
        if (file != null) {
            file.verifyUnchanged();
        }
        NewImageFile.write(overlay(), 0, target, verify, progress);
        switchTo(target);
    }

    private void switchTo(Path path) throws IOException {
        Document fresh = openAnyway(path, new OpenOptions(false, options.choice()), clock);
        close();
        file = fresh.file;
        history = fresh.history;
        container = fresh.container;
        volume = fresh.volume;
        options = fresh.options;
        trustsFreeSpace = true;
    }

    /** Drops the unsaved edits and lets go of the file. */
    @Override
    public void close() throws IOException {
        try {
            overlay().close();
        } finally {
            if (file != null) {
                file.close();
            }
        }
    }
}
