package org.pitland.commit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;

/**
 * What a format tells the commit about the image as it was last saved.
 *
 * @param unusedRanges tells which bytes held nothing, and so may be written without the journal
 * @param marks bytes that stand in the image while a save is under way, so that other programs can tell that it is
 *     inconsistent
 * @param writeOnceBlock the block size, if no block may be written twice
 */
public record CommitRules(Unused unusedRanges, List<BusyMark> marks, OptionalInt writeOnceBlock) {
    /** Everything that is overwritten goes through the journal. This is safe when free space is not known. */
    public static final CommitRules KEEP_ALL = of(range -> List.of());

    /** Nothing goes through the journal, because the old content is being destroyed on purpose. */
    public static final CommitRules KEEP_NOTHING = of(List::of);

    /** Tells the sorted parts of a range that hold nothing in the saved state, and so need no journal. */
    @FunctionalInterface
    public interface Unused {
        List<ByteRange> in(ByteRange range) throws IOException;
    }

    /** The bytes that a range holds while a save is under way, such as an integrity descriptor marked open. */
    public record BusyMark(ByteRange range, Content bytes) {}

    public static CommitRules of(Unused unusedRanges) {
        return new CommitRules(unusedRanges, List.of(), OptionalInt.empty());
    }

    public List<ByteRange> unused(ByteRange range) throws IOException {
        return unusedRanges.in(range);
    }

    public CommitRules withBusyMark(BusyMark mark) {
        return new CommitRules(unusedRanges, List.of(mark), writeOnceBlock);
    }

    public CommitRules writingOnce(int blockSize) {
        return new CommitRules(unusedRanges, marks, OptionalInt.of(blockSize));
    }

    /** The same rules, but unused bytes go through the journal too, so that an interrupted save changes none. */
    public CommitRules keepingUnused() {
        return new CommitRules(KEEP_ALL.unusedRanges, marks, writeOnceBlock);
    }

    /** Turns the rules of a part of an image into rules with the offsets of the whole image. */
    public CommitRules placedAt(ByteRange part) {
        ByteRange own = new ByteRange(0, part.length());
        return new CommitRules(
                range -> range.overlaps(part)
                        ? unused(range.moved(-part.start()).intersect(own)).stream()
                                .map(found -> found.moved(part.start()))
                                .toList()
                        : List.of(),
                marks.stream()
                        .map(mark -> new BusyMark(mark.range.moved(part.start()), mark.bytes))
                        .toList(),
                writeOnceBlock);
    }

    /** The rules of several parts together. The parts must be given in the order in which they lie. */
    public static CommitRules joining(List<CommitRules> parts) {
        return new CommitRules(
                range -> {
                    List<ByteRange> unused = new ArrayList<>();
                    for (CommitRules part : parts) {
                        unused.addAll(part.unused(range));
                    }
                    return unused;
                },
                parts.stream().flatMap(part -> part.marks.stream()).toList(),
                parts.stream()
                        .flatMapToInt(part -> part.writeOnceBlock.stream())
                        .findFirst());
    }
}
