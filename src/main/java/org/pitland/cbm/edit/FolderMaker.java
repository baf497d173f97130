package org.pitland.cbm.edit;

import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.pitland.block.ByteRange;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Link;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.PartitionTable;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;
import org.pitland.volume.EntryPath;
import org.pitland.volume.Footprint;

/** Makes the three kinds of folder: a native subdirectory, a 1581's subdirectory, and a CMD partition. */
final class FolderMaker {
    /** A 1581's subdirectory cannot grow, so one whose content is not known gets an eighth of the disk. */
    static final long USUAL_BYTES = 400L * ChainBlock.SIZE;

    private final FreeBlocks free;
    private final EntryPath path;
    private final String rawName;
    private final ToLongFunction<Footprint> need;

    FolderMaker(FreeBlocks free, EntryPath path, String rawName, ToLongFunction<Footprint> need) {
        this.need = need;
        this.free = free;
        this.path = path;
        this.rawName = rawName;
    }

    /** Fills a blank entry. {@code blocks} is for a 1581, and 0 if it is not given. */
    void within(DosDirectory parent, Bytes entry, int blocks, Instant time) throws IOException {
        DosDisk disk = parent.disk();
        String id = disk.dos().header().id.get(parent.headerBytes());
        if (disk.dos() == Dos.NATIVE && blocks == 0) {
            BlockPicker picker = free.demand(disk, 2, path);
            int header = picker.first();
            int first = picker.after(header);
            EmptyDisk.writeHeader(disk, header, disk.linkOf(first), rawName, id);
            EmptyDisk.writeDirectoryBlock(disk, first);
            DosEntry.TIME.set(entry, time);
            DosEntry.describe(entry, DosType.DIR, disk.linkOf(header), 2);
        } else if (disk.dos() == Dos.CBM_1581) {
            List<Integer> run = tracks(disk, blocks);
            Link first = disk.linkOf(run.get(0));
            DosDisk.Site site = disk.site()
                    .within(first.track(), disk.linkOf(run.get(run.size() - 1)).track());
            EmptyDisk.write(disk.sectors(), site, BamExtension.NONE, rawName, id);
            DosEntry.describe(entry, DosType.CBM, first, run.size());
        } else {
            throw path.refusal(
                    blocks > 0
                            ? "only a 1581's folders have a size"
                            : "a " + disk.dos().drive() + " disk has no folders; D81, DNP and the CMD FD disks do");
        }
    }

    private List<Integer> tracks(DosDisk disk, int blocks) throws IOException {
        int sectors = disk.site().geometry().sectorsOn(1);
        int least = DosFile.FEWEST_SUBDIRECTORY_TRACKS * sectors;
        if (blocks != 0 && (blocks < least || blocks % sectors != 0)) {
            throw path.refusal("a 1581's folder has " + least + " blocks or more, in whole tracks of " + sectors);
        }
        int fewest = blocks == 0 ? least : blocks;
        int wanted = (int) Math.min(disk.capacity(), need.applyAsLong(CbmFootprint.TRACKS) / ChainBlock.SIZE);
        for (int length = blocks == 0 ? wanted / sectors * sectors : blocks; length >= fewest; length -= sectors) {
            Optional<List<Integer>> run = free.on(disk).run(length, true);
            if (run.isPresent()) {
                return run.get();
            }
        }
        throw path.refusal(
                "no space left: the disk has no " + fewest / sectors + " free tracks in a row for this folder");
    }

    /** Makes a native partition of the longest stretch that no partition has; false if none is long enough. */
    boolean partition(Sectors sectors, PartitionTable table) throws IOException {
        ByteRange gap = table.gaps().stream()
                .max(Comparator.comparingLong(ByteRange::length))
                .orElse(new ByteRange(0, 0));
        int tracks = Sectors.blockAt(gap.length()) / Dos.NATIVE_SECTORS;
        if (tracks == 0) {
            return false;
        }
        DosDisk.Site site = DosDisk.Site.whole(Dos.NATIVE, tracks, Sectors.blockAt(gap.start()), "");
        EmptyDisk.write(sectors, site, BamExtension.NONE, rawName, DiskHeader.USUAL_ID);
        if (!EmptyDisk.addPartition(sectors, table, site, rawName)) {
            throw path.refusal("the partition table is full");
        }
        return true;
    }
}
