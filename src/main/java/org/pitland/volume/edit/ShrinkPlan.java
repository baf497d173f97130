package org.pitland.volume.edit;

import java.util.List;
import java.util.function.LongUnaryOperator;
import org.pitland.io.ByteRange;

/**
 * What shrinking a volume can gain.
 *
 * @param gaps the sorted free ranges that may be closed by moving later data down
 * @param end the end of the area that holds the data; what follows it is rewritten at any change of size
 * @param unit data moves by multiples of this many bytes, which keeps its alignment
 * @param sizeFor gives the image's size when its data ends at an offset
 * @param keptEnd the end of the last gap that may hold data which no file names; only the user may cut before it
 * @param trailing how many bytes follow the volume and are not its own; they stay where they are, so nothing can be gained
 */
public record ShrinkPlan(
        List<ByteRange> gaps, long end, long unit, LongUnaryOperator sizeFor, long keptEnd, long trailing) {
    public ShrinkPlan(List<ByteRange> gaps, long end, long unit, LongUnaryOperator sizeFor) {
        this(gaps, end, unit, sizeFor, 0);
    }

    public ShrinkPlan(List<ByteRange> gaps, long end, long unit, LongUnaryOperator sizeFor, long keptEnd) {
        this(gaps, end, unit, sizeFor, keptEnd, 0);
    }

    /** The same plan, without the gaps in a range whose parts must keep their distances. */
    public ShrinkPlan keeping(ByteRange span) {
        return span.length() == 0
                ? this
                : new ShrinkPlan(ByteRange.subtract(gaps, List.of(span)), end, unit, sizeFor, keptEnd, trailing);
    }

    /** The size to which the image can be cut without moving or losing anything. */
    public long trimmedSize() {
        return sizeFor.applyAsLong(Math.max(dataEnd(), keptEnd));
    }

    /** The gaps that have data after them, each cut to a whole number of units. */
    private List<ByteRange> closable() {
        return gaps.stream()
                .filter(gap -> gap.end() < end && gap.length() >= unit)
                .map(gap -> new ByteRange(gap.start(), gap.length() / unit * unit))
                .toList();
    }

    public long dataEnd() {
        return !gaps.isEmpty() && gaps.get(gaps.size() - 1).end() == end
                ? gaps.get(gaps.size() - 1).start()
                : end;
    }

    public long smallestSize() {
        return sizeFor.applyAsLong(dataEnd() - ByteRange.totalLength(closable()));
    }

    /**
     * As few gaps as must be closed for the image to fit a size. They are taken from the end, so the least data moves.
     */
    public List<ByteRange> gapsToClose(long size) {
        List<ByteRange> all = closable();
        int first = all.size();
        for (long reached = dataEnd(); first > 0 && sizeFor.applyAsLong(reached) > size; ) {
            reached -= all.get(--first).length();
        }
        return all.subList(first, all.size());
    }
}
