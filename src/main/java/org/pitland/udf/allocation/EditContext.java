package org.pitland.udf.allocation;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.space.JoinedSpace;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.IntegritySequence;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.partition.IntegrityUpdate;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.Partition;
import org.pitland.udf.partition.VirtualPartition;

/** A logical volume during one edit: its blocks can be taken, written and freed, whatever its partitions are. */
public final class EditContext {
    /** The largest packet; a sequential disc that ends on a packet's boundary goes on doing so. */
    public static final int PACKET = 32;

    private final FreeSpaceMap freeSpace;
    private final @Nullable FreeSpaceMap saved;
    private final LogicalVolume volume;
    private final Instant now;
    private final Tag.Style tags;
    private final NavigableMap<Integer, PartitionWriter> writers = new TreeMap<>();
    private final VolumeDescriptorUpdate descriptors;
    private final IntegrityUpdate integrity;
    private final IcbWriter icbs;
    private final NodeWriter nodes;
    private final boolean embedsData;
    private final @Nullable VolumeSetAllocator spreading;

    /** On a saved WORM volume, the number of the file set that this edit is recorded for. */
    private final OptionalLong newFileSet;

    private LongUnaryOperator tableEnd;
    private boolean closesDisc;
    private boolean mayGrow;

    /** {@code saved} is the volume as last saved, or null if it is new. */
    public EditContext(FreeSpaceMap vacancy, @Nullable FreeSpaceMap saved, Instant now) throws IOException {
        this.freeSpace = vacancy;
        this.saved = saved;
        this.now = now;
        volume = vacancy.volume();
        tags = Tag.Style.of(volume.session().logicalVolume().bytes());
        descriptors = new VolumeDescriptorUpdate(volume.session());
        integrity = new IntegrityUpdate(this);
        icbs = new IcbWriter(this);
        nodes = new NodeWriter(this);
        embedsData = vacancy.basisOf(volume.dataPartition()) != FreeSpaceMap.Basis.DERIVED
                && !volume.session().recognition().announcesIso9660();
        spreading = volume.spansVolumes() ? new VolumeSetAllocator(this) : null;
        newFileSet = saved != null && volume.isWorm() ? FileSetUpdate.nextNumber(saved.volume()) : OptionalLong.empty();
        LogicalVolume before = saved == null ? volume : saved.volume();
        long oldEnd = before.vat()
                .map(vat -> before.dataPartition().sectors().start() + vat.block() + 1)
                .orElse(1L);
        long packet = Math.min(PACKET, Long.lowestOneBit(oldEnd));
        tableEnd = end -> Extent.roundUp(Math.max(end, oldEnd), packet);
        Optional<VirtualPartition> virtual = volume.first(VirtualPartition.class);
        if (virtual.isPresent()) {
            // Before anything is allocated, since it frees an unsaved table.
            writer(virtual.get().reference());
        }
    }

    public LogicalVolume volume() {
        return volume;
    }

    public FreeSpaceMap freeSpace() {
        return freeSpace;
    }

    Optional<LogicalVolume> savedVolume() {
        return Optional.ofNullable(saved).map(FreeSpaceMap::volume);
    }

    /** The blocks of a partition that hold nothing in the saved image. */
    FreeSpace savedSpace(Partition partition) throws IOException {
        if (saved != null) {
            FreeSpaceMap.PartitionSpace pool = saved.of(partition.reference());
            // Freed blocks must be erased before they are written, so those that are erased already go first.
            FreeSpace recorded = pool.records().size() > 1 && !volume.isWriteOnce()
                    ? pool.records().get(0).space()
                    : pool.space();
            return JoinedSpace.endless(
                    recorded, saved.volume().partition(partition.reference()).length());
        }
        return JoinedSpace.endless(new FreeList(0), 0);
    }

    public Instant now() {
        return now;
    }

    public Tag.Style tags() {
        return tags;
    }

    public int blockSize() {
        return volume.blockSize();
    }

    public VolumeDescriptorUpdate descriptors() {
        return descriptors;
    }

    /** False on a saved write-once volume, whose sequences are burned and terminated. */
    public boolean reachesVolumeDescriptors() {
        return !volume.isWriteOnce() || saved == null;
    }

    /** Call it before anything is allocated. */
    public void setGrowth(boolean allowed) {
        mayGrow = allowed;
    }

    boolean mayGrow() {
        return mayGrow;
    }

    /** The writer of the partition that holds files' data. */
    public PhysicalWriter data() throws IOException {
        return physical(volume.dataPartition().reference());
    }

    public IntegrityUpdate integrity() {
        return integrity;
    }

    public IcbWriter icbs() {
        return icbs;
    }

    public NodeWriter nodes() {
        return nodes;
    }

    public FileEntry entryForm() {
        return FileEntry.forRevision(volume.revision());
    }

    /** Players and boot loaders, which read pressed discs, often cannot read embedded data, and ISO 9660 cannot share it. */
    public boolean embedsData() {
        return embedsData;
    }

    /** The partition for the data of a file whose entry is at an address. */
    public int dataPartitionFor(BlockAddress entry) throws DamageException {
        return volume.partition(entry.partition()).underlying().reference();
    }

    /** A metadata partition holds directories too; a virtual one holds only entries (UDF 2.2.13, 2.3.10). */
    public int directoryPartitionFor(BlockAddress entry) throws DamageException {
        return volume.partition(entry.partition()) instanceof VirtualPartition
                ? dataPartitionFor(entry)
                : entry.partition();
    }

    public List<FileExtent> extents(int partition, List<Extent> runs, long size) {
        return ExtentWriter.split(FileExtent.Type.RECORDED, partition, runs, size, blockSize(), blockSize());
    }

    PartitionWriter writer(int reference) throws IOException {
        PartitionWriter writer = writers.get(reference);
        if (writer == null) {
            Partition partition = volume.partition(reference);
            if (partition instanceof VirtualPartition virtual) {
                writer = new VirtualWriter(
                        this, virtual, physical(virtual.underlying().reference()));
            } else if (partition instanceof MetadataPartition metadata) {
                writer = new MetadataWriter(
                        this, metadata, physical(metadata.underlying().reference()));
            } else {
                writer = new PhysicalWriter(this, partition.underlying());
            }
            writers.put(reference, writer);
        }
        return writer;
    }

    public PhysicalWriter physical(int reference) throws IOException {
        return (PhysicalWriter) writer(reference);
    }

    public List<Extent> allocate(int partition, long count) throws IOException {
        return writer(partition).allocate(count);
    }

    public BlockAddress allocateRun(int partition, long count) throws IOException {
        return new BlockAddress(partition, writer(partition).allocateRun(count).start());
    }

    /** As {@link #allocateRun}, but in a set on another member if this one is full. */
    BlockAddress allocateNear(int partition, long count) throws IOException {
        return allocateRun(near(partition, count), count);
    }

    int near(int partition, long count) throws IOException {
        return spreading == null ? partition : spreading.near(partition, count);
    }

    /** Takes blocks for the data of a file whose entry is at an address. */
    List<FileExtent> allocateData(BlockAddress entry, long size) throws IOException {
        if (spreading != null) {
            return spreading.allocate(size);
        }
        int partition = dataPartitionFor(entry);
        return size == 0
                ? List.of()
                : extents(partition, allocate(partition, Extent.blocksFor(size, blockSize())), size);
    }

    /** The blocks that are left for files' data. */
    public long freeBlocks() throws IOException {
        return spreading == null ? data().freeBlocks() : spreading.freeBlocks();
    }

    /** Asking gives a partition no writer, which would read its whole record of free space. */
    long freeBlocksOf(int partition) throws IOException {
        return writers.containsKey(partition)
                ? physical(partition).freeBlocks()
                : freeSpace.freeBlocks(volume.partition(partition));
    }

    OptionalLong newFileSet() {
        return newFileSet;
    }

    /** Has a partition's records written when the edit ends. */
    public void touch(int partition) throws IOException {
        if (writer(partition) instanceof PhysicalWriter physical) {
            physical.touch();
        }
    }

    /** Ends an edit of a set's new root, by taking over the old root's file set and integrity. */
    public void takeOverFrom(Session oldRoot) throws IOException {
        Bytes old = oldRoot.logicalVolume().bytes();
        descriptors.change(
                DescriptorType.LOGICAL_VOLUME,
                logical ->
                        LogicalVolumeDescriptor.FILE_SET.in(logical).put(0, LogicalVolumeDescriptor.FILE_SET.in(old)));
        integrity.copyFrom(
                IntegritySequence.read(oldRoot).current().orElseThrow().bytes());
        finish();
    }

    void free(int partition, Extent blocks) throws IOException {

        writer(partition).free(blocks);
        if (spreading != null) {
            spreading.noteFreed(partition);
        }
    }

    void free(BlockAddress block) throws IOException {
        free(block.partition(), new Extent(block.block(), 1));
    }

    boolean isRewritable(BlockAddress block) throws IOException {

        return writer(block.partition()).isRewritable(block.block());
    }

    /** Whether a sector outside the partitions has been saved on a write-once medium. */
    public boolean isBurned(long sector) throws IOException {
        return saved != null
                && volume.isWriteOnce()
                && !saved.volume().disc().read(sector).isZero();
    }

    /** Writes whole blocks. */
    public void write(BlockAddress address, Bytes bytes) throws IOException {
        writer(address.partition()).write(address.block(), bytes);
    }

    static void write(AddressSpace space, BlockAddress address, Bytes bytes) throws IOException {
        int at = bytes.start();
        for (ByteRange range : space.locate(address, 0, bytes.length())) {
            space.disc().device().write(range.start(), bytes.array(), at, (int) range.length());
            at += (int) range.length();
        }
    }

    static void discard(Partition partition, Extent blocks) throws DamageException {
        partition
                .locate(partition.address(blocks.start()), 0, blocks.length() * partition.blockSize())
                .forEach(partition.disc().device()::discard);
    }

    /** Puts content in blocks of a physical partition, and zeros in the rest of the last. */
    public void place(BlockAddress start, Content content, long from, long length) throws IOException {
        OverlayDevice device = volume.disc().device();
        long position = from;
        for (ByteRange range : volume.locate(start, 0, length)) {
            device.place(range, content, position);
            position += range.length();
        }
        for (ByteRange range : volume.locate(start, length, Extent.roundUp(length, blockSize()) - length)) {
            device.place(range, Fill.ZEROS, 0);
        }
    }

    /** Sets the sector after the new virtual allocation table, given the earliest. */
    public void endDiscAt(LongUnaryOperator end) {
        tableEnd = end;
    }

    public void closeDisc() {
        closesDisc = true;
    }

    public boolean closesDisc() {
        return closesDisc;
    }

    long tableEnd(long earliest) {
        return tableEnd.applyAsLong(earliest);
    }

    /** Cuts off what an earlier unsaved edit appended, since readers look for the table in the last sector. */
    void endImageAt(long sector) throws IOException {
        long savedSize = saved == null ? 0 : saved.volume().disc().device().size();
        volume.disc().device().resize(Math.max(savedSize, volume.disc().offsetOf(sector)));
    }

    /** Records free space, mappings and counts. Carried partitions go first, since they allocate from their carriers. */
    public void finish() throws IOException {
        if (newFileSet.isPresent()) {
            FileSetUpdate.apply(this, fileSet -> {});
        }
        if (closesDisc && volume.isWorm()) {
            FileSetUpdate.terminate(this);
        }
        for (boolean physical : List.of(false, true)) {
            for (PartitionWriter writer : List.copyOf(writers.values())) {
                if (writer instanceof PhysicalWriter == physical) {
                    writer.finish(integrity);
                }
            }
        }
        integrity.finish();
        descriptors.flush();
    }

    public boolean hasFreedEnd() {
        return writers.values().stream()
                .anyMatch(writer -> writer instanceof PhysicalWriter physical && physical.hasFreedEnd());
    }
}
