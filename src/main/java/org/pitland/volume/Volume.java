package org.pitland.volume;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.NativeListing;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.VolumeLayout;

/**
 * A file system in an image, in one state. After an edit, an undo or a save it is stale and must be opened again. It
 * reads lazily, and is for one thread at a time.
 *
 * <p>The tree of files is here, and the rest comes in parts such as {@link #layout} and {@link #writeStatus}. No method
 * has a default that stands for a missing feature, so a volume that wraps another cannot forget to pass one on.
 */
public interface Volume {
    /** The same volume, read afresh from its device. */
    Volume reopened() throws IOException;

    int blockSize();

    Entry root() throws IOException;

    /** A folder's entries in their recorded order. Those that cannot be read are {@link EntryKind#DAMAGED}. */
    List<Entry> list(Entry folder) throws IOException;

    Optional<Entry> child(Entry folder, String name) throws IOException;

    /** The entry at a path. No symbolic link is followed; {@link Lookup} does that. */
    default Optional<Entry> find(EntryPath path) throws IOException {
        Optional<Entry> entry = Optional.of(root());
        for (String name : path.names()) {
            entry = entry.isPresent() && entry.get().isFolder() ? child(entry.get(), name) : Optional.empty();
        }
        return entry;
    }

    Content content(Entry file) throws IOException;

    /** Where a file's bytes lie in the image, in order. */
    List<ByteRange> dataRanges(Entry file) throws IOException;

    String linkTarget(Entry link) throws IOException;

    /** An entry's named streams, which {@link #content} reads. */
    List<Entry> streams(Entry entry) throws IOException;

    Summary summary() throws IOException;

    /** The facts and regions that {@code pitland info} prints. */
    Report report() throws IOException;

    /** The label and the other names that {@link VolumeEditor#changeLabels} can change. */
    List<LabelField> labelFields();

    /** The settings that would format a volume like this one. */
    FormatSettings formatSettings() throws IOException;

    /** The listing of the format's own system, if it has one. */
    Optional<NativeListing> nativeListing();

    default List<Report.Fact> nativeFactsOf(Entry entry) throws IOException {
        return nativeListing().isPresent() ? nativeListing().get().factsOf(entry) : List.of();
    }

    List<BootEntry> bootEntries() throws IOException;

    VolumeLayout layout();

    VolumeHistory history() throws IOException;

    /** The faults that reading has noticed so far. */
    List<Finding> findings();

    /** Checks every structure. */
    CheckResult check(Progress progress) throws IOException;

    /** The files that can still be found although the tree no longer has them. */
    List<RecoverableFile> recoverableFiles(Progress progress) throws IOException;

    WriteStatus writeStatus() throws IOException;

    /** What the next edit could store. */
    Limits limits() throws IOException;

    /** What shrinking can gain; empty for a format that has no way to change its size. */
    Optional<ShrinkPlan> shrinkPlan() throws IOException;

    /** Starts an edit, which writes to this volume's device and records {@code now} as its time. */
    VolumeEditor edit(Instant now) throws IOException;

    /** How this state is safely written over the state that was last saved. */
    CommitRules commitRules() throws IOException;
}
