package org.pitland.cbm.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.CvtFile;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.read.DosDisk;
import org.pitland.layout.Bytes;

/** Allocates and writes the blocks of one file. The caller has made sure that the disk has enough blocks. */
public final class ChainWriter {
    private final DosAllocator allocator;
    private final DosDisk disk;
    private OptionalInt last = OptionalInt.empty();

    public ChainWriter(DosAllocator allocator) {
        this.allocator = allocator;
        disk = allocator.disk();
    }

    private int take() throws IOException {
        last = OptionalInt.of(takeNearLast());
        return last.getAsInt();
    }

    /** Takes a block near the last one, without making it the block from which the next is found. */
    private int takeNearLast() throws IOException {
        return last.isPresent() ? allocator.takeAfter(last.getAsInt()) : allocator.takeFirst();
    }

    /** Writes a new chain with one piece of data in each block, and returns the link to its first block. */
    public BlockLink writeChain(List<Bytes> pieces) throws IOException {
        List<Integer> blocks = new ArrayList<>();
        while (blocks.size() < pieces.size()) {
            blocks.add(take());
        }
        fill(blocks, pieces);
        return disk.linkOf(blocks.get(0));
    }

    private void fill(List<Integer> blocks, List<Bytes> pieces) throws IOException {
        for (int i = 0; i < blocks.size(); i++) {
            Bytes block = disk.sectors().block(blocks.get(i));
            ChainBlock.DATA.set(block, pieces.get(i));
            BlockLink end = ChainBlock.endAfter(pieces.get(i).length());
            BlockLink next = i + 1 < blocks.size() ? disk.linkOf(blocks.get(i + 1)) : end;
            next.write(ChainBlock.NEXT.in(block));
        }
    }

    /**
     * Writes a relative file, and sets the links in its entry. Each side sector lies near the first block that it
     * lists.
     */
    void writeRelative(Bytes entry, List<Bytes> pieces) throws IOException {
        boolean withSuper = disk.dos().hasSuperSideSectors();
        List<Integer> data = new ArrayList<>();
        List<Integer> index = new ArrayList<>();
        while (data.size() < pieces.size()) {
            data.add(take());
            if (data.size() % SideSector.LINKS == 1) {
                index.add(takeNearLast());
            }
            if (withSuper && data.size() == 1) {
                index.add(0, allocator.takeAfter(index.get(0)));
            }
        }
        fill(data, pieces);
        disk.linkOf(data.get(0)).write(DosEntry.START.in(entry));
        writeIndex(entry, index, withSuper, data);
    }

    /** Gives an existing relative file new side sectors. */
    public void reindex(Bytes entry, List<Integer> data, boolean withSuper) throws IOException {
        last = OptionalInt.of(data.get(0));
        List<Integer> index = new ArrayList<>();
        while (index.size() < SideSector.countFor(data.size(), withSuper)) {
            index.add(take());
        }
        writeIndex(entry, index, withSuper, data);
    }

    /** Fills the side sectors of a relative file, and links its entry to the first. */
    private void writeIndex(Bytes entry, List<Integer> index, boolean withSuper, List<Integer> data)
            throws IOException {
        List<Bytes> blocks = SideSector.buildIndex(
                disk.linksOf(index), withSuper, disk.linksOf(data), DosEntry.RECORD.getInt(entry));
        for (int i = 0; i < index.size(); i++) {
            disk.sectors().block(index.get(i)).put(0, blocks.get(i));
        }
        disk.linkOf(index.get(0)).write(DosEntry.SIDE.in(entry));
    }

    /** Writes a GEOS file with its info block, and sets the links in its entry. */
    void writeGeos(Bytes entry, CvtFile file) throws IOException {
        writeChain(List.of(file.info())).write(DosEntry.SIDE.in(entry));
        if (!file.isVlir()) {
            writeChain(file.records().get(0).orElseThrow()).write(DosEntry.START.in(entry));
            return;
        }
        BlockLink index = writeChain(List.of(Bytes.zeroed(ChainBlock.CAPACITY)));
        index.write(DosEntry.START.in(entry));
        List<Bytes> links = Geos.RECORDS.elementsIn(disk.bytesAt(index));
        for (int i = 0; i < file.records().size(); i++) {
            Optional<List<Bytes>> record = file.records().get(i);
            (record.isPresent() ? writeChain(record.get()) : BlockLink.END).write(links.get(i));
        }
    }
}
