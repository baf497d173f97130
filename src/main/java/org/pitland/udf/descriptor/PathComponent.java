package org.pitland.udf.descriptor;

import java.io.ByteArrayOutputStream;
import java.util.Optional;
import java.util.StringJoiner;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;
import org.pitland.layout.TailField;

/** A Path Component: one step of a symbolic link's target. This class also converts whole targets to and from text. */
public final class PathComponent {
    /** The longest encoded target. No operating system takes a longer one. */
    public static final int MAX_TARGET_BYTES = 1 << 16;

    private static final int AGREED_ROOT = 1;
    private static final int ROOT = 2;
    private static final int PARENT = 3;
    private static final int CURRENT = 4;
    private static final int NAME = 5;

    private static final Layout LAYOUT = new Layout("Path Component", "ECMA-167 4/14.16.1");
    private static final NumberField TYPE = LAYOUT.u8(0, "Component Type", ".1")
            .values("reserved", "agreed root", "root", "parent directory", "same directory", "name");
    private static final NumberField LENGTH = LAYOUT.u8(1, "Length of Component Identifier", ".2");
    static final NumberField VERSION = LAYOUT.u16(2, "Component File Version Number", ".3");
    private static final TailField IDENTIFIER =
            LAYOUT.tail("Component Identifier", ".4", LENGTH::get).meaning(PathComponent::text);

    /** The whole content of a symbolic link. */
    public static final Layout PATHNAME = new Layout("Pathname", "ECMA-167 4/14.16");

    private static final TailField COMPONENTS =
            PATHNAME.tail("Path Components", "", Bytes::length).holding(LAYOUT);

    static {
        LAYOUT.summarisedBy(PathComponent::text);
    }

    private PathComponent() {}

    private static String text(Bytes component) {
        return switch (TYPE.getInt(component)) {
            case PARENT -> "..";
            case CURRENT -> ".";
            case NAME -> OstaText.decode(IDENTIFIER.in(component));
            default -> "/";
        };
    }

    /** A link's target; empty if the bytes are no pathname. */
    public static Optional<String> decode(Bytes pathname) {
        StringJoiner names = new StringJoiner("/");
        String root = "";
        int taken = 0;
        for (Bytes component : COMPONENTS.elementsIn(pathname)) {
            int type = TYPE.getInt(component);
            if (type < AGREED_ROOT || type > NAME) {
                return Optional.empty();
            }
            taken += component.length();
            if (type == ROOT || (type == AGREED_ROOT && LENGTH.get(component) == 0)) {
                root = "/";
                names = new StringJoiner("/");
            } else if (type != AGREED_ROOT) {
                names.add(text(component));
            }
        }
        String target = root + names;
        return taken == pathname.length() && !target.isEmpty() ? Optional.of(target) : Optional.empty();
    }

    /** The bytes that a target takes, even if a name is too long to store. */
    public static long sizeFor(String target) {
        long size = target.startsWith("/") ? LAYOUT.size() : 0;
        for (String name : target.split("/", -1)) {
            size += name.isEmpty()
                    ? 0
                    : LAYOUT.size() + (name.equals(".") || name.equals("..") ? 0 : OstaText.encodedLength(name));
        }
        return size;
    }

    /** Encodes a target. The caller must have checked that no name in it is longer than a file identifier allows. */
    public static byte[] encode(String target) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        if (target.startsWith("/")) {
            out.writeBytes(component(ROOT, ""));
        }
        for (String name : target.split("/", -1)) {
            if (name.equals(".") || name.equals("..")) {
                out.writeBytes(component(name.equals(".") ? CURRENT : PARENT, ""));
            } else if (!name.isEmpty()) {
                out.writeBytes(component(NAME, name));
            }
        }
        return out.toByteArray();
    }

    private static byte[] component(int type, String name) {
        Bytes identifier = OstaText.encode(name);
        Bytes component = Bytes.zeroed(LAYOUT.size() + identifier.length());
        TYPE.set(component, type);
        LENGTH.set(component, identifier.length());
        IDENTIFIER.in(component).put(0, identifier);
        return component.array();
    }
}
