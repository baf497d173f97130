package org.pitland.cbm.drive;

import java.util.Optional;
import org.pitland.cbm.descriptor.BlockLink;

/**
 * Where the BAM stores the entries of a range of tracks. A track's entry is a bit for each sector, set if the sector is
 * free, and on most drives a count of the free sectors.
 *
 * @param width the number of bytes in one track's bits
 * @param counts where the counts are; empty if the drive keeps none
 * @param highBitFirst whether sector 0 is a byte's highest bit, as on CMD drives, rather than its lowest
 */
public record BamPart(
        int firstTrack, int lastTrack, Column bits, int width, Optional<Column> counts, boolean highBitFirst) {
    /** The counts or the bits of all tracks, which lie {@code stride} bytes apart within one block. */
    public record Column(BlockLink block, int offset, int stride) {}

    /** The usual form, in which each track's count is followed at once by its bits. */
    static BamPart counted(int firstTrack, int lastTrack, BlockLink block, int offset, int width) {
        Column counts = new Column(block, offset, width + 1);
        Column bits = new Column(block, offset + 1, width + 1);
        return new BamPart(firstTrack, lastTrack, bits, width, Optional.of(counts), false);
    }

    public int tracks() {
        return lastTrack - firstTrack + 1;
    }

    /** The block that holds the bits. */
    public BlockLink block() {
        return bits.block;
    }

    /** Where a track's count or bits start, within the column's block. */
    public int offsetOf(Column column, int track) {
        return column.offset + (track - firstTrack) * column.stride;
    }

    /** The number of a sector's bit within its byte, where 0 is the lowest bit. */
    public int bitOf(int sector) {
        return highBitFirst ? Byte.SIZE - 1 - sector % Byte.SIZE : sector % Byte.SIZE;
    }
}
