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

/** Turns host files into the blocks and the entry that their extensions ask for. */
final class DosFileWriter {
    private final CbmFreeSpace free;
    private final DosDisk disk;
    private final EntryPath path;
    private final Bytes entry;

    /** {@code entry} is blank. */
    DosFileWriter(CbmFreeSpace free, DosDisk disk, EntryPath path, Bytes entry) {
        this.free = free;
        this.disk = disk;
        this.path = path;
        this.entry = entry;
    }

    void write(CbmName name, Content content, Instant time) throws IOException {
        DosType type = name.type().orElse(DosType.PRG);
        // Before it is read, since it may be far larger than any disk.
        free.require(
                disk,
                type == DosType.CBM
                        ? content.size() / ChainBlock.SIZE
                        : name.extension().equals(CbmName.CVT)
                                ? content.size() / ChainBlock.CAPACITY - 1
                                : ChainBlock.blocksFor(content.size()),
                path);
        Bytes data = Bytes.of(content.read(0, (int) content.size()));
        content.verifyUnchanged();
        DosEntry.TYPE.set(entry, DosEntry.CLOSED | type.code());
        if (disk.dos() == Dos.NATIVE) {
            DosEntry.TIME.set(entry, time);
        }
        int blocks;
        if (name.extension().equals(CbmName.CVT)) {
            blocks = geos(data);
        } else if (type == DosType.REL) {
            blocks = relative(CvtFile.piecesOf(data), name.number() == 0 ? SideSector.LONGEST_RECORD : name.number());
        } else if (type == DosType.CBM) {
            blocks = area(data);
        } else {
            blocks = type == DosType.DEL && data.length() == 0 ? 0 : plain(CvtFile.piecesOf(data));
        }
        DosEntry.BLOCKS.set(entry, blocks);
    }

    private int plain(List<Bytes> pieces) throws IOException {
        new ChainWriter(free.allocatorOf(disk)).writeChain(pieces).write(DosEntry.START.in(entry));
        return pieces.size();
    }

    private int relative(List<Bytes> pieces, int recordLength) throws IOException {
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

    private int geos(Bytes data) throws IOException {
        CvtFile file = CbmEditor.checked(path, () -> CvtFile.parse(data));
        entry.put(0, file.entry());
        DosEntry.TYPE.set(entry, DosEntry.CLOSED | (DosEntry.TYPE.get(entry) & (DosEntry.LOCKED | DosEntry.TYPE_BITS)));
        new ChainWriter(free.require(disk, file.blocks(), path)).writeGeos(entry, file);
        return file.blocks();
    }

    private int area(Bytes data) throws IOException {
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
