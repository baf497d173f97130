package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.space.FreeSpace;
import org.pitland.volume.structure.SpaceMap;

/**
 * A disk's BAM as the window and the {@code bitmap} command show it. Its block numbers count from the disk's first
 * track.
 */
public record BamSpaceMap(String name, int partition, DosDisk disk, FreeSpace freeSpace) implements SpaceMap {
    /**
     * One map for each disk, outer disks first. A CMD partition keeps its number, and any other disk gets the next
     * number that the partition table cannot have.
     */
    public static List<SpaceMap> of(CbmImage image, BlockUsage usage) throws IOException {
        List<SpaceMap> maps = new ArrayList<>();
        int unnumbered = image.table().map(table -> table.slots().size()).orElse(0);
        for (DosDirectory root : usage.directories()) {
            if (root.isRoot()) {
                CbmEntry owner = root.owner().orElse(null);
                int number = owner instanceof CmdPartition partition ? partition.number() : unnumbered++;
                String name = owner == null ? "Disk" : owner.path().toString();
                maps.add(new BamSpaceMap(name, number, root.disk(), freeListOf(root.disk())));
            }
        }
        return maps;
    }

    private static FreeSpace freeListOf(DosDisk disk) throws IOException {
        FreeList free = new FreeList((long) disk.end() - disk.start());
        for (int block : disk.blocksWhere(disk.bam()::isFree)) {
            free.mark(new Extent((long) block - disk.start(), 1), true);
        }
        return free;
    }

    @Override
    public String kind() {
        return "BAM";
    }

    @Override
    public long blocks() {
        return freeSpace.length();
    }

    @Override
    public OptionalLong offsetOf(long block) {
        return block >= 0 && block < blocks()
                ? OptionalLong.of(Sectors.offsetOf(disk.start() + (int) block))
                : OptionalLong.empty();
    }

    @Override
    public OptionalLong blockAt(long offset) {
        long block = offset / ChainBlock.SIZE - disk.start();
        return block >= 0 && block < blocks() ? OptionalLong.of(block) : OptionalLong.empty();
    }

    @Override
    public Optional<Bit> bitOf(long block) {
        return offsetOf(block).isPresent() && disk.bam().covers(disk.start() + (int) block)
                ? Optional.of(disk.bam().bitOf(disk.start() + (int) block))
                : Optional.empty();
    }

    @Override
    public OptionalLong firstBlockOfBitmapByte(long offset) {
        DosDisk.Region region = disk.region();
        for (int track = region.firstTrack(); track <= disk.bam().lastTrack(); track++) {
            long sector = (offset - disk.bam().bitOf(region.blockOf(track, 0)).offset()) * Byte.SIZE;
            if (sector >= 0 && sector < region.geometry().sectorsOn(track)) {
                return OptionalLong.of((long) region.blockOf(track, (int) sector) - disk.start());
            }
        }
        return OptionalLong.empty();
    }
}
