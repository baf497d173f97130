package org.pitland.cbm.drive;

import java.util.Optional;
import org.pitland.cbm.descriptor.BlockLink;

/**
 * Where the BAM has the entries of some tracks. A set bit is a free sector.
 *
 * @param width the bytes of one track's bits
 * @param counts where each track's number of free sectors is, if it is kept
 * @param highBitFirst whether sector 0 is a byte's highest bit, as with CMD, rather than its lowest
 */
public record BamPart(
        int firstTrack, int lastTrack, Column bits, int width, Optional<Column> counts, boolean highBitFirst) {
    /** One thing of each track, at even distances within a block. */
    public record Column(BlockLink block, int offset, int stride) {}

    /** The usual form: each track's count, and straight after it its bits. */
    static BamPart counted(int firstTrack, int lastTrack, BlockLink block, int offset, int width) {
        return new BamPart(
                firstTrack,
                lastTrack,
                new Column(block, offset + 1, width + 1),
                width,
                Optional.of(new Column(block, offset, width + 1)),
                false);
    }

    public int tracks() {
        return lastTrack - firstTrack + 1;
    }

    /** Where a track's share of a column starts in its block. */
    public int offsetOf(Column column, int track) {
        return column.offset + (track - firstTrack) * column.stride;
    }

    /** Which bit of its byte a sector has, 0 being the lowest. */
    public int bitOf(int sector) {
        return highBitFirst ? Byte.SIZE - 1 - sector % Byte.SIZE : sector % Byte.SIZE;
    }
}
