package org.pitland.udf.descriptor;

import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.ValueField;

/**
 * An entity identifier (regid), which names a standard, a structure or a program. Its last eight bytes, the suffix,
 * have a layout that depends on what is named (UDF 2.1.5.3).
 */
public final class EntityId {
    public static final String UDF_DOMAIN = "*OSTA UDF Compliant";
    public static final String PITLAND = "*Pitland";
    public static final int HARD_PROTECT = 1;
    public static final int SOFT_PROTECT = 2;

    private static final String[] OS_CLASSES = {
        "undefined", "DOS", "OS/2", "Macintosh", "UNIX", "Windows 9x", "Windows NT", "OS/400", "BeOS", "Windows CE"
    };

    public static final Layout DOMAIN = new Layout("Domain Identifier", "ECMA-167 1/7.4");
    public static final ValueField<String> IDENTIFIER = head(DOMAIN);
    public static final NumberField REVISION = revision(DOMAIN);
    public static final NumberField DOMAIN_FLAGS =
            DOMAIN.u8(26, "Domain Flags", ".3").within(0, 3).flags("hard write-protect", "soft write-protect");

    /** The form that names a structure which UDF defines. */
    public static final Layout UDF = new Layout("UDF Identifier", DOMAIN.clause());

    public static final Layout IMPLEMENTATION = new Layout("Implementation Identifier", DOMAIN.clause());

    private static final NumberField OS_CLASS;
    private static final int UNIX = 4;

    /** The form whose suffix only its writer understands. */
    public static final Layout PLAIN = new Layout("Entity Identifier", DOMAIN.clause());

    static {
        DOMAIN.reserved(27, 5);

        head(UDF);
        revision(UDF);
        UDF.u8(26, "OS Class", ".3").values(OS_CLASSES);
        UDF.u8(27, "OS Identifier", ".3");
        UDF.reserved(28, 4);

        head(IMPLEMENTATION);
        OS_CLASS = IMPLEMENTATION.u8(24, "OS Class", ".3").values(OS_CLASSES);
        IMPLEMENTATION.u8(25, "OS Identifier", ".3");
        IMPLEMENTATION.bytes(26, 6, "Implementation Use", ".3");

        head(PLAIN);
        PLAIN.bytes(24, 8, "Identifier Suffix", ".3");
    }

    private EntityId() {}

    private static ValueField<String> head(Layout layout) {
        layout.u8(0, "Flags", ".1").within(0, 3).flags("dirty", "protected");
        ValueField<String> identifier = layout.value(1, 23, "Identifier", ".2", Codec.LATIN_1);
        layout.summarisedBy(identifier::get);
        return identifier;
    }

    private static NumberField revision(Layout layout) {
        return layout.u16(24, "UDF Revision", ".3").meaning(Revision::describe);
    }

    /** Writes a domain or UDF identifier. */
    public static void set(Bytes id, String identifier, Revision revision) {
        IDENTIFIER.set(id, identifier);
        REVISION.set(id, revision.code());
    }

    /**
     * Names Pitland as the writer. The OS class is always UNIX, since Pitland records owners and modes as UNIX does.
     */
    public static void setPitland(Bytes id) {
        id.clear();
        IDENTIFIER.set(id, PITLAND);
        OS_CLASS.set(id, UNIX);
    }

    public static boolean is(String identifier, Bytes id) {
        return IDENTIFIER.get(id).equals(identifier);
    }
}
