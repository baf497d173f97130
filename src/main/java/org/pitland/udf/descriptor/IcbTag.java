package org.pitland.udf.descriptor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.Field;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/**
 * The ICB tag, which follows the descriptor tag in every entry of an information control block (ICB). The static
 * methods take the bytes of the whole entry.
 */
public final class IcbTag {
    /** The ICB is a single entry, which is rewritten in place. */
    public static final int STRATEGY_4 = 4;

    /**
     * The ICB is an entry followed by a block that can later point to a newer ICB. This suits write-once media (UDF
     * 6.6).
     */
    public static final int STRATEGY_4096 = 4096;

    static final int FORM_MASK = 7;
    public static final int ARCHIVE = 1 << 5;
    public static final int SETUID = 1 << 6;
    public static final int SETGID = 1 << 7;
    public static final int STICKY = 1 << 8;
    private static final int STREAM = 1 << 13;

    private static final Layout LAYOUT = new Layout("ICB Tag", "ECMA-167 4/14.6");
    public static final NumberField PRIOR_ENTRIES = LAYOUT.u32(0, "Prior Recorded Number of Direct Entries", ".1");
    public static final NumberField STRATEGY = LAYOUT.u16(4, "Strategy Type", ".2");
    public static final NumberField STRATEGY_PARAMETER = LAYOUT.u16(6, "Strategy Parameter", ".3");
    public static final NumberField MAX_ENTRIES =
            LAYOUT.u16(8, "Maximum Number of Entries", ".4").within(1, 2);
    static final Field RESERVED = LAYOUT.reserved(10, 1);
    public static final NumberField FILE_TYPE = LAYOUT.u8(11, "File Type", ".6").meaning(FileType::describe);
    public static final GroupField PARENT = LAYOUT.group(12, "Parent ICB Location", ".7", BlockAddress.LAYOUT);
    public static final NumberField FLAGS =
            LAYOUT.u16(18, "Flags", ".8").only(0x3FFF).meaning(IcbTag::describeFlags);

    static {
        LAYOUT.summarisedBy(tag -> FILE_TYPE.meaningIn(tag) + ", strategy " + STRATEGY.get(tag));
    }

    private IcbTag() {}

    /** Declares the two tags that every entry starts with. */
    static void head(Layout layout) {
        Tag.at(layout);
        layout.group(Tag.SIZE, LAYOUT.name(), "", LAYOUT);
    }

    /** The ICB tag of an entry. */
    public static Bytes of(Bytes entry) {
        return entry.slice(Tag.SIZE, LAYOUT.size());
    }

    /** How many blocks an ICB of this strategy has. */
    public static int blocksFor(int strategy) {
        return strategy == STRATEGY_4096 ? 2 : 1;
    }

    public static int fileType(Bytes entry) {
        return FILE_TYPE.getInt(of(entry));
    }

    /** Fills in the strategy and file type of a new entry. */
    public static void begin(Bytes entry, int strategy, int fileType) {
        Bytes tag = of(entry);
        STRATEGY.set(tag, strategy);
        STRATEGY_PARAMETER.set(tag, blocksFor(strategy) - 1L);
        MAX_ENTRIES.set(tag, blocksFor(strategy));
        FILE_TYPE.set(tag, fileType);
    }

    /** The form of the entry's allocation descriptors; see {@link AllocationDescriptor#of}. */
    public static int formCode(Bytes entry) {
        return FLAGS.getInt(of(entry)) & FORM_MASK;
    }

    public static void setFormCode(Bytes entry, int code) {
        FLAGS.set(of(entry), (FLAGS.get(of(entry)) & ~FORM_MASK) | code);
    }

    /** The layout of an entry's allocation descriptors, if it has any. */
    static @Nullable Layout descriptorLayout(Bytes entry) {
        return AllocationDescriptor.of(formCode(entry)).map(form -> form.layout).orElse(null);
    }

    private static String describeFlags(long flags) {
        int code = (int) flags & FORM_MASK;
        String form = code > AllocationDescriptor.EMBEDDED
                ? "unknown allocation"
                : List.of("short descriptors", "long descriptors", "extended descriptors", "data embedded")
                        .get(code);
        return flags >> 3 == 0
                ? form
                : form + ", "
                        + NumberField.flagNames(
                                flags >> 3,
                                "sorted",
                                "non-relocatable",
                                "archive",
                                "setuid",
                                "setgid",
                                "sticky",
                                "contiguous",
                                "system",
                                "transformed",
                                "multi-versions",
                                "stream");
    }

    public static boolean isStream(Bytes entry) {
        return (FLAGS.get(of(entry)) & STREAM) != 0;
    }
}
