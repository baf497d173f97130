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

/** What a file is on the host: its data, a GEOS file in Convert's form, or a partition's blocks as they are. */
public final class DosFileContent {
    private DosFileContent() {}

    /** Why its bytes cannot be read in full, if they cannot. Side sectors only repeat the chain, and do not count. */
    public static Optional<String> fault(DosFile file) throws IOException {
        if (file.form() == DosFile.Form.SUBDIRECTORY) {
            return file.folderFault();
        }
        for (DosFile.Part part : file.parts()) {
            if (part.role() != DosFile.Role.SIDE_SECTORS && !part.chain().isWhole()) {
                return Optional.of(part.describe() + " " + part.chain().describeFault(file.disk()));
            }
        }
        return file.isGeos() && !converted(file).fitsRecordTable()
                ? Optional.of("a record is longer than a CVT file can hold")
                : Optional.empty();
    }

    /** Fails unless they can be read in full. */
    public static Content readWhole(DosFile file) throws IOException {
        Optional<String> fault = fault(file);
        if (fault.isPresent()) {
            throw new DamageException(fault.get() + (file.isFolder() ? "" : "; recovery copies what can be read"));
        }
        return readPartial(file);
    }

    /** As far as they can be read. They are a copy, which later edits leave alone. */
    public static Content readPartial(DosFile file) throws IOException {
        return Content.of(Bytes.joining(piecesOf(file)).array());
    }

    static List<Bytes> piecesOf(DosFile file) throws IOException {
        Sectors sectors = file.disk().sectors();
        return switch (file.form()) {
            case SEPARATOR, SUBDIRECTORY -> List.of();
            case PLAIN, RELATIVE -> file.chain(DosFile.Role.DATA).data(sectors);
            case GEOS, VLIR -> converted(file).pieces();
            case PARTITION -> {
                List<Bytes> blocks = new ArrayList<>();
                for (int block : file.chain(DosFile.Role.PARTITION).blocks()) {
                    blocks.add(sectors.block(block));
                }
                yield blocks;
            }
        };
    }

    private static CvtFile converted(DosFile file) throws IOException {
        Sectors sectors = file.disk().sectors();
        List<Optional<List<Bytes>>> records = new ArrayList<>();
        for (DosFile.Part part : file.parts()) {
            if (part.role() == DosFile.Role.DATA || part.role() == DosFile.Role.RECORD) {
                records.add(Optional.of(part.chain().data(sectors)).filter(data -> !data.isEmpty()));
            }
        }
        Bytes entry = file.bytes().copy();
        if (DosEntry.TYPE.get(entry) == 0) {
            DosEntry.TYPE.set(entry, DosEntry.CLOSED | file.type().code());
        }
        Chain info = file.chain(DosFile.Role.INFO);
        Bytes block = info.isWhole() ? sectors.block(info.blocks().get(0)) : Geos.blankInfo(entry);
        return new CvtFile(entry, ChainBlock.DATA.in(block), records);
    }

    /** Where a part's data lies in the image. */
    public static List<ByteRange> rangesOf(DosFile.Part part, Sectors sectors) throws IOException {
        if (part.role() != DosFile.Role.DATA && part.role() != DosFile.Role.RECORD) {
            return part.role() == DosFile.Role.PARTITION
                    ? Sectors.rangesOf(part.chain().blocks())
                    : List.of();
        }
        List<ByteRange> ranges = new ArrayList<>();
        for (int block : part.chain().blocks()) {
            new ByteRange(
                            Sectors.offsetOf(block) + BlockLink.LAYOUT.size(),
                            ChainBlock.dataOf(sectors.block(block)).length())
                    .appendTo(ranges);
        }
        return ranges;
    }
}
