package org.pitland.cbm.descriptor;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.ValueField;

/**
 * A GEOS file in the single-file form that the program Convert writes (CVT).
 *
 * <p>A CVT file is a series of <em>pieces</em>, which are blocks without their links. First comes the directory entry
 * with a signature, then the info block, then for a file of records (VLIR) a table of the records' lengths, and last the data.
 *
 * @param records the pieces of each record; a sequential file has one record, and an unused record is empty
 */
public record CvtFile(Bytes entry, Bytes info, List<Optional<List<Bytes>>> records) {
    private static final int PIECE = ChainBlock.CAPACITY;
    private static final int MAX_RECORD_BLOCKS = 255;
    private static final Layout HEADER = new Layout("Convert Header", "GEOS");
    private static final GroupField ENTRY = HEADER.group(0, "Entry", "", DosEntry.LAYOUT);
    private static final ValueField<String> SIGNATURE = HEADER.value(30, 28, "Signature", "", Codec.LATIN_1);
    private static final String SIGNATURE_TEXT = " formatted GEOS file";

    /** How many bytes of a file {@link #entryIn} needs. */
    public static final int HEADER_SIZE = HEADER.size();

    public boolean isVlir() {
        return DosEntry.RECORD.get(entry) == DosEntry.VLIR;
    }

    /** The number of blocks that the file takes on a disk, with its info block and VLIR index. */
    public int blocks() {
        int data =
                records.stream().flatMap(Optional::stream).mapToInt(List::size).sum();
        return data + (isVlir() ? 2 : 1);
    }

    /** The directory entry at the start of a CVT file; empty if the bytes lack the signature. */
    public static Optional<Bytes> entryIn(Bytes file) {
        return file.length() >= HEADER_SIZE && SIGNATURE.get(file).startsWith(SIGNATURE_TEXT, 3)
                ? Optional.of(ENTRY.in(file))
                : Optional.empty();
    }

    /** Splits a CVT file into its pieces, or throws an {@link IllegalArgumentException} that says why it is not a CVT file. */
    public static CvtFile parse(Bytes file) {
        Bytes entry = entryIn(file)
                .orElseThrow(() -> new IllegalArgumentException(
                        "it is not a GEOS file in Convert's form; to add it as it is, end its name with .prg"));
        boolean vlir = DosEntry.RECORD.get(entry) == DosEntry.VLIR;
        boolean geos = DosEntry.RECORD.get(entry) <= DosEntry.VLIR && DosEntry.GEOS_TYPE.get(entry) != 0;
        require(geos && DosEntry.typeOf(entry).isPlain(), "its entry is not that of a GEOS file");
        long at = (vlir ? 3L : 2L) * PIECE;
        require(file.length() >= at, "it is cut short");
        Bytes info = file.slice(PIECE, PIECE);
        if (!vlir) {
            return new CvtFile(entry, info, List.of(Optional.of(piecesOf(file.from(at)))));
        }
        List<Optional<List<Bytes>>> records = new ArrayList<>();
        Bytes table = file.slice(2L * PIECE, PIECE);
        for (; !table.slice(0, BlockLink.LAYOUT.size()).isZero(); table = table.from(BlockLink.LAYOUT.size())) {
            // Where the index has a link, this table has the record's number of blocks and the position of its last
            // byte.
            BlockLink lengths = BlockLink.read(table);
            long length = (lengths.track() - 1L) * PIECE + Math.max(0, lengths.sector() - 1);
            require(lengths.isEnd() || at + length <= file.length(), "it is cut short in record " + records.size());
            records.add(lengths.isEnd() ? Optional.empty() : Optional.of(piecesOf(file.slice(at, length))));
            at += (long) lengths.track() * PIECE;
        }
        return new CvtFile(entry, info, records);
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException("this CVT file is damaged: " + problem);
        }
    }

    /** Cuts data into the pieces that the blocks of a chain hold. Empty data gives one empty piece. */
    public static List<Bytes> piecesOf(Bytes data) {
        return LongStream.range(0, ChainBlock.blocksFor(data.length()))
                .mapToObj(i -> data.slice(i * PIECE, PIECE))
                .toList();
    }

    /** Whether every record is short enough for the table, which counts a record's blocks in one byte. */
    public boolean fitsRecordTable() {
        return !isVlir()
                || records.stream().flatMap(Optional::stream).allMatch(record -> record.size() <= MAX_RECORD_BLOCKS);
    }

    /**
     * The bytes of the CVT file, in parts to be joined. The entry's links are cleared, so that the same GEOS file gives
     * the same bytes from any disk.
     */
    public List<Bytes> byteParts() {
        Bytes head = Bytes.zeroed(PIECE);
        ENTRY.in(head).put(0, entry);
        BlockLink.NONE.write(DosEntry.START.in(head));
        BlockLink.NONE.write(DosEntry.SIDE.in(head));
        DosEntry.BLOCKS.set(head, Math.min(blocks(), DosEntry.BLOCKS.maximum()));
        SIGNATURE.set(head, "PRG" + SIGNATURE_TEXT + " V1.0");
        Bytes table = Bytes.zeroed(isVlir() ? PIECE : 0);
        List<Bytes> pieces = new ArrayList<>(List.of(head, info, table));
        int padding = 0;
        for (int i = 0; i < records.size(); i++) {
            List<Bytes> record = records.get(i).orElse(List.of());
            BlockLink lengths = BlockLink.END;
            if (!record.isEmpty()) {
                int last = record.get(record.size() - 1).length();
                int blocks = Math.min(record.size(), MAX_RECORD_BLOCKS);
                lengths = new BlockLink(blocks, ChainBlock.endAfter(last).sector());
                // Every record but the last is padded to whole pieces.
                pieces.add(Bytes.zeroed(padding));
                pieces.addAll(record);
                padding = PIECE - last;
            }
            if (isVlir()) {
                lengths.write(table.from((long) i * BlockLink.LAYOUT.size()));
            }
        }
        return pieces;
    }
}
