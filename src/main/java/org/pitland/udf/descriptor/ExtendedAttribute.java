package org.pitland.udf.descriptor;

import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.Bytes;
import org.pitland.layout.GroupField;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;

/**
 * The extended attributes of a file (ECMA-167 4/14.10): a header descriptor, and then attributes that each give their
 * own length.
 */
public final class ExtendedAttribute {
    public static final int IMPLEMENTATION_USE = 2048;
    private static final int APPLICATION_USE = 65536;
    private static final Map<Long, String> NAMES = Map.of(
            1L,
            "character set information",
            3L,
            "alternate permissions",
            5L,
            "file times",
            6L,
            "information times",
            12L,
            "device specification",
            (long) IMPLEMENTATION_USE,
            "implementation use",
            (long) APPLICATION_USE,
            "application use");

    public static final Layout HEADER = new Layout("Extended Attribute Header Descriptor", "ECMA-167 4/14.10.1");
    static final GroupField TAG = Tag.at(HEADER);
    public static final NumberField IMPLEMENTATION_LOCATION =
            HEADER.u32(16, "Implementation Attributes Location", ".2");
    public static final NumberField APPLICATION_LOCATION = HEADER.u32(20, "Application Attributes Location", ".3");

    /** The fields that every attribute starts with. */
    public record Head(NumberField type, NumberField subtype, NumberField length) {
        static Head of(Layout layout) {
            NumberField type =
                    layout.u32(0, "Attribute Type", ".1").meaning(code -> NAMES.getOrDefault(code, "unknown"));
            NumberField subtype = layout.u8(4, "Attribute Subtype", ".2");
            layout.reserved(5, 3);
            return new Head(type, subtype, layout.u32(8, "Attribute Length", ".4"));
        }
    }

    private static final Layout GENERIC = new Layout("Extended Attribute", "ECMA-167 4/14.10.2");
    public static final Head HEAD = Head.of(GENERIC);

    /** An implementation use or application use attribute, which an entity identifier names. */
    public static final Layout NAMED = new Layout("Named Extended Attribute", "ECMA-167 4/14.10.8");

    static final Head NAMED_HEAD = Head.of(NAMED);
    public static final NumberField USE_LENGTH = NAMED.u32(12, "Implementation Use Length", ".5");
    public static final GroupField OWNER = NAMED.group(16, "Implementation Identifier", ".6", EntityId.UDF);
    public static final TailField USE = NAMED.tail("Implementation Use", ".7", attribute -> rest(attribute, NAMED));

    /** The content of a file of extended attributes. */
    public static final Layout SPACE = new Layout("Extended Attribute Space", "ECMA-167 4/9.1");

    private static final TailField ALL =
            SPACE.tail("Extended Attributes", "", Bytes::length).holding((space, attribute) -> layoutOf(attribute));

    static {
        GENERIC.tail("Attribute Data", ".5", attribute -> rest(attribute, GENERIC));
        GENERIC.summarisedBy(HEAD.type::meaningIn);
        NAMED.summarisedBy(attribute -> EntityId.IDENTIFIER.get(OWNER.in(attribute)));
    }

    private ExtendedAttribute() {}

    private static long rest(Bytes attribute, Layout layout) {
        return Math.max(0, HEAD.length.get(attribute) - layout.size());
    }

    static @Nullable Layout layoutOf(Bytes attribute) {
        if (Tag.is(DescriptorType.ATTRIBUTE_HEADER, attribute)) {
            return HEADER;
        }
        long type = HEAD.type.get(attribute);
        Layout layout = type == IMPLEMENTATION_USE || type == APPLICATION_USE ? NAMED : GENERIC;
        return HEAD.length.get(attribute) < layout.size() ? null : layout;
    }

    /** The data of the attribute that an implementation has recorded under a name. */
    public static Optional<Bytes> find(Bytes space, String name) {
        for (Bytes attribute : ALL.elementsIn(space)) {
            if (layoutOf(attribute) == NAMED && NAMED.summaryOf(attribute).equals(name)) {
                return Optional.of(USE.in(attribute));
            }
        }
        return Optional.empty();
    }
}
