package org.pitland.cbm.edit;

import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/**
 * Makes the three kinds of folder: a native subdirectory, a 1581's subdirectory, and a CMD partition.
 *
 * @param need gives the bytes that the folder's content will take, for a kind of folder that cannot grow
 */
record DosFolderWriter(CbmFreeSpace free, EntryPath path, String rawName, ToLongFunction<SizeEstimator> need) {
    /** A 1581's subdirectory cannot grow, so it gets an eighth of the disk if its content is not known yet. */
    static final long DEFAULT_BYTES = 400L * ChainBlock.SIZE;

    /**
     * Makes a subdirectory and fills in its blank entry. {@code blocks} is the size that was asked for on a 1581, or 0.
     */
    void createSubdirectory(DosDirectory parent, Bytes entry, int blocks, Instant time) throws IOException {
        DosDisk disk = parent.disk();
        String id = disk.dos().header().id.get(parent.headerBytes());
        if (disk.dos() == Dos.NATIVE && blocks == 0) {
            DosAllocator allocator = free.require(disk, 2, path);
            int header = allocator.takeFirst();
            int first = allocator.takeAfter(header);
            EmptyDiskWriter.writeHeader(disk, header, disk.linkOf(first), rawName, id);
            EmptyDiskWriter.writeDirectoryBlock(disk, first);
            DosEntry.TIME.set(entry, time);
            DosEntry.initialize(entry, DosType.DIR, disk.linkOf(header), 2);
        } else if (disk.dos() == Dos.CBM_1581) {
            List<Integer> run = takeTracks(disk, blocks);
            BlockLink first = disk.linkOf(run.get(0));
            DosDisk.Region region = disk.region()
                    .within(first.track(), disk.linkOf(run.get(run.size() - 1)).track());
            EmptyDiskWriter.write(disk.sectors(), region, BamExtension.NONE, rawName, id);
            DosEntry.initialize(entry, DosType.CBM, first, run.size());
        } else {
            throw path.refusal(
                    blocks > 0
                            ? "only a 1581's folders have a size"
                            : "a " + disk.dos().drive() + " disk has no folders; D81, DNP and the CMD FD disks do");
        }
    }

    /** Takes exactly {@code blocks}, or if that is 0, the longest run of whole tracks up to what the content needs. */
    private List<Integer> takeTracks(DosDisk disk, int blocks) throws IOException {
        int sectors = disk.region().geometry().sectorsOn(1);
        int minBlocks = DosFile.MIN_SUBDIRECTORY_TRACKS * sectors;
        if (blocks != 0 && (blocks < minBlocks || blocks % sectors != 0)) {
            throw path.refusal("a 1581's folder has " + minBlocks + " blocks or more, in whole tracks of " + sectors);
        }
        int shortest = blocks == 0 ? minBlocks : blocks;
        int wanted = (int) Math.min(disk.capacity(), need.applyAsLong(CbmSizeEstimator.TRACKS) / ChainBlock.SIZE);
        for (int length = blocks == 0 ? wanted / sectors * sectors : blocks; length >= shortest; length -= sectors) {
            Optional<List<Integer>> run = free.allocatorOf(disk).takeRun(length, true);
            if (run.isPresent()) {
                return run.get();
            }
        }
        throw path.refusal(
                "no space left: the disk has no " + shortest / sectors + " free tracks in a row for this folder");
    }

    /** Makes a native partition in the longest gap between partitions. Returns false if no gap holds a whole track. */
    boolean createPartition(Sectors sectors, CmdPartitionTable table) throws IOException {
        ByteRange gap = table.gaps().stream()
                .max(Comparator.comparingLong(ByteRange::length))
                .orElse(new ByteRange(0, 0));
        int tracks = Sectors.blockAt(gap.length()) / Dos.NATIVE_SECTORS;
        if (tracks == 0) {
            return false;
        }
        DosDisk.Region region = DosDisk.Region.whole(Dos.NATIVE, tracks, Sectors.blockAt(gap.start()), "");
        EmptyDiskWriter.write(sectors, region, BamExtension.NONE, rawName, DiskHeader.DEFAULT_ID);
        if (!EmptyDiskWriter.addPartition(sectors, table, region, rawName)) {
            throw path.refusal("the partition table is full");
        }
        return true;
    }
}
