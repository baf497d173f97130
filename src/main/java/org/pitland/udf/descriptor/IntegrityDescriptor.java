package org.pitland.udf.descriptor;

import java.time.Instant;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.text.Text;

/**
 * The Logical Volume Integrity Descriptor, which says whether the volume is open or closed, and holds its counts of
 * files and free blocks and its next unique ID.
 */
public final class IntegrityDescriptor {
    public static final int OPEN = 0;
    public static final int CLOSED = 1;

    /** The lowest unique ID for a file. 0 is the root's, and 1 to 15 are kept for Macintosh systems (UDF 3.2.1.1). */
    public static final int FIRST_UNIQUE_ID = 16;

    private static final Layout BLOCK_COUNT = new Layout("Partition", "ECMA-167 3/10.10.8");
    public static final NumberField BLOCKS = BLOCK_COUNT.u32(0, "Blocks", "");

    public static final Layout COUNTS = new Layout("Counts and Revisions", "UDF 2.2.6.4");
    public static final GroupField IMPLEMENTATION = COUNTS.group(0, "Implementation ID", "", EntityId.IMPLEMENTATION);
    public static final NumberField FILES = COUNTS.u32(32, "Number of Files", "");
    public static final NumberField FOLDERS = COUNTS.u32(36, "Number of Directories", "");
    public static final NumberField MIN_READ =
            COUNTS.u16(40, "Minimum UDF Read Revision", "").meaning(Revision::describe);
    public static final NumberField MIN_WRITE =
            COUNTS.u16(42, "Minimum UDF Write Revision", "").meaning(Revision::describe);
    public static final NumberField MAX_WRITE =
            COUNTS.u16(44, "Maximum UDF Write Revision", "").meaning(Revision::describe);

    public static final Layout LAYOUT = new Layout("Logical Volume Integrity Descriptor", "ECMA-167 3/10.10");
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final GroupField RECORDED = LAYOUT.group(16, "Recording Date and Time", ".2", Timestamp.LAYOUT);
    public static final NumberField TYPE =
            LAYOUT.u32(28, "Integrity Type", ".3").within(0, 1).values("open", "closed");
    public static final GroupField NEXT = LAYOUT.group(32, "Next Integrity Extent", ".4", SectorExtent.LAYOUT);
    public static final NumberField NEXT_UNIQUE_ID = LAYOUT.u64(40, "Next Unique ID", ".5");
    static final Field RESERVED = LAYOUT.reserved(48, 24);
    public static final NumberField PARTITIONS = LAYOUT.u32(72, "Number of Partitions", ".6");
    public static final NumberField USE_LENGTH = LAYOUT.u32(76, "Length of Implementation Use", ".7");
    public static final TailField FREE_TABLE = table("Free Space Table", ".8");
    public static final TailField SIZE_TABLE = table("Size Table", ".9");
    public static final TailField USE =
            LAYOUT.tail("Implementation Use", ".10", USE_LENGTH::get).holdingOne(COUNTS);

    static {
        LAYOUT.summarisedBy(TYPE::meaningIn);
        BLOCK_COUNT.summarisedBy(
                row -> BLOCKS.get(row) == BLOCKS.maximum() ? "not specified" : Text.count(BLOCKS.get(row), "block"));
    }

    private IntegrityDescriptor() {}

    private static TailField table(String name, String subclause) {
        return LAYOUT.tail(name, subclause, descriptor -> PARTITIONS.get(descriptor) * BLOCK_COUNT.size())
                .holding(BLOCK_COUNT);
    }

    /** A partition's row of the free space table or the size table; no bytes if the table is too short. */
    public static Bytes row(TailField table, Bytes descriptor, int partition) {
        return table.in(descriptor).slice((long) partition * BLOCK_COUNT.size(), BLOCK_COUNT.size());
    }

    /** Sets a partition's rows of both tables, as far as the descriptor has them. */
    public static void setSpace(Bytes descriptor, int partition, long freeBlocks, long size) {
        for (TailField table : List.of(FREE_TABLE, SIZE_TABLE)) {
            Bytes row = row(table, descriptor, partition);
            if (row.length() == BLOCK_COUNT.size()) {
                BLOCKS.set(row, table.equals(FREE_TABLE) ? freeBlocks : size);
            }
        }
    }

    /**
     * A descriptor for an empty volume. It is marked open, and leaves each partition's size and free space unspecified.
     */
    public static Bytes create(Tag.Style tags, int partitions, Revision revision, Instant now) {
        Bytes descriptor = tags.begin(
                DescriptorType.INTEGRITY, LAYOUT.size() + 2 * partitions * BLOCK_COUNT.size() + COUNTS.size());
        Timestamp.write(RECORDED.in(descriptor), now);
        NEXT_UNIQUE_ID.set(descriptor, FIRST_UNIQUE_ID);
        PARTITIONS.set(descriptor, partitions);
        USE_LENGTH.set(descriptor, COUNTS.size());
        for (int partition = 0; partition < partitions; partition++) {
            setSpace(descriptor, partition, BLOCKS.maximum(), BLOCKS.maximum());
        }
        Bytes counts = USE.in(descriptor);
        EntityId.setPitland(IMPLEMENTATION.in(counts));
        FOLDERS.set(counts, 1);
        MIN_READ.set(counts, revision.toRead().code());
        MIN_WRITE.set(counts, revision.code());
        MAX_WRITE.set(counts, revision.code());
        return descriptor;
    }
}
