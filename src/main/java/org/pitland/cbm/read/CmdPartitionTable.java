package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.ImageType;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;

/** The partitions of a CMD FD disk. */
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
            if (SystemArea.TYPE.get(sectors.from(slots.get(number))) != 0) {
                addEntry(number);
            }
        }
    }

    /** Takes in the entry of a number. */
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

    boolean isPresent() throws IOException {
        Bytes own = sectors.from(slots().get(0));
        return isSigned()
                || (SystemArea.TYPE.get(own) == SystemArea.SYSTEM_TYPE
                        && SystemArea.NAME.get(own).equals(SystemArea.SYSTEM_NAME));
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

    /** They are always these, so their links are not followed. */
    public List<Integer> blocks() {
        int first = areaStart + SystemArea.TABLE_SECTOR;
        return IntStream.range(first, first + SystemArea.TABLE_BLOCKS).boxed().toList();
    }

    /** Where the entry of each number is. */
    public List<Long> slots() {
        return blocks().stream()
                .flatMap(block -> DosEntry.offsetsIn(block).stream())
                .toList();
    }

    public List<CmdPartition> partitions() {
        return List.copyOf(partitions);
    }

    /** The one that the drive turns to at first, or failing that any that holds a disk. */
    public Optional<CmdPartition> defaultPartition() throws IOException {
        long wanted = SystemArea.DEFAULT_PARTITION.get(sectors.block(deviceBlock()));
        return partitions.stream()
                .filter(partition -> partition.disk().isPresent())
                .min(Comparator.comparing(partition -> partition.number() != wanted));
    }

    public Optional<CmdPartition> find(String name) {
        CbmName typed = CbmName.parseFolder(name);
        return partitions.stream()
                .filter(partition -> partition.name().toString().equals(name))
                .findFirst()
                .or(() -> partitions.stream()
                        .filter(partition -> typed.possibleRawNames().contains(partition.rawName())
                                && typed.matches(partition.name()))
                        .findFirst());
    }

    /** The sorted ranges that no partition has. */
    public List<ByteRange> gaps() {
        return ByteRange.subtract(
                List.of(new ByteRange(0, Sectors.offsetOf(areaStart))),
                ByteRange.union(partitions.stream().map(CmdPartition::range).toList()));
    }

    /** Why a partition cannot be where its entry says, if it cannot. */
    public Optional<String> faultOf(CmdPartition partition) {
        String subject = "partition " + partition.number();
        if (!partition.fits()) {
            return Optional.of(
                    subject + (partition.blocks() == 0 ? " has no blocks" : " reaches past the room for partitions"));
        }
        return partitions.stream()
                .filter(other ->
                        other.number() < partition.number() && other.range().overlaps(partition.range()))
                .findFirst()
                .map(other -> subject + " overlaps partition " + other.number());
    }
}
