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
import org.pitland.boot.BootCheck;
import org.pitland.boot.BootReferences;
import org.pitland.boot.EfiVolume;
import org.pitland.container.FileSource;
import org.pitland.container.ImageSource;
import org.pitland.disk.Disk;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Segment;
import org.pitland.io.UnreadableException;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.format.Blueprint;
import org.pitland.volumeset.SetFolder;

/**
 * An open image and the edits that have not been saved. It is for one thread at a time.
 *
 * <p>Every edit goes through {@link #change}, and applies whole or not at all. Edits stay in an overlay, so nothing
 * reaches the file before {@link #save}.
 */
public final class Document implements Closeable {
    /** Calls of a {@link VolumeEditor} that belong together. */
    @FunctionalInterface
    public interface Edit {
        void apply(RecordingEditor editor) throws IOException;
    }

    /** An unsaved edit: the words for it, such as "Delete a.txt", and the sorted ranges that it wrote. */
    public record Change(String description, List<ByteRange> ranges) {}

    private final Clock clock;
    private ImageLayers image;
    private UndoHistory history;
    private VolumeChoice choice;
    private Volume volume;

    /** The choice under which the last edit was made. The user may have turned to another tree since. */
    private VolumeChoice editedChoice;

    /** The file that the user named. A cue sheet of one track is no part of the source, but is a part of the image. */
    private Optional<Path> named = Optional.empty();

    private final Saver saver = new Saver(this);

    private Document(ImageLayers image, VolumeChoice choice, Clock clock) {
        this.image = image;
        this.choice = choice;
        editedChoice = choice.outer();
        this.clock = clock;
        history = new UndoHistory(image.overlay());
        volume = image.volume();
    }

    /** Opens a file, a device or the folder of a volume set. */
    public static Document open(Path path, OpenOptions options, Clock clock) throws IOException {
        Document document = new Document(read(path, options, false), options.choice(), clock);
        document.named = Files.isDirectory(path) ? Optional.empty() : Optional.of(path.toRealPath());
        return document;
    }

    public static Document open(SetFolder set, OpenOptions options, Clock clock) throws IOException {
        return new Document(
                ImageLayers.open(set.open(options.readOnly()), options, false, set.folder()), options.choice(), clock);
    }

    /** Opens a file even if it holds no volume that can be read; its findings then say why. */
    public static Document openAnyway(Path path, OpenOptions options, Clock clock) throws IOException {
        return new Document(read(path, options, true), options.choice(), clock);
    }

    private static ImageLayers read(Path path, OpenOptions options, boolean anyway) throws IOException {
        ImageSource source = Files.isDirectory(path)
                ? SetFolder.in(path).open(options.readOnly())
                : FileSource.open(path, options.readOnly());
        return ImageLayers.open(source, options, anyway, path);
    }

    /** A new, empty image, which has no file until {@link #saveAs}. */
    public static Document create(Blueprint blueprint, Clock clock) throws IOException {
        return new Document(ImageLayers.formatted(blueprint), VolumeChoice.NEWEST, clock);
    }

    /** The image's file; empty for a new image. */
    public Optional<Path> path() {
        return Optional.ofNullable(image.source()).flatMap(ImageSource::path);
    }

    /** Whether a path leads to the image's own file. */
    public boolean isAt(Path other) throws IOException {
        return path().filter(Files::exists).isPresent() && Files.exists(other) && Files.isSameFile(path().get(), other);
    }

    /** Whether the file holds the volume as it is, and not within a container or a partition. */
    public boolean isPlain() {
        return image.readOnlyReason().isEmpty() && image.location().note().isEmpty();
    }

    /** Whether the volume starts with the image, and lies in no partition and no session. */
    public boolean fillsImage() {
        return image.location().note().isEmpty();
    }

    /** Whether the file is a disk with partitions that hold neither this volume nor one of its boot images. */
    public boolean hasOtherPartitions() throws IOException {
        if (!image.location().note().isEmpty()) {
            return new Disk(image.overlay()).partitions().size() > 1;
        }
        BootReferences references = references();
        return references
                .partitions(BootReferences.Role.APPENDED)
                .anyMatch(partition -> references.entries().stream()
                        .noneMatch(entry ->
                                partition.range().contains(entry.image().start())));
    }

    /** What points into the volume from outside. */
    public BootReferences references() throws IOException {
        return BootReferences.read(image.location().view(), outerVolume());
    }

    /** The volume as edited so far. Ask again after each edit, undo, redo and save. */
    public Volume volume() {
        return volume;
    }

    /** The volume that holds {@link #volume}, which is that one itself unless it is the UEFI boot image. */
    public Volume outerVolume() {
        return outerOf(volume);
    }

    private static Volume outerOf(Volume state) {
        return state instanceof EfiVolume efi ? efi.outer() : state;
    }

    /** Whether the chosen tree is that of the UEFI boot image within another volume. */
    public boolean isInBootImage() {
        return volume instanceof EfiVolume;
    }

    /** The trees, sessions and generations that {@link #choose} can turn to. */
    public List<VolumeChoice.Alternative> alternatives() throws IOException {
        List<VolumeChoice.Alternative> all =
                new ArrayList<>(outerVolume().history().alternatives());
        if (outerVolume().layout().isoSession().isPresent() && hasUefiEntry()) {
            int trees = (int) all.stream()
                    .takeWhile(other -> other.choice().tree().isPresent())
                    .count();
            all.add(trees, new VolumeChoice.Alternative("EFI boot image", choice.withTree(VolumeChoice.Tree.EFI)));
        }
        return all;
    }

    private boolean hasUefiEntry() throws IOException {
        try {
            return outerVolume().bootEntries().stream().anyMatch(entry -> entry.platform() == BootEntry.Platform.UEFI);
        } catch (UnreadableException catalogDamaged) {
            return false;
        }
    }

    /** Whether there is a volume, or at least the remains of one that can be checked. */
    public boolean holdsVolume() throws IOException {
        return !(volume instanceof UnreadableVolume)
                || Formats.hasRemains(image.location().view(), choice);
    }

    /** Another tree, session or generation of the image, if it has that one. The document stays as it is. */
    public Optional<Volume> volumeAt(VolumeChoice other) throws IOException {
        return Formats.open(image.location().view(), other);
    }

    /** Turns to another tree, session or generation of {@link Volume#history}. Unsaved edits stay. */
    public void choose(VolumeChoice other) throws IOException {
        volume = volumeAt(other).orElseThrow(() -> new RefusedException("the image has no such volume"));
        choice = other;
    }

    public VolumeChoice choice() {
        return choice;
    }

    /** The bytes as Save would leave them, counted as the volume counts them. */
    public Content bytes() {
        return image.location().view();
    }

    /** The same bytes for copying out, of which those in a dump's lost sectors cannot be read. */
    public Content intactBytes() {
        return view().intact();
    }

    /** The bytes of the image's file as Save would leave them. Those of a compressed image are the compressed ones. */
    public Content fileBytes() throws IOException {
        return image.bytesToCopy();
    }

    /** The {@link #bytes} as a device, on which other volumes can be opened. Only a {@link Transaction} may write to it. */
    public OverlayDevice view() {
        return image.location().view();
    }

    /** The bytes before the edits of {@link #history}: as last saved, or for a new image as formatted. */
    public BlockDevice savedBytes() {
        return image.source() == null
                ? history.origin()
                : image.location().view().saved();
    }

    /** Where the members of a volume set lie among the {@link #bytes}; none for a single image. */
    public List<Segment> segments() {
        return image.overlay().segments();
    }

    /** The sorted parts of a range outside which every byte is known to be zero. */
    public List<ByteRange> recordedIn(ByteRange range) {
        return image.location().view().recordedRanges(range);
    }

    /** The sorted parts of a range that a dump is known to have lost; {@link #findLost} may find more. */
    public List<ByteRange> lostIn(ByteRange range) {
        return image.location().view().lostRanges(range);
    }

    /** Reads sorted ranges through, and returns their lost parts. */
    public List<ByteRange> findLost(List<ByteRange> ranges, Progress progress) throws IOException {
        return image.location().view().findLost(ranges, progress);
    }

    /** The host's files that the image is read from, such as the parts of a split image or a cue sheet and its tracks. */
    public List<Path> files() {
        return Stream.concat(image.source() == null ? Stream.empty() : image.source().files().stream(), named.stream())
                .distinct()
                .toList();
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
        return Stream.concat(fileFindings().stream(), volume.findings().stream())
                .toList();
    }

    /** The findings that concern the file rather than the volume. */
    public List<Finding> fileFindings() {
        return image.findings();
    }

    /** Why the image cannot be edited, if it cannot. */
    public Optional<String> readOnlyReason() throws IOException {
        return refusalOf(EditKind.ORDINARY);
    }

    private Optional<String> refusalOf(EditKind kind) throws IOException {
        if (image.readOnlyReason().isPresent() || kind.isLowLevel() || kind == EditKind.FOLLOW_UP) {
            return image.readOnlyReason();
        }
        WriteStatus status = volume.writeStatus();
        return kind == EditKind.ORDINARY
                ? status.readOnlyReason().or(image::unreadReason)
                : status.lastingReadOnlyReason();
    }

    /** Fails, saying why, if the image cannot be edited. */
    public void checkEditable() throws IOException {
        checkAllowed(EditKind.ORDINARY);
    }

    void checkAllowed(EditKind kind) throws IOException {
        RefusedException.ifPresent(
                refusalOf(kind), path().map(Path::toString).orElse("the image") + " cannot be edited: ");
    }

    /** Makes the usual kind of change: one ordinary run of an editor. */
    public void edit(String description, Edit edit) throws IOException {
        change(description, EditKind.ORDINARY, transaction -> transaction.edit(edit));
    }

    /** Makes one step of the undo history. If the steps fail, nothing has changed. */
    public void change(String description, EditKind kind, Transaction.Steps steps) throws IOException {
        checkAllowed(kind);
        editedChoice = choice.outer();
        ChangeLog log = new ChangeLog();
        history.record(description, kind, log, () -> {
            steps.run(new Transaction(this, image, log));
            volume = kind.isLowLevel() ? reopenedOrUnreadable() : volume.reopened();
        });
    }

    Volume reopenedOrUnreadable() {
        UnreadableVolume.Opener opener =
                volume instanceof UnreadableVolume unreadable ? unreadable.opener() : volume::reopened;
        return UnreadableVolume.orElse(
                opener, volume.blockSize(), image.location().view(), choice);
    }

    /** The volume that the edits were made in. */
    Volume editedVolume() throws IOException {
        return choice.outer().equals(editedChoice)
                ? outerVolume()
                : volumeAt(editedChoice).orElseThrow();
    }

    /** Checks the volume, and everything that points into it. */
    public CheckResult check(Progress progress) throws IOException {
        return check(volume, progress);
    }

    CheckResult check(Volume state, Progress progress) throws IOException {
        return state.check(progress).and(BootCheck.of(image.location().view(), outerOf(state), progress));
    }

    /** What the unsaved edits were asked to do. */
    ChangeLog log() {
        return history.log();
    }

    /** What shrinking the volume can gain, with the sizes of the whole image. */
    public ShrinkPlan shrinkPlan() throws IOException {
        return Transaction.shrinkPlan(image.location().view(), outerVolume().reopened(), choice.outer());
    }

    /** What follows a hybrid's last partition and backup GPT, as in the dump of a larger USB stick. */
    public ByteRange excess() throws IOException {
        return ByteRange.between(references().describedEnd(), bytes().size());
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
                        step.layer().ranges().stream()
                                .map(image.location()::inVolume)
                                .toList()))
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
        volume = reopenedOrUnreadable();
    }

    public void redo() throws IOException {
        history.redo();
        volume = reopenedOrUnreadable();
    }

    /** Makes the present state of a new image the state that undo goes back to. */
    public void forgetHistory() {
        history = new UndoHistory(image.overlay());
    }

    /** Whether there are edits to save. A new image without edits has none, though it has no file. */
    public boolean isModified() {
        return history.nextUndo().isPresent();
    }

    /** The sorted parts of a range that the edits of {@link #history} have written. */
    public List<ByteRange> unsavedIn(ByteRange range) {
        return image.source() == null
                ? image.overlay().changedSince(history.origin(), range)
                : image.location().view().changedRanges(range);
    }

    /** Fails if another program has changed the image's file since it was opened. */
    public void verifyUnchanged() throws IOException {
        if (image.source() != null) {
            image.source().verifyUnchanged();
        }
    }

    /** The settings of a save, its warnings, and the less usual ways of writing. */
    public Saver saver() {
        return saver;
    }

    /** Writes the edits into the file, and ends the undo history. If it fails, the file and the edits are as they were. */
    public void save(Progress progress) throws IOException {
        saver.save(progress);
    }

    /** Writes the edited image as a new file, which this document is then open on. */
    public void saveAs(Path target, Progress progress) throws IOException {
        saver.saveAs(target, progress);
    }

    ImageLayers layers() {
        return image;
    }

    UndoHistory undoHistory() {
        return history;
    }

    VolumeChoice editedChoice() {
        return editedChoice;
    }

    /** Takes back all but the first so many edits, without offering them for redo. */
    void dropEditsAfter(int steps) {
        if (history.steps().size() > steps) {
            history.dropDownTo(steps);
            volume = reopenedOrUnreadable();
        }
    }

    /** Turns to the file that a save has written. */
    void reopenAt(Path path) throws IOException {
        ImageLayers saved = read(path, new OpenOptions(false, choice), true);
        close();
        image = saved;
        named = Optional.empty();
        history = new UndoHistory(saved.overlay());
        volume = saved.volume();
    }

    /** Drops the unsaved edits and lets go of the file. */
    @Override
    public void close() throws IOException {
        image.close();
    }
}
