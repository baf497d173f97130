package org.pitland.udf.partition;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.TailField;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.disc.Disc;
import org.pitland.udf.disc.SectorDescriptor;

/** Keeps the counts and unique IDs during an edit, and then records them in the integrity descriptor. */
public final class IntegrityUpdate {
    private static final long LOW_HALF = 0xFFFF_FFFFL;

    private final EditContext workspace;
    private final @Nullable SectorDescriptor current;
    private @Nullable Extent newPlace;
    private final Bytes descriptor;
    private long nextUniqueId;
    private long files;
    private long folders;
    private String label;

    public IntegrityUpdate(EditContext workspace) {
        this.workspace = workspace;
        LogicalVolume volume = workspace.volume();
        current = volume.integrity().current().orElse(null);
        descriptor = current == null ? Bytes.zeroed(0) : current.bytes().copy();
        nextUniqueId = volume.nextUniqueId();
        FileCounts counts = volume.counts().orElse(new FileCounts(0, 0));
        files = counts.files();
        folders = counts.folders();
        label = volume.label();
    }

    public long takeUniqueId() {
        nextUniqueId = Math.max(nextUniqueId, (nextUniqueId & ~LOW_HALF) + IntegrityDescriptor.FIRST_UNIQUE_ID);
        return nextUniqueId++;
    }

    /** Counts a name that comes or goes. */
    public void count(boolean folder, int change) {
        if (folder) {
            folders = Math.max(1, folders + change);
        } else {
            files = Math.max(0, files + change);
        }
    }

    public FileCounts counts() {
        return new FileCounts(files, folders);
    }

    public String label() {
        return label;
    }

    public void relabel(String newLabel) {
        label = newLabel;
    }

    public void recordSpace(Partition partition, long freeBlocks) {
        setRow(IntegrityDescriptor.FREE_TABLE, partition, freeBlocks);
        setRow(IntegrityDescriptor.SIZE_TABLE, partition, partition.length());
    }

    private void setRow(TailField table, Partition partition, long blocks) {
        Bytes row = IntegrityDescriptor.row(table, descriptor, partition.reference());
        if (row.length() == Integer.BYTES) {
            IntegrityDescriptor.BLOCKS.set(row, blocks);
        }
    }

    /** Starts the integrity sequence afresh in another extent. */
    public void moveTo(Extent extent) {
        newPlace = extent;
    }

    public void finish() throws IOException {
        LogicalVolume volume = workspace.volume();
        if (volume.vat().isPresent() || current == null) {
            return;
        }
        Timestamp.write(IntegrityDescriptor.RECORDED.in(descriptor), workspace.now());
        IntegrityDescriptor.NEXT_UNIQUE_ID.set(descriptor, Math.max(nextUniqueId, IntegrityDescriptor.FIRST_UNIQUE_ID));
        Bytes counts = IntegrityDescriptor.USE.in(descriptor);
        if (counts.length() >= IntegrityDescriptor.COUNTS.size()) {
            // What follows the counts belongs to the implementation named, and is left to it.
            if (counts.length() == IntegrityDescriptor.COUNTS.size()) {
                EntityId.setPitland(IntegrityDescriptor.IMPLEMENTATION.in(counts));
            }
            IntegrityDescriptor.FILES.set(counts, files);
            IntegrityDescriptor.FOLDERS.set(counts, folders);
        }
        long sector = current.sector();
        if (newPlace != null || workspace.isBurned(sector)) {
            sector = newPlace != null ? newPlace.start() : nextSector(current);
            IntegrityDescriptor.NEXT.in(descriptor).clear();
        }
        volume.disc().write(sector, descriptor);
        long after = sector + volume.disc().sectorsOf(current).length();
        // A sequence that fills its extent needs no terminator (ECMA-167 3/8.8.2).
        if (newPlace != null || (workspace.closesDisc() && lastExtent().contains(after))) {
            volume.disc().write(after, workspace.tags().begin(DescriptorType.TERMINATOR));
        }
    }

    private long nextSector(SectorDescriptor last) throws IOException {
        Disc disc = workspace.volume().disc();
        Extent extent = lastExtent();
        Extent taken = disc.sectorsOf(last);
        long sector = extent.contains(taken.start()) ? taken.end() : extent.start();
        if (sector + taken.length() > extent.end() || !disc.read(sector).isZero()) {
            throw new IOException("this write-once volume has no room left to record another save");
        }
        return sector;
    }

    private Extent lastExtent() {
        List<Extent> extents = workspace.volume().integrity().extents();
        return extents.get(extents.size() - 1);
    }

    /** Takes the counts, and the figures of its partitions, from another integrity descriptor. */
    public void copyFrom(Bytes old) {
        for (TailField table : List.of(IntegrityDescriptor.FREE_TABLE, IntegrityDescriptor.SIZE_TABLE)) {
            table.in(descriptor).put(0, table.in(old));
        }
        Bytes counts = IntegrityDescriptor.USE.in(old);
        close(new FileCounts(IntegrityDescriptor.FILES.get(counts), IntegrityDescriptor.FOLDERS.get(counts)));
        skipTo(IntegrityDescriptor.NEXT_UNIQUE_ID.get(old));
    }

    public void skipTo(long uniqueId) {
        nextUniqueId = Math.max(nextUniqueId, uniqueId);
    }

    /** Sets the counts, and marks the volume closed. */
    public void close(FileCounts counts) {
        files = counts.files();
        folders = counts.folders();
        if (current != null) {
            IntegrityDescriptor.TYPE.set(descriptor, IntegrityDescriptor.CLOSED);
        }
    }
}
