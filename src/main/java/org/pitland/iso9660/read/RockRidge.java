package org.pitland.iso9660.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.iso9660.descriptor.IsoTime;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/**
 * Reads and makes the Rock Ridge entries that give a directory record a long name, a link's target, times, an owner and
 * a mode.
 */
public final class RockRidge {
    static final int MODIFIED = 2;
    static final int ACCESSED = 4;

    private static final int CHANGED = 8;
    private static final int LONG_FORM = 0x80;
    private static final int SHORT_TIME = 7;
    private static final int LONG_TIME = 17;

    // The flags of one component of a link's target. A component is its flags, its length and its text (RRIP 4.1.3.1).
    private static final int CONTINUE = 1;
    private static final int CURRENT = 2;
    private static final int PARENT = 4;
    private static final int ROOT = 8;
    private static final int COMPONENT_HEAD = 2;

    private static final int MAX_DATA = SystemUse.MAX_ENTRY - SystemUse.NM.size();

    private RockRidge() {}

    /** The file type bits of a POSIX mode. */
    static int typeOf(EntryKind kind) {
        return kind == EntryKind.FOLDER ? 0040000 : kind == EntryKind.SYMBOLIC_LINK ? 0120000 : 0100000;
    }

    /** Decodes a name. Rock Ridge records no encoding, so bytes that are not UTF-8 are taken as Latin-1. */
    static String text(Bytes bytes) {
        String text = bytes.text(UTF_8);
        return text.indexOf('\uFFFD') < 0 ? text : bytes.text(ISO_8859_1);
    }

    private static String text(Hierarchy hierarchy, Bytes bytes) {
        Optional<String> decoded = hierarchy.decode(bytes);
        return decoded.isPresent() ? decoded.get() : text(bytes);
    }

    static Optional<String> name(IsoEntry file) {
        if (file.systemUse().isEmpty()) {
            return Optional.empty();
        }
        List<Bytes> parts = file.fields(SystemUse.NM);
        Bytes name = parts.size() == 1
                ? SystemUse.dataOf(parts.get(0))
                : Bytes.joining(parts.stream().map(SystemUse::dataOf).toList());
        return name.length() == 0 ? Optional.empty() : Optional.of(text(file.hierarchy(), name));
    }

    public static String target(IsoEntry file) {
        ByteArrayOutputStream target = new ByteArrayOutputStream();
        boolean separate = false;
        for (Bytes entry : file.fields(SystemUse.SL)) {
            for (Bytes rest = SystemUse.dataOf(entry);
                    rest.length() >= COMPONENT_HEAD;
                    rest = rest.from(COMPONENT_HEAD + rest.byteAt(1))) {
                int flags = rest.byteAt(0);
                String special =
                        (flags & ROOT) != 0 ? "/" : (flags & PARENT) != 0 ? ".." : (flags & CURRENT) != 0 ? "." : "";
                target.writeBytes(((separate ? "/" : "") + special).getBytes(US_ASCII));
                target.writeBytes(rest.slice(COMPONENT_HEAD, rest.byteAt(1)).toArray());
                separate = (flags & (CONTINUE | ROOT)) == 0;
            }
        }
        return text(file.hierarchy(), Bytes.of(target.toByteArray()));
    }

    /** One time in a TF entry. The entry holds only the times whose flags are set, in the order of the flags. */
    private static @Nullable Bytes timeField(@Nullable Bytes entry, int which) {
        if (entry == null || (SystemUse.FLAGS.get(entry) & which) == 0) {
            return null;
        }
        long flags = SystemUse.FLAGS.get(entry);
        int size = (flags & LONG_FORM) != 0 ? LONG_TIME : SHORT_TIME;
        Bytes field = entry.slice(SystemUse.TF.size() + (long) size * Long.bitCount(flags & (which - 1)), size);
        return field.length() == size ? field : null;
    }

    private static Codec<Instant> codecOf(Bytes field) {
        return field.length() == LONG_TIME ? IsoTime.LONG : IsoTime.SHORT;
    }

    static Optional<Instant> time(@Nullable Bytes times, int which) {
        Bytes field = timeField(times, which);
        return field == null ? Optional.empty() : Optional.of(codecOf(field).read(field));
    }

    private static void setTime(@Nullable Bytes times, int which, Instant time) {
        Bytes field = timeField(times, which);
        if (field != null) {
            codecOf(field).write(field, time);
        }
    }

    /** Changes an entry's mode, owner and times in place. What the entry does not record is not added. */
    public static void setAttributes(IsoEntry file, Attributes attributes) {
        Bytes posix = file.field(SystemUse.PX).orElse(null);
        if (posix != null) {
            SystemUse.MODE.set(posix, (SystemUse.MODE.get(posix) & ~07777L) | attributes.mode());
            SystemUse.UID.set(posix, attributes.uid() == Attributes.NO_ID ? 0 : attributes.uid());
            SystemUse.GID.set(posix, attributes.gid() == Attributes.NO_ID ? 0 : attributes.gid());
        }
        Bytes times = file.field(SystemUse.TF).orElse(null);
        setTime(times, MODIFIED, attributes.modified());
        setTime(times, ACCESSED, attributes.accessed());
        setTime(times, CHANGED, attributes.modified());
    }

    /** New PX and TF entries, which {@link #setAttributes} then fills. */
    public static List<Bytes> blankAttributes(EntryKind kind) {
        Bytes posix = SystemUse.create(SystemUse.PX);
        SystemUse.MODE.set(posix, typeOf(kind));
        SystemUse.LINKS.set(posix, kind == EntryKind.FOLDER ? 2 : 1);
        Bytes times = SystemUse.create(SystemUse.TF, Bytes.zeroed(3 * SHORT_TIME));
        SystemUse.FLAGS.set(times, MODIFIED | ACCESSED | CHANGED);
        return List.of(posix, times);
    }

    public static List<Bytes> nameEntries(String name) {
        return chained(SystemUse.NM, pieces(Bytes.of(name.getBytes(UTF_8)), MAX_DATA));
    }

    /**
     * The SL entries for a link's target. A long name is split over components, and components are packed into entries.
     */
    public static List<Bytes> targetEntries(String target) {
        List<Bytes> components =
                new ArrayList<>(target.startsWith("/") ? List.of(component(ROOT, Bytes.zeroed(0))) : List.of());
        for (String name : target.split("/", -1)) {
            if (name.equals(".") || name.equals("..")) {
                components.add(component(name.equals(".") ? CURRENT : PARENT, Bytes.zeroed(0)));
                continue;
            }
            List<Bytes> parts = pieces(Bytes.of(name.getBytes(UTF_8)), MAX_DATA - 2 * COMPONENT_HEAD);
            for (int i = 0; i < parts.size(); i++) {
                components.add(component(i + 1 < parts.size() ? CONTINUE : 0, parts.get(i)));
            }
        }
        List<Bytes> filled = new ArrayList<>();
        List<Bytes> current = new ArrayList<>();
        int used = 0;
        for (Bytes component : components) {
            if (used + component.length() > MAX_DATA - COMPONENT_HEAD) {
                // libarchive puts no slash between two entries, so each entry must end within a component.
                if ((current.get(current.size() - 1).byteAt(0) & (CONTINUE | ROOT)) == 0) {
                    current.add(component(CONTINUE, Bytes.zeroed(0)));
                }
                filled.add(Bytes.joining(current));
                current.clear();
                used = 0;
            }
            current.add(component);
            used += component.length();
        }
        if (!current.isEmpty()) {
            filled.add(Bytes.joining(current));
        }
        return chained(SystemUse.SL, filled);
    }

    private static Bytes component(int flags, Bytes text) {
        return Bytes.joining(List.of(Bytes.of(new byte[] {(byte) flags, (byte) text.length()}), text));
    }

    private static List<Bytes> pieces(Bytes whole, int size) {
        List<Bytes> pieces = new ArrayList<>(1);
        for (int at = 0; at < whole.length(); at += size) {
            pieces.add(whole.slice(at, size));
        }
        return pieces;
    }

    /** One entry for each piece of data, with the flag "continued" on all but the last. */
    private static List<Bytes> chained(Layout kind, List<Bytes> data) {
        List<Bytes> entries = new ArrayList<>(data.size());
        for (Bytes piece : data) {
            Bytes entry = SystemUse.create(kind, piece);
            entries.add(entry);
            SystemUse.FLAGS.set(entry, entries.size() < data.size() ? CONTINUE : 0);
        }
        return entries;
    }

    /**
     * The SP and ER entries by which the root's first record announces Rock Ridge. SP must be that record's first
     * entry.
     */
    public static List<Bytes> rootEntries() {
        Bytes sharing = SystemUse.create(SystemUse.SP);
        SystemUse.CHECK_BYTES.set(sharing, 0xEFBE);
        String identifier = "RRIP_1991A";
        String description = "ROCK RIDGE";
        Bytes extension =
                SystemUse.create(SystemUse.ER, Bytes.of((identifier + description + description).getBytes(US_ASCII)));
        SystemUse.EXTENSION_LENGTH.set(extension, identifier.length());
        SystemUse.DESCRIPTION_LENGTH.set(extension, description.length());
        SystemUse.SOURCE_LENGTH.set(extension, description.length());
        SystemUse.EXTENSION_VERSION.set(extension, 1);
        return List.of(sharing, extension);
    }
}
