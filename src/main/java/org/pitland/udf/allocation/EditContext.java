package org.pitland.udf.allocation;

import java.io.IOException;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.space.JoinedSpace;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.IntegritySequence;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.Partition;
import org.pitland.volume.edit.GapSearch;

/**
 * One edit of a logical volume: the facts that hold throughout the edit, and the parts that record its changes. An edit
 * changes the {@link LogicalVolume} and its {@link FreeSpaceMap} in memory, and must end with {@link #finish}.
 */
public final class EditContext {
    /** Opens the edited volume on another device. */
    @FunctionalInterface
    public interface Reopener {
        FreeSpaceMap on(OverlayDevice device) throws IOException;
    }

    private final FreeSpaceMap freeSpace;
    private final @Nullable FreeSpaceMap saved;
    private final Instant now;
    private final Tag.Style tags;
    private final VolumeDescriptorUpdate descriptors;
    private final IntegrityUpdate integrity;
    private final FileSetUpdate fileSet;
    private final NodeWriter nodes;
    private final BlockAllocator blocks;
    private boolean closesDisc;
    private @Nullable Reopener reopener;

    /**
     * Starts an edit.
     *
     * @param freeSpace the volume to edit, with any earlier unsaved edits
     * @param saved the volume as it was last saved; null if the volume is new
     */
    public EditContext(FreeSpaceMap freeSpace, @Nullable FreeSpaceMap saved, Instant now) throws IOException {
        this.freeSpace = freeSpace;
        this.saved = saved;
        this.now = now;
        tags = volume().tags();
        descriptors = new VolumeDescriptorUpdate(volume().session());
        integrity = new IntegrityUpdate(volume());
        fileSet = new FileSetUpdate(this);
        nodes = new NodeWriter(this);
        blocks = volume().spansVolumes() ? new VolumeSetAllocator(this) : new BlockAllocator(this);
        blocks.start();
    }

    public LogicalVolume volume() {
        return freeSpace.volume();
    }

    public FreeSpaceMap freeSpace() {
        return freeSpace;
    }

    /** The volume as it was last saved; empty if the volume is new. */
    public Optional<LogicalVolume> savedVolume() {
        return Optional.ofNullable(saved).map(FreeSpaceMap::volume);
    }

    /**
     * Lets the edit start without a {@link GapSearch}. A later search reads a copy of the volume as the
     * edit found it, since the volume itself is then half written.
     */
    public void setReopener(Reopener opener) {
        reopener = opener;
    }

    Optional<Reopener> reopener() {
        return Optional.ofNullable(reopener);
    }

    /** The length that a partition has in the saved image. */
    long savedLength(Partition partition) throws IOException {
        return saved == null
                ? 0
                : saved.volume().partition(partition.reference()).length();
    }

    /** The blocks of a partition that hold nothing in the saved image, which includes all blocks past its saved end. */
    FreeSpace savedSpace(Partition partition) throws IOException {
        if (saved == null) {
            return JoinedSpace.endless(new FreeList(0), 0);
        }
        FreeSpaceMap.PartitionSpace free = saved.of(partition.reference());
        // Freed blocks must be erased before they are written. Leaving them out makes the allocator take them last.
        boolean hasFreedSet = free.records().size() > 1 && !volume().isWriteOnce();

        return JoinedSpace.endless(hasFreedSet ? free.records().get(0).space() : free.space(), savedLength(partition));
    }

    /** Records that sectors were freed. In a volume that was never saved they are blank again, and need no record. */
    public void noteFreed(ByteRange range) {
        if (saved != null) {
            integrity.addFreed(range);
        }
    }

    public Instant now() {
        return now;
    }

    public Tag.Style tags() {
        return tags;
    }

    public int blockSize() {
        return volume().blockSize();
    }

    public VolumeDescriptorUpdate descriptors() {
        return descriptors;
    }

    public IntegrityUpdate integrity() {
        return integrity;
    }

    public FileSetUpdate fileSet() {
        return fileSet;
    }

    public NodeWriter nodes() {
        return nodes;
    }

    public BlockAllocator blocks() {
        return blocks;
    }

    /** Has {@link #finish} close a write-once disc, so that nothing more can be appended. */
    public void closeDisc() {
        closesDisc = true;
    }

    boolean closesDisc() {
        return closesDisc;
    }

    /** Finishes the formatting of a set's new root member, which takes over the old root's file set and counts. */
    public void takeOverFrom(Session oldRoot) throws IOException {
        Bytes pointer =
                LogicalVolumeDescriptor.FILE_SET.in(oldRoot.logicalVolume().bytes());
        descriptors.change(
                DescriptorType.LOGICAL_VOLUME,
                logical -> LogicalVolumeDescriptor.FILE_SET.in(logical).put(0, pointer));
        integrity.copyFrom(
                IntegritySequence.read(oldRoot).current().orElseThrow().bytes());
        finish();
    }

    /**
     * Records the edit. The order matters: a new file set takes blocks, the partitions then record their free space and
     * may move the volume's descriptors, and those descriptors are written last.
     */
    public void finish() throws IOException {
        fileSet.finish();
        blocks.finish();
        integrity.write(now, savedVolume().orElse(null), closesDisc);
        descriptors.flush();
    }
}
