package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.ImageType;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;

/** The partition table of a CMD FD disk. As with a {@link DosDirectory}, an edit reports each change to it. */
public final class CmdPartitionTable {
    private final Sectors sectors;
    private final int areaStart;
    private final List<CmdPartition> partitions = new ArrayList<>();

    public CmdPartitionTable(Sectors sectors, ImageType type) throws IOException {
        this.sectors = sectors;
        areaStart = type.systemStart();
        List<Long> slots = slots();
        // Entry 0 stands for the system area itself.
        for (int number = 1; number < slots.size(); number++) {
            if (!DosEntry.isFree(sectors.from(slots.get(number)))) {
                addEntry(number);
            }
        }
    }

    /** Adds the stored entry with a number to the partitions of this table. */
    public CmdPartition addEntry(int number) throws IOException {
        long offset = slots().get(number);
        String raw = SystemArea.NAME.get(sectors.from(offset));
        int earlier = partitions.stream()
                .filter(other -> other.rawName().equals(raw))
                .mapToInt(other -> other.name().copy())
                .max()
                .orElse(0);
        CmdPartition partition = new CmdPartition(sectors, number, offset, areaStart, earlier + 1);
        partitions.add(partition);
        return partition;
    }

    public void removeEntry(CmdPartition partition) {
        partitions.remove(partition);
    }

    /** Whether the image has a partition table. Either the signature or the system area's own entry is enough. */
    boolean isPresent() throws IOException {
        Bytes first = sectors.from(slots().get(0));
        return isSigned()
                || (SystemArea.TYPE.get(first) == SystemArea.SYSTEM_TYPE
                        && SystemArea.NAME.get(first).equals(SystemArea.SYSTEM_NAME));
    }

    public boolean isSigned() throws IOException {
        return SystemArea.SIGNATURE.get(sectors.block(deviceBlock())).equals(SystemArea.SIGNATURE_TEXT);
    }

    /** The first block of the system area, before which all partitions end. */
    public int areaStart() {
        return areaStart;
    }

    public int deviceBlock() {
        return areaStart + SystemArea.DEVICE_SECTOR;
    }

    /** The table's blocks. They are always the same, so their links are not followed. */
    public List<Integer> blocks() {
        int first = areaStart + SystemArea.TABLE_SECTOR;
        return IntStream.range(first, first + SystemArea.TABLE_BLOCKS).boxed().toList();
    }

    /** The offset in the image of each entry, by partition number. */
    public List<Long> slots() {
        return blocks().stream()
                .flatMap(block -> DosEntry.offsetsIn(block).stream())
                .toList();
    }

    public List<CmdPartition> partitions() {
        return List.copyOf(partitions);
    }

    /** The partition that the drive selects at first. If that one holds no disk, the first partition that does. */
    public Optional<CmdPartition> defaultPartition() throws IOException {
        long wanted = SystemArea.DEFAULT_PARTITION.get(sectors.block(deviceBlock()));
        return partitions.stream()
                .filter(partition -> partition.disk().isPresent())
                .min(Comparator.comparing(partition -> partition.number() != wanted));
    }

    /** Finds a partition by its listed name, or by any other spelling that would have given it that name. */
    public Optional<CmdPartition> find(String name) {
        CbmName typed = CbmName.parseFolder(name);
        List<String> rawNames = typed.possibleRawNames();
        return first(partition -> name.equals(partition.name().toString()))
                .or(() -> first(partition -> rawNames.contains(partition.rawName) && typed.matches(partition.name())));
    }

    private Optional<CmdPartition> first(Predicate<CmdPartition> test) {
        return partitions.stream().filter(test).findFirst();
    }

    /** The sorted ranges before the system area that lie in no partition. */
    public List<ByteRange> gaps() {
        return ByteRange.subtract(
                List.of(new ByteRange(0, Sectors.offsetOf(areaStart))),
                ByteRange.union(partitions.stream().map(CmdPartition::range).toList()));
    }

    /** What is wrong with a partition's position or size; empty if nothing is. */
    public Optional<String> faultOf(CmdPartition partition) {
        String subject = "partition " + partition.number();
        if (!partition.fits()) {
            return Optional.of(
                    subject + (partition.blocks() == 0 ? " has no blocks" : " reaches past the room for partitions"));
        }
        ByteRange range = partition.range();
        return first(other -> other.number() < partition.number() && range.overlaps(other.range()))
                .map(other -> subject + " overlaps partition " + other.number());
    }

    public Optional<String> firstFault() {
        return partitions.stream().flatMap(each -> faultOf(each).stream()).findFirst();
    }
}
