package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.BamExtension;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.drive.ImageType;
import org.pitland.cbm.read.CmdPartitionTable;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.Fill;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;

/**
 * Writes the structures of a newly formatted disk or partition table, as the drive would. All names and IDs are raw.
 */
public final class EmptyDiskWriter {
    private EmptyDiskWriter() {}

    /** Writes a header, a BAM and an empty directory into a region. Its other blocks are left as they are. */
    public static void write(Sectors sectors, DosDisk.Region region, BamExtension extension, String name, String id)
            throws IOException {
        Dos dos = region.dos();
        DosDisk disk = new DosDisk(
                sectors, region, BamLayouts.of(dos, region.geometry().tracks(), region.directoryTrack(), extension));
        for (int block : disk.systemBlocks()) {
            sectors.block(block).clear();
        }
        writeHeader(disk, disk.header(), disk.headerLink(), name, id);
        writeBamHeaders(disk, id);
        writeDirectoryBlock(disk, disk.firstDirectoryBlock());
        for (int block = disk.start(); block < disk.end(); block++) {
            boolean system =
                    block == disk.firstDirectoryBlock() || disk.systemBlocks().contains(block);
            disk.bam().mark(block, !system && !disk.isReserved(block));
        }
        if (dos == Dos.NATIVE) {
            freeAbsentTracks(disk);
        }
    }

    static void writeHeader(DosDisk disk, int block, BlockLink next, String name, String id) throws IOException {
        Dos dos = disk.dos();
        Bytes header = disk.sectors().block(block);
        header.clear();
        next.write(dos.header().next.in(header));
        dos.header().version.set(header, dos.version());
        dos.header().flags.set(header, dos == Dos.CBM_1571 ? DiskHeader.TWO_SIDES : 0);
        dos.header().setTexts(header, name, id, dos.type());
        if (dos == Dos.NATIVE) {
            disk.linkOf(block).write(DiskHeader.SELF.in(DiskHeader.NATIVE_TREE_LINKS.in(header)));
        }
    }

    static void writeDirectoryBlock(DosDisk disk, int block) throws IOException {
        disk.sectors().block(block).clear();
        BlockLink.END.write(disk.sectors().block(block));
    }

    private static void writeBamHeaders(DosDisk disk, String id) throws IOException {
        Dos dos = disk.dos();
        List<BamPart> parts = disk.bam().parts();
        for (int i = 0; i < parts.size(); i++) {
            BamPart part = parts.get(i);
            Layout layout = BamLayouts.headerOf(dos, part).orElse(null);
            Bytes block = disk.bytesAt(part.block());
            Optional<BlockLink> next = parts.stream().skip(i + 1L).findFirst().map(BamPart::block);
            if (layout == BamHeader.OF_8050) {
                next.orElse(disk.linkOf(disk.firstDirectoryBlock())).write(BamHeader.NEXT_8050.in(block));
                BamHeader.VERSION_8050.set(block, dos.version());
                BamHeader.FIRST_TRACK.set(block, part.firstTrack());
                BamHeader.END_TRACK.set(block, part.lastTrack() + 1L);
            } else if (layout != null) {
                BamHeader.VERSION.set(block, dos.version());
                BamHeader.COMPLEMENT.set(block, dos.version() ^ 0xFF);
                BamHeader.ID.set(block, id);
                BamHeader.IO.set(block, BamHeader.DEFAULT_IO);
                if (layout == BamHeader.NATIVE) {
                    BamHeader.LAST_TRACK.set(block, disk.region().lastTrack());
                } else {
                    next.orElse(BlockLink.END).write(BamHeader.NEXT.in(block));
                }
            }
        }
    }

    /** A CMD drive writes a BAM for all 255 tracks, and marks the tracks that the partition lacks as free. */
    private static void freeAbsentTracks(DosDisk disk) throws IOException {
        for (BamPart part :
                BamLayouts.of(Dos.NATIVE, Dos.NATIVE.tracks(), Dos.NATIVE.directoryTrack(), BamExtension.NONE)) {
            int first = Math.max(part.firstTrack(), disk.region().lastTrack() + 1);
            for (int track = first; track <= part.lastTrack(); track++) {
                Bytes bits = disk.sectors().from(disk.bam().offsetOf(part, part.bits(), track));
                bits.put(0, Bytes.read(Fill.ONES, 0, part.width()));
            }
        }
    }

    /** Writes a system area whose table has no partition yet. */
    public static CmdPartitionTable writeTable(Sectors sectors, ImageType type) throws IOException {
        CmdPartitionTable table = new CmdPartitionTable(sectors, type);
        sectors.block(table.deviceBlock()).put(0, SystemArea.deviceBlock(table.areaStart()));
        for (int i = 0; i < SystemArea.TABLE_BLOCKS; i++) {
            BlockLink next = i + 1 < SystemArea.TABLE_BLOCKS ? new BlockLink(1, i + 1) : BlockLink.END;
            next.write(sectors.block(table.blocks().get(i)));
        }
        Bytes first = sectors.from(table.slots().get(0));
        SystemArea.TYPE.set(first, SystemArea.SYSTEM_TYPE);
        SystemArea.NAME.set(first, SystemArea.SYSTEM_NAME);
        return table;
    }

    /**
     * Adds a formatted region to a partition table, under the lowest free number. Returns false if the table is full.
     */
    public static boolean addPartition(Sectors sectors, CmdPartitionTable table, DosDisk.Region region, String name)
            throws IOException {
        for (int number = 1; number < table.slots().size(); number++) {
            Bytes entry = sectors.entryAt(table.slots().get(number));
            if (DosEntry.isFree(entry)) {
                entry.clear();
                SystemArea.TYPE.set(entry, region.dos().partitionType());
                SystemArea.NAME.set(entry, name);
                SystemArea.START.set(entry, region.origin() / SystemArea.UNIT);
                SystemArea.SIZE.set(
                        entry, SystemArea.partitionBlocksFor(region.geometry().blocks()) / SystemArea.UNIT);
                table.addEntry(number);
                return true;
            }
        }
        return false;
    }
}
