package org.pitland.ui.model;

import static org.pitland.ui.kit.Messages.text;

import java.util.Locale;
import org.pitland.io.ByteRange;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.PartitionBlock;

/** Places in an image, as people read and type them. */
public final class Addresses {
    private Addresses() {}

    public static String hex(long offset) {
        return Long.toHexString(offset).toUpperCase(Locale.ROOT);
    }

    /** Such as {@code block 257 + 16} or {@code block 18/1}. */
    public static String of(long offset, Addressing addressing) {
        long within = offset % addressing.blockSize();
        return within == 0
                ? text("address.block", addressing.nameAt(offset))
                : text("address.within", addressing.nameAt(offset), within);
    }

    public static String partitionOf(PartitionBlock address) {
        return text("address.partition", address.partition(), address.partitionName());
    }

    /** The blocks that a range touches, such as {@code 300–323}. */
    public static String blocks(ByteRange range, Addressing addressing) {
        String first = addressing.nameAt(range.start());
        String last = addressing.nameAt(Math.max(range.start(), range.end() - 1));
        return last.equals(first) ? first : first + "–" + last;
    }

    /** As {@link #blocks(ByteRange, Addressing)}, for a run that is counted in blocks. */
    public static String blocks(long first, long count) {
        return blocks(new ByteRange(first, count), Addressing.linear(1));
    }

    /** Reads a decimal number, or a hexadecimal one after {@code 0x}. */
    public static long parse(String typed) {
        String digits = typed.strip().replaceAll("[_, ]", "").toLowerCase(Locale.ROOT);
        if (!digits.matches("\\d{1,18}|0x\\p{XDigit}{1,15}")) {
            throw new IllegalArgumentException(text("address.not-a-number", typed));
        }
        return digits.startsWith("0x") ? Long.parseLong(digits.substring(2), 16) : Long.parseLong(digits);
    }
}
