package org.pitland.cbm.edit;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.CvtFile;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryPath;

/**
 * Stores a host file on a disk, in the form that its extension asks for, and fills in its entry except for the name.
 *
 * @param entry a view of a blank directory entry
 */
record DosFileWriter(CbmFreeSpace free, DosDisk disk, EntryPath path, Bytes entry) {

    void write(CbmName name, Content content, Instant time) throws IOException {
        DosType type = name.type().orElse(DosType.PRG);
        boolean geos = name.extension().equals(CbmName.CVT);
        // Check the size before reading the content, which may be far larger than any disk.
        long chained = geos ? content.size() / ChainBlock.CAPACITY - 1 : ChainBlock.blocksFor(content.size());
        free.require(disk, type == DosType.CBM ? content.size() / ChainBlock.SIZE : chained, path);
        Bytes data = Bytes.read(content, 0, (int) content.size());
        content.verifyUnchanged();
        DosEntry.TYPE.set(entry, DosEntry.CLOSED | type.code());
        if (disk.dos() == Dos.NATIVE) {
            DosEntry.TIME.set(entry, time);
        }
        int blocks;
        if (geos) {
            blocks = writeGeos(data);
        } else if (type == DosType.REL) {
            blocks = writeRelative(
                    CvtFile.piecesOf(data), name.number() == 0 ? SideSector.LONGEST_RECORD : name.number());
        } else if (type == DosType.CBM) {
            blocks = writePartition(data);
        } else {
            blocks = type == DosType.DEL && data.length() == 0 ? 0 : writePlain(CvtFile.piecesOf(data));
        }
        DosEntry.BLOCKS.set(entry, blocks);
    }

    private int writePlain(List<Bytes> pieces) throws IOException {
        new ChainWriter(free.allocatorOf(disk)).writeChain(pieces).write(DosEntry.START.in(entry));
        return pieces.size();
    }

    private int writeRelative(List<Bytes> pieces, int recordLength) throws IOException {
        if (recordLength > SideSector.LONGEST_RECORD) {
            throw path.refusal("a record has 1 to " + SideSector.LONGEST_RECORD + " bytes, not " + recordLength);
        }
        if (!disk.dos().hasSuperSideSectors() && pieces.size() > SideSector.MOST_WITHOUT_SUPER) {
            throw path.refusal("a " + disk.dos().drive() + " allows a relative file " + SideSector.MOST_WITHOUT_SUPER
                    + " blocks of data, not " + pieces.size());
        }
        int blocks =
                pieces.size() + SideSector.countFor(pieces.size(), disk.dos().hasSuperSideSectors());
        DosEntry.RECORD.set(entry, recordLength);
        new ChainWriter(free.require(disk, blocks, path)).writeRelative(entry, pieces);
        return blocks;
    }

    private int writeGeos(Bytes data) throws IOException {
        CvtFile file = CbmEditor.checked(path, () -> CvtFile.parse(data));
        entry.put(0, file.entry());
        DosEntry.TYPE.set(entry, DosEntry.CLOSED | (DosEntry.TYPE.get(entry) & (DosEntry.LOCKED | DosEntry.TYPE_BITS)));
        new ChainWriter(free.require(disk, file.blocks(), path)).writeGeos(entry, file);
        return file.blocks();
    }

    private int writePartition(Bytes data) throws IOException {
        int length = data.length() / ChainBlock.SIZE;
        if (disk.dos() != Dos.CBM_1581 || length == 0 || data.length() % ChainBlock.SIZE != 0) {
            throw path.refusal(
                    "a .cbm file is a 1581's partition, of whole blocks; to add it as a file, end its name with .prg");
        }
        List<Integer> blocks = free.allocatorOf(disk)
                .takeRun(length, length % disk.region().geometry().sectorsOn(1) == 0)
                .orElseThrow(() -> path.refusal("no space left: the disk has no " + length + " free blocks in a row"));
        for (int i = 0; i < length; i++) {
            disk.sectors().block(blocks.get(i)).put(0, data.slice(Sectors.offsetOf(i), ChainBlock.SIZE));
        }
        disk.linkOf(blocks.get(0)).write(DosEntry.START.in(entry));
        return length;
    }
}
