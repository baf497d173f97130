package org.pitland.volume;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.commit.CommitRules;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Report;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlock;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/**
 * A file system in an image, in one state. After an edit, an undo or a save it is stale and must be opened again.
 * It reads lazily and is for one thread at a time. A default stands for a feature that a format does not have.
 */
public interface Volume {
    /** Folders nest no deeper, in what is read or written. */
    int MAX_DEPTH = 1024;

    String USUAL_EXTENSION = "iso";

    /** The same volume, read afresh from its device. */
    Volume reopened() throws IOException;

    int blockSize();

    /** How its blocks are named. */
    default Addressing addressing() {
        return Addressing.linear(blockSize());
    }

    /** What the names of such images usually end in, without the dot. */
    default String extension() {
        return USUAL_EXTENSION;
    }

    Summary summary() throws IOException;

    Report report() throws IOException;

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

    /** What the format records of an entry besides its {@link Attributes}. */
    default List<Report.Fact> factsOf(Entry entry) throws IOException {
        return List.of();
    }

    /** A folder as the format's own system lists it. */
    default List<String> nativeListing(Entry folder) throws IOException {
        throw new IOException("this format has no listing of its own; a Commodore disk has");
    }

    Content content(Entry file) throws IOException;

    /** Where a file's bytes lie in the image, in order. */
    List<ByteRange> dataRanges(Entry file) throws IOException;

    String linkTarget(Entry link) throws IOException;

    /** An entry's named streams, which {@link #content} reads. */
    default List<Entry> streams(Entry entry) throws IOException {
        return List.of();
    }

    /** The bytes that describe an entry. */
    ByteRange placeOf(Entry entry) throws IOException;

    /** The top level of the descriptor tree. */
    List<Structure> structures() throws IOException;

    /** The node of the descriptor tree that describes an entry. Its content is among that node's children. */
    Structure structureOf(Entry entry) throws IOException;

    /** The descriptor that a block holds going by its bytes alone, for blocks that the tree does not reach. */
    default Optional<Structure> recognise(long offset) throws IOException {
        return Optional.empty();
    }

    /** One map for each record of free space; the one that holds files' data comes first. */
    List<SpaceMap> spaceMaps() throws IOException;

    /** What each partition that holds a byte of the image calls its block. */
    default List<PartitionBlock> addressesOf(long offset) {
        return List.of();
    }

    /** Where a partition's block starts in the image. */
    default OptionalLong offsetOf(int partition, long block) {
        return OptionalLong.empty();
    }

    /** What reading has noticed so far. */
    List<Finding> findings();

    /** Checks everything. */
    CheckResult check(Progress progress) throws IOException;

    /** Why repair must leave this state alone, if it must. */
    default Optional<String> repairRefusal() throws IOException {
        return Optional.empty();
    }

    /** The files that can still be found although the tree no longer has them. */
    default List<RecoverableFile> recoverableFiles(Progress progress) throws IOException {
        return List.of();
    }

    /** The image's other trees, its earlier sessions and its earlier generations. */
    default List<VolumeChoice.Alternative> alternatives() throws IOException {
        return List.of();
    }

    /** The file sets that {@link VolumeChoice#fileSet} chooses among, oldest first. */
    default List<FileSet> fileSets() throws IOException {
        return List.of();
    }

    default List<BootEntry> bootEntries() throws IOException {
        return List.of();
    }

    /** The names that {@link VolumeEditor#changeLabels} can change. */
    List<LabelField> labelFields();

    /** The flags as recorded. Those of a pressed disc's image do not stop edits. */
    default Protection protection() {
        return Protection.NONE;
    }

    default boolean isWriteOnce() {
        return false;
    }

    /** Whether {@link VolumeEditor#closeDisc} applies. */
    default boolean isAppendable() {
        return false;
    }

    /** Why {@link VolumeEditor#resize} and growth do not apply, if they do not. */
    default Optional<String> fixedSizeReason() throws IOException {
        return Optional.of("its format has a fixed size");
    }

    /** What shrinking can gain. Only for a volume without a {@link #fixedSizeReason}. */
    default ShrinkPlan shrinkPlan() throws IOException {
        throw new IOException("the volume cannot be resized");
    }

    /** The bytes by which the volume is recognised, sorted. */
    List<ByteRange> labelRanges() throws IOException;

    /** Why this volume cannot be edited, if it cannot. */
    default Optional<String> readOnlyReason() throws IOException {
        return lastingReadOnlyReason()
                .or(() -> protection() == Protection.SOFT
                        ? Optional.of("it is soft write-protected; lift the protection first")
                        : Optional.empty());
    }

    /** As {@link #readOnlyReason}, leaving aside soft protection, which can be lifted. */
    Optional<String> lastingReadOnlyReason() throws IOException;

    /** What the user should know before an edit is saved. */
    default Optional<String> editWarning() throws IOException {
        return Optional.empty();
    }

    /** Starts an edit, which writes to this volume's device. */
    VolumeEditor edit(Instant now) throws IOException;

    /** How this state is safely written over the one that was last saved. */
    CommitRules commitRules() throws IOException;
}
