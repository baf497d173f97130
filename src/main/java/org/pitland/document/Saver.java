package org.pitland.document;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.checksum.EmbeddedChecksum;
import org.pitland.commit.CommitRules;
import org.pitland.commit.Committer;
import org.pitland.commit.NewImageFile;
import org.pitland.container.CopyMap;
import org.pitland.container.ImageSource;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.ChangeLog;

/** Writes a document's edits: into its file, or as a new file. Every way of writing audits the edits first. */
public final class Saver {
    private final Document document;
    private boolean verify;
    private boolean renewsChecksums = true;

    /** The overlay's state that was last audited, so that the members of a set need only one audit. */
    private List<UndoHistory.Step> audited = List.of();

    Saver(Document document) {
        this.document = document;
    }

    /** Has each save read back what it writes. */
    public void verifyWrites(boolean wanted) {
        verify = wanted;
    }

    public void renewChecksums(boolean wanted) {
        renewsChecksums = wanted;
    }

    /** What the user should know before the edits are saved. */
    public List<String> warnings() throws IOException {
        Set<String> warnings = new LinkedHashSet<>();
        document.log().ofKind(ChangeLog.Warning.class).forEach(warning -> warnings.add(warning.text()));
        warnings.addAll(needsPreparation() && hasFile() ? preparation().warnings() : List.of());
        return List.copyOf(warnings);
    }

    /** The checksums that the edits have made stale, such as "md5sum.txt". Save renews them unless it is told not to. */
    public List<String> staleChecksums() throws IOException {
        return needsPreparation() && hasFile() ? preparation().staleChecksums() : List.of();
    }

    private boolean hasFile() {
        return document.layers().source() != null;
    }

    private SavePreparation preparation() {
        return new SavePreparation(document, document.view(), renewsChecksums && hasFile());
    }

    /** Whether there are edits that mean to leave a sound image. A repair counts if it has left a disc that can be edited. */
    private boolean needsPreparation() throws IOException {
        UndoHistory history = document.undoHistory();
        if (!document.isModified() || history.hasStepOf(EditKind.LOW_LEVEL)) {
            return false;
        }
        Volume volume = document.volume();
        return !history.hasStepOf(EditKind.REPAIR)
                || (!(volume instanceof UnreadableVolume)
                        && volume.layout().isoSession().isPresent()
                        && volume.writeStatus().readOnlyReason().isEmpty());
    }

    /** Fails as {@link Document#save} would if the file is read-only, locked or changed. */
    public void checkWritable() throws IOException {
        lock().close();
    }

    /** Keeps other programs from saving the image until the result is closed. */
    public Closeable lock() throws IOException {
        return committer().exclusively();
    }

    private Committer committer() throws IOException {
        document.checkAllowed(EditKind.LOW_LEVEL);
        return Optional.ofNullable(document.layers().source())
                .flatMap(ImageSource::committer)
                .orElseThrow(() -> new RefusedException("a new image has no file yet; give it a name"));
    }

    void save(Progress progress) throws IOException {
        if (document.isModified()) {
            whenAudited(() -> commit(document.layers().location().inImage(rulesForSaving()), progress), progress);
        }
    }

    /** A checksum of the image's own bytes covers its blank sectors too, and must still hold if the save is undone. */
    private CommitRules rulesForSaving() throws IOException {
        boolean summed = needsPreparation()
                && !EmbeddedChecksum.in(document.view(), document.editedVolume())
                        .isEmpty();
        return summed ? volumeRules().keepingUnused() : volumeRules();
    }

    /** Saves without keeping what is overwritten, even in the journal. An interruption leaves the save half done. */
    public void saveDestroying(Progress progress) throws IOException {
        commit(CommitRules.KEEP_NOTHING, progress);
    }

    /** Low-level edits are made where the records of free space may be wrong, so after one those are not trusted. */
    private CommitRules volumeRules() throws IOException {
        try {
            return document.undoHistory().hasLowLevelStep()
                    ? CommitRules.KEEP_ALL
                    : document.volume().commitRules();
        } catch (UnreadableException freeSpaceUnknown) {
            return CommitRules.KEEP_ALL;
        }
    }

    private void commit(CommitRules rules, Progress progress) throws IOException {
        committer().commit(document.layers().overlay(), rules, verify, progress);
        switchTo(document.path().orElseThrow());
    }

    void saveAs(Path target, Progress progress) throws IOException {
        if (document.isAt(target)) {
            save(progress);
            return;
        }
        if (!document.segments().isEmpty()) {
            throw new RefusedException("a volume set is saved in its folder; convert it to make one image of it");
        }
        ImageLayers layers = document.layers();
        CopyMap map = new CopyMap(target, document.fileBytes());
        map.check(layers.lostInCopy(document.fileBytes().whole()));
        whenAudited(() -> write(document.fileBytes().whole(), new NewImageFile.Name(target), progress), progress);
        if (layers.lostInCopy(document.fileBytes().whole()).isEmpty()) {
            map.removeStale();
        }
        switchTo(target);
    }

    /** Writes a part of the edited image as a new file, such as one session or one member. The document stays as it is. */
    public void saveCopy(ByteRange part, Path target, Progress progress) throws IOException {
        saveCopy(part, new NewImageFile.Name(target), progress);
    }

    public void saveCopy(ByteRange part, NewImageFile.Name target, Progress progress) throws IOException {
        whenAudited(() -> write(part, target, progress), progress);
    }

    /** Writes the copy, and a map beside it if it has lost sectors. */
    private void write(ByteRange part, NewImageFile.Name target, Progress progress) throws IOException {
        ImageLayers layers = document.layers();
        CopyMap map = new CopyMap(target.path(), new Slice(layers.bytesToCopy(), part));
        // A container's damaged blocks are known only once they have been read, so the map is written after the bytes.
        Closeable beforeNaming = () -> {
            map.write(layers.lostInCopy(part));
            target.reader().close();
        };
        NewImageFile.write(
                layers.bytesToCopy(),
                part,
                new NewImageFile.Name(target.path(), target.backup(), beforeNaming),
                verify,
                progress);
    }

    /** Fails unless the edits pass the audit. It is for those who copy {@link Document#bytes} themselves. */
    public void audit(Progress progress) throws IOException {
        whenAudited(() -> {}, progress);
    }

    /** Renews the checksums, audits, and writes. If any of that fails, the renewals are taken back. */
    private void whenAudited(UndoHistory.Work writing, Progress progress) throws IOException {
        document.verifyUnchanged();
        int steps = document.undoHistory().steps().size();
        try {
            UndoHistory history = document.undoHistory();
            if (needsPreparation() && !audited.equals(history.steps())) {
                preparation()
                        .run(
                                document.layers().overlay(),
                                document.editedChoice(),
                                !history.hasLowLevelStep(),
                                hasFile() ? volumeRules().unusedRanges() : null,
                                progress);
                audited = history.steps();
            }
            writing.run();
        } catch (IOException | RuntimeException e) {
            document.dropEditsAfter(steps);
            throw e;
        }
    }

    private void switchTo(Path path) throws IOException {
        document.reopenAt(path);
        audited = List.of();
    }
}
