package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;
import org.pitland.space.Extent;

/** The File Identifier Descriptor: one name in a directory, with a pointer to the ICB that the name leads to. */
public final class FileIdentifier {
    public static final int HIDDEN = 1;
    public static final int DIRECTORY = 2;
    public static final int DELETED = 4;
    public static final int PARENT = 8;
    public static final int ALIGNMENT = 4;

    /**
     * What Pitland puts in the implementation use field of a name that it deletes. UDF 2.3.4.3 has the ICB field
     * cleared, so the old pointer is kept here for recovery.
     */
    private static final Layout FORMER = new Layout("Former Entry", "UDF 2.3.4.5");

    private static final GroupField FORMER_WRITER =
            FORMER.group(0, "Implementation Identifier", "", EntityId.IMPLEMENTATION);
    private static final GroupField FORMER_ICB = FORMER.group(32, "Former ICB", "", AllocationDescriptor.LONG.layout);

    public static final Layout LAYOUT = new Layout("File Identifier Descriptor", "ECMA-167 4/14.4");
    static final GroupField TAG = Tag.at(LAYOUT);
    public static final NumberField VERSION =
            LAYOUT.u16(16, "File Version Number", ".2").is(1);
    public static final NumberField CHARACTERISTICS = LAYOUT.u8(18, "File Characteristics", ".3")
            .only(0x1F)
            .flags("hidden", "directory", "deleted", "parent", "metadata");
    public static final NumberField NAME_LENGTH = LAYOUT.u8(19, "Length of File Identifier", ".4");
    public static final GroupField ICB = LAYOUT.group(20, "ICB", ".5", AllocationDescriptor.LONG.layout);
    public static final NumberField USE_LENGTH = LAYOUT.u16(36, "Length of Implementation Use", ".6");
    public static final TailField USE =
            LAYOUT.tail("Implementation Use", ".7", USE_LENGTH::get).holdingOne(EntityId.IMPLEMENTATION);
    public static final TailField NAME =
            LAYOUT.tail("File Identifier", ".8", NAME_LENGTH::get).meaning(FileIdentifier::name);
    public static final TailField PADDING = LAYOUT.tail(
                    "Padding",
                    ".9",
                    fid -> -(LAYOUT.size() + USE_LENGTH.get(fid) + NAME_LENGTH.get(fid)) & (ALIGNMENT - 1))
            .zeroed();

    private FileIdentifier() {}

    public static String name(Bytes fid) {
        return OstaText.decode(NAME.in(fid));
    }

    /** Sets a characteristic that is clear, or clears one that is set. */
    public static void flip(Bytes fid, int characteristic) {
        CHARACTERISTICS.set(fid, CHARACTERISTICS.get(fid) ^ characteristic);
    }

    public static int sizeFor(int useLength, int nameLength) {
        return (int) Extent.roundUp((long) LAYOUT.size() + useLength + nameLength, ALIGNMENT);
    }

    /** A copy of an identifier that is marked deleted, but still records its former ICB. The caller seals the copy. */
    public static Bytes deleted(Bytes fid) {
        Bytes copy = Bytes.zeroed(sizeFor(FORMER.size(), NAME_LENGTH.getInt(fid)));
        copy.put(0, fid.slice(0, LAYOUT.size()));
        CHARACTERISTICS.set(copy, CHARACTERISTICS.get(fid) | DELETED);
        ICB.in(copy).clear();
        USE_LENGTH.set(copy, FORMER.size());
        EntityId.setPitland(FORMER_WRITER.in(USE.in(copy)));
        FORMER_ICB.in(USE.in(copy)).put(0, ICB.in(fid));
        NAME.in(copy).put(0, NAME.in(fid));
        return copy;
    }

    /** The long_ad of the ICB that a name leads to, or led to before Pitland deleted the name. */
    public static Bytes currentOrFormerIcb(Bytes fid) {
        Bytes use = USE.in(fid);
        boolean kept = ICB.in(fid).isZero() && use.length() >= FORMER.size() && EntityId.is(EntityId.PITLAND, use);
        return kept ? FORMER_ICB.in(use) : ICB.in(fid);
    }
}
