package org.pitland.disk;

import org.pitland.io.ByteRange;

/**
 * One entry of a partition table.
 *
 * @param number its place in the table, from 1
 */
public record DiskPartition(Table table, int number, ByteRange range, Kind kind) {
    /** The kinds of partition table. */
    public enum Table {
        GPT,
        MBR,
        APM
    }

    /** What a partition is for, as far as its entry says. */
    public enum Kind {
        EFI_SYSTEM,
        /** Only covers the space between other partitions. xorriso names these Gap0, Gap1 and so on. */
        FILLER,
        /** The MBR's entry that covers a GPT (UEFI 5.2.3). */
        PROTECTIVE,
        OTHER
    }

    static Kind kindNamed(String name) {
        return name.matches("Gap\\d+") ? Kind.FILLER : Kind.OTHER;
    }

    /** Such as "GPT partition 2". */
    public String title() {
        return table + " partition " + number;
    }
}
