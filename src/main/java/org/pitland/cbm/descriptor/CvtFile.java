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
 * A GEOS file in the one-piece form of the program Convert (CVT). Its pieces are blocks without their links: the
 * entry with a signature, the info block, for a VLIR file a table of the records' lengths, and then the data.
 *
 * @param records a sequential file has one; an empty one stands for a record that is not in use
 */
public record CvtFile(Bytes entry, Bytes info, List<Optional<List<Bytes>>> records) {
    private static final int PIECE = ChainBlock.CAPACITY;
    private static final int LONGEST_RECORD = 255;
    private static final Layout HEAD = new Layout("Convert Header", "GEOS");
    private static final GroupField ENTRY = HEAD.group(0, "Entry", "", DosEntry.LAYOUT);
    private static final ValueField<String> SIGNATURE = HEAD.value(30, 28, "Signature", "", Codec.LATIN_1);
    private static final String WORDS = " formatted GEOS file";

    /** The bytes that {@link #entryIn} needs. */
    public static final int HEADER_SIZE = HEAD.size();

    public boolean isVlir() {
        return DosEntry.RECORD.get(entry) == DosEntry.VLIR;
    }

    /** The blocks that it takes on a disk. */
    public int blocks() {
        return (isVlir() ? 2 : 1)
                + records.stream()
                        .flatMap(Optional::stream)
                        .mapToInt(List::size)
                        .sum();
    }

    /** The entry that a file starts with, if it is of this form. */
    public static Optional<Bytes> entryIn(Bytes file) {
        return file.length() >= HEADER_SIZE && SIGNATURE.get(file).startsWith(WORDS, 3)
                ? Optional.of(ENTRY.in(file))
                : Optional.empty();
    }

    /** A file that is not of this form is an {@link IllegalArgumentException} that says why. */
    public static CvtFile parse(Bytes file) {
        Bytes entry = entryIn(file)
                .orElseThrow(() -> new IllegalArgumentException(
                        "it is not a GEOS file in Convert's form; to add it as it is, end its name with .prg"));
        boolean vlir = DosEntry.RECORD.get(entry) == DosEntry.VLIR;
        require(
                DosType.of(DosEntry.TYPE.getInt(entry) & DosEntry.TYPE_BITS).isPlain()
                        && DosEntry.RECORD.get(entry) <= DosEntry.VLIR
                        && DosEntry.GEOS_TYPE.get(entry) != 0,
                "its entry is not that of a GEOS file");
        long at = (vlir ? 3L : 2L) * PIECE;
        require(file.length() >= at, "it is cut short");
        Bytes info = file.slice(PIECE, PIECE);
        if (!vlir) {
            return new CvtFile(entry, info, List.of(Optional.of(piecesOf(file.from(at)))));
        }
        List<Optional<List<Bytes>>> records = new ArrayList<>();
        Bytes table = file.slice(2L * PIECE, PIECE);
        for (;
                table.length() > 0 && !BlockLink.read(table).equals(BlockLink.NONE);
                table = table.from(BlockLink.LAYOUT.size())) {
            // In place of a link, the table has the record's blocks and the end of the last.
            BlockLink extent = BlockLink.read(table);
            long length = (extent.track() - 1L) * PIECE + Math.max(0, extent.sector() - 1);
            require(extent.isEnd() || at + length <= file.length(), "it is cut short in record " + records.size());
            records.add(extent.isEnd() ? Optional.empty() : Optional.of(piecesOf(file.slice(at, length))));
            at += (long) extent.track() * PIECE;
        }
        return new CvtFile(entry, info, records);
    }

    private static void require(boolean holds, String problem) {
        if (!holds) {
            throw new IllegalArgumentException("this CVT file is damaged: " + problem);
        }
    }

    /** Data, cut into what each block of a chain holds. */
    public static List<Bytes> piecesOf(Bytes data) {
        return LongStream.range(0, ChainBlock.blocksFor(data.length()))
                .mapToObj(i -> data.slice(i * PIECE, PIECE))
                .toList();
    }

    /** Whether the table can give each record's length. */
    public boolean fitsRecordTable() {
        return !isVlir()
                || records.stream().flatMap(Optional::stream).allMatch(record -> record.size() <= LONGEST_RECORD);
    }

    /** The file's bytes, in pieces. Links are left out, so that the same file gives the same bytes from any disk. */
    public List<Bytes> pieces() {
        Bytes head = Bytes.zeroed(PIECE);
        ENTRY.in(head).put(0, entry);
        BlockLink.NONE.write(DosEntry.START.in(head));
        BlockLink.NONE.write(DosEntry.SIDE.in(head));
        DosEntry.BLOCKS.set(head, Math.min(blocks(), DosEntry.BLOCKS.maximum()));
        SIGNATURE.set(head, "PRG" + WORDS + " V1.0");
        Bytes table = Bytes.zeroed(isVlir() ? PIECE : 0);
        List<Bytes> pieces = new ArrayList<>(List.of(head, info, table));
        int padding = 0;
        for (int i = 0; i < records.size(); i++) {
            List<Bytes> record = records.get(i).orElse(List.of());
            BlockLink extent = BlockLink.END;
            if (!record.isEmpty()) {
                int last = record.get(record.size() - 1).length();
                extent = new BlockLink(
                        Math.min(record.size(), LONGEST_RECORD),
                        ChainBlock.endAfter(last).sector());
                pieces.add(Bytes.zeroed(padding));
                pieces.addAll(record);
                padding = PIECE - last;
            }
            if (isVlir()) {
                extent.write(table.from((long) i * BlockLink.LAYOUT.size()));
            }
        }
        return pieces;
    }
}
