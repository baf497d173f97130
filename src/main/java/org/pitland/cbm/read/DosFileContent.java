package org.pitland.cbm.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.CvtFile;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.layout.Bytes;

/**
 * Gives the bytes that a Commodore file has on the host. For most files these are the chain's data. A GEOS file becomes
 * a {@link CvtFile}, and a 1581's partition is its blocks as they are.
 */
public final class DosFileContent {
    private DosFileContent() {}

    /**
     * Why a file cannot be read in full; empty if it can. Damaged side sectors do not matter, since reading follows the
     * chain.
     */
    public static Optional<String> fault(DosFile file) throws IOException {
        if (file.form() == DosFile.Form.SUBDIRECTORY) {
            return file.folderFault();
        }
        for (DosFile.Part part : file.parts()) {
            if (part.role() != DosFile.Role.SIDE_SECTORS && !part.chain().isWhole()) {
                return Optional.of(part.describe() + " " + part.chain().describeFault(file.disk()));
            }
        }
        return file.isGeos() && !toCvt(file).fitsRecordTable()
                ? Optional.of("a record is longer than a CVT file can hold")
                : Optional.empty();
    }

    /** A file's content, or a {@link DamageException} if it cannot be read in full. */
    public static Content readWhole(DosFile file) throws IOException {
        Optional<String> fault = fault(file);
        if (fault.isPresent()) {
            throw new DamageException(fault.get() + (file.isFolder() ? "" : "; recovery copies what can be read"));
        }
        return readPartial(file);
    }

    /** As much of a file's content as can be read. The result is a copy, which later edits do not change. */
    public static Content readPartial(DosFile file) throws IOException {
        return Content.of(Bytes.joining(piecesOf(file)).array());
    }

    static List<Bytes> piecesOf(DosFile file) throws IOException {
        Sectors sectors = file.disk().sectors();
        return switch (file.form()) {
            case SEPARATOR, SUBDIRECTORY -> List.of();
            case PLAIN, RELATIVE -> file.chain(DosFile.Role.DATA).data(sectors);
            case GEOS, VLIR -> toCvt(file).byteParts();
            case PARTITION -> {
                List<Bytes> blocks = new ArrayList<>();
                for (int block : file.blocks()) {
                    blocks.add(sectors.block(block));
                }
                yield blocks;
            }
        };
    }

    private static CvtFile toCvt(DosFile file) throws IOException {
        Sectors sectors = file.disk().sectors();
        List<Optional<List<Bytes>>> records = new ArrayList<>();
        for (DosFile.Part part : file.parts()) {
            if (part.role().isData()) {
                records.add(Optional.of(part.chain().data(sectors)).filter(data -> !data.isEmpty()));
            }
        }
        Bytes entry = file.bytes().copy();
        if (DosEntry.isFree(entry)) {
            DosEntry.TYPE.set(entry, DosEntry.CLOSED | file.type().code());
        }
        Chain info = file.chain(DosFile.Role.INFO);
        Bytes block = info.isWhole() ? sectors.block(info.first()) : Geos.blankInfo(entry);
        return new CvtFile(entry, ChainBlock.DATA.in(block), records);
    }

    /** Where a part's data lies in the image, without the links. Indexes and info blocks hold no data. */
    public static List<ByteRange> rangesOf(DosFile.Part part, Sectors sectors) throws IOException {
        if (part.role() == DosFile.Role.PARTITION) {
            return Sectors.rangesOf(part.chain().blocks());
        }
        List<ByteRange> ranges = new ArrayList<>();
        for (int block : part.role().isData() ? part.chain().blocks() : List.<Integer>of()) {
            int length = ChainBlock.dataOf(sectors.block(block)).length();
            new ByteRange(Sectors.offsetOf(block) + BlockLink.LAYOUT.size(), length).appendTo(ranges);
        }
        return ranges;
    }
}
