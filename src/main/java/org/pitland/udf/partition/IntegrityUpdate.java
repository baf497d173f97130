package org.pitland.udf.partition;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.layout.TailField;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FreedSectorList;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.SectorDescriptor;

/**
 * Tracks a volume's counts, label and next unique ID during an edit, and then records them in the integrity descriptor.
 * A volume with a virtual allocation table records them in its new table instead, and its integrity descriptor is left
 * alone.
 */
public final class IntegrityUpdate {
    private static final long LOW_HALF = 0xFFFF_FFFFL;

    private final LogicalVolume volume;
    private final @Nullable SectorDescriptor current;
    private final Bytes descriptor;

    /** The ranges for the {@link FreedSectorList}, in no order. */
    private List<ByteRange> freed;

    private @Nullable Extent newPlace;
    private long nextUniqueId;
    private FileCounts counts;
    private String label;

    public IntegrityUpdate(LogicalVolume volume) {
        this.volume = volume;
        current = volume.integrity().current().orElse(null);
        descriptor = current == null ? Bytes.zeroed(0) : current.bytes().copy();
        freed = new ArrayList<>(FreedSectorList.read(descriptor, volume.blockSize()));
        nextUniqueId = volume.nextUniqueId();
        counts = volume.counts().orElse(new FileCounts(0, 0));
        label = volume.label();
    }

    /** Gives out the next unique ID, skipping those whose low 32 bits are below 16 (UDF 3.2.1.1). */
    public long takeUniqueId() {
        skipTo((nextUniqueId & ~LOW_HALF) + IntegrityDescriptor.FIRST_UNIQUE_ID);
        return nextUniqueId++;
    }

    /** Makes sure that no lower unique ID is given out. */
    public void skipTo(long uniqueId) {
        nextUniqueId = Math.max(nextUniqueId, uniqueId);
    }

    /** Counts a name that is added (+1) or removed (-1). */
    public void count(boolean folder, int change) {
        counts = folder
                ? new FileCounts(counts.files(), Math.max(1, counts.folders() + change))
                : new FileCounts(Math.max(0, counts.files() + change), counts.folders());
    }

    public FileCounts counts() {
        return counts;
    }

    public String label() {
        return label;
    }

    public void relabel(String newLabel) {
        label = newLabel;
    }

    /** Sets a partition's rows of the free space table and the size table. */
    public void recordSpace(Partition partition, long freeBlocks) {
        IntegrityDescriptor.setSpace(descriptor, partition.reference(), freeBlocks, partition.length());
    }

    /** Records that whole sectors may be written again as soon as nothing owns them. */
    public void addFreed(ByteRange range) {
        freed.add(range);
    }

    /** Forgets that some sorted ranges were freed, because they have an owner again. */
    public void dropFreed(List<ByteRange> ranges) {
        freed = ByteRange.subtract(ByteRange.union(freed), ranges);
    }

    /** Has the integrity sequence start afresh in another extent. */
    public void moveTo(Extent extent) {
        newPlace = extent;
    }

    /** Takes the counts, the next unique ID and the partitions' rows from another integrity descriptor. */
    public void copyFrom(Bytes other) {
        for (TailField table : List.of(IntegrityDescriptor.FREE_TABLE, IntegrityDescriptor.SIZE_TABLE)) {
            table.in(descriptor).put(0, table.in(other));
        }
        close(FileCounts.read(IntegrityDescriptor.USE.in(other)));
        skipTo(IntegrityDescriptor.NEXT_UNIQUE_ID.get(other));
    }

    /** Replaces the counts, and marks the volume closed. */
    public void close(FileCounts trueCounts) {
        counts = trueCounts;
        if (current != null) {
            IntegrityDescriptor.TYPE.set(descriptor, IntegrityDescriptor.CLOSED);
        }
    }

    /**
     * Writes the descriptor: over the current one, or after it if the current one is saved on a write-once medium.
     *
     * @param saved the volume as it was last saved; null if the volume is new
     * @param closesDisc whether to terminate the sequence, after which a WORM volume takes no more saves
     */
    public void write(Instant now, @Nullable LogicalVolume saved, boolean closesDisc) throws IOException {
        if (volume.vat().isPresent() || current == null) {
            return;
        }
        FreedSectorList.remove(descriptor);
        fillIn(now);
        ByteRange upToPartitionEnd = new ByteRange(
                0, volume.disc().offsetOf(volume.dataPartition().sectors().end()));
        FreedSectorList.append(
                descriptor, ByteRange.common(ByteRange.union(freed), List.of(upToPartitionEnd)), volume.blockSize());
        long sector = current.sector();
        if (newPlace != null
                || (saved != null
                        && volume.isWriteOnce()
                        && !saved.disc().read(sector).isZero())) {
            sector = newPlace != null ? newPlace.start() : sectorAfter(current);
            IntegrityDescriptor.NEXT.in(descriptor).clear();
        }
        volume.disc().write(sector, descriptor);
        long after = sector + volume.disc().sectorsOf(current).length();
        // A sequence that fills its extent needs no terminator (ECMA-167 3/8.8.2).
        if (newPlace != null || (closesDisc && lastExtent().contains(after))) {
            volume.disc().write(after, volume.tags().begin(DescriptorType.TERMINATOR));
        }
    }

    private void fillIn(Instant now) {
        Timestamp.write(IntegrityDescriptor.RECORDED.in(descriptor), now);
        IntegrityDescriptor.NEXT_UNIQUE_ID.set(descriptor, Math.max(nextUniqueId, IntegrityDescriptor.FIRST_UNIQUE_ID));
        Bytes use = IntegrityDescriptor.USE.in(descriptor);
        if (use.length() >= IntegrityDescriptor.COUNTS.size()) {
            // Any bytes after the counts are private to the implementation that is named, so its name must stay.
            if (use.length() == IntegrityDescriptor.COUNTS.size()) {
                EntityId.setPitland(IntegrityDescriptor.IMPLEMENTATION.in(use));
            }
            IntegrityDescriptor.FILES.set(use, counts.files());
            IntegrityDescriptor.FOLDERS.set(use, counts.folders());
        }
    }

    private long sectorAfter(SectorDescriptor last) throws IOException {
        Extent extent = lastExtent();
        Extent taken = volume.disc().sectorsOf(last);
        long sector = extent.contains(taken.start()) ? taken.end() : extent.start();
        if (sector + taken.length() > extent.end()
                || !volume.disc().read(sector).isZero()) {
            throw new RefusedException("this write-once volume has no room left to record another save");
        }
        return sector;
    }

    private Extent lastExtent() {
        List<Extent> extents = volume.integrity().extents();
        return extents.get(extents.size() - 1);
    }
}
