package org.pitland.iso9660.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * A name in a directory: its records, one for each extent, and its Rock Ridge entries.
 *
 * @param offset of its first record in the image
 * @param entries windows on the first record and on {@code areas}, so that changing one changes those
 * @param areas the continuation areas, by where they lie
 */
public record IsoEntry(
        Hierarchy hierarchy, long offset, List<Bytes> records, List<Bytes> systemUse, Map<ByteRange, Bytes> areas) {
    private static final int TYPE_MASK = 0170000;
    private static final Pattern VERSION = Pattern.compile("\\.?;\\d*$");

    public Bytes first() {
        return records.get(0);
    }

    public boolean has(int flag) {
        return (DirectoryRecord.FLAGS.get(first()) & flag) != 0;
    }

    public List<Bytes> fields(Layout kind) {
        return systemUse.isEmpty()
                ? systemUse
                : systemUse.stream()
                        .filter(entry -> SystemUse.layoutOf(entry) == kind)
                        .toList();
    }

    public Optional<Bytes> field(Layout kind) {
        return fields(kind).stream().findFirst();
    }

    /** Whether a listing shows it: not "." or "..", a resource fork, or the real place of a relocated directory. */
    public boolean isVisible() {
        return !DirectoryRecord.isSelfOrParent(first())
                && !has(DirectoryRecord.ASSOCIATED)
                && field(SystemUse.RE).isEmpty();
    }

    /** As recorded, with its version. */
    public String identifier() {
        Bytes bytes = DirectoryRecord.IDENTIFIER.in(first());
        return hierarchy.isJoliet() && bytes.length() > 1
                ? bytes.text(UTF_16BE)
                : hierarchy.isEnhanced() ? RockRidge.text(bytes.toArray()) : bytes.text(ISO_8859_1);
    }

    public String name() {
        return RockRidge.name(this).orElseGet(() -> withoutVersion(identifier()));
    }

    public static String withoutVersion(String identifier) {
        return VERSION.matcher(identifier).replaceFirst("");
    }

    public EntryKind kind() {
        if (has(DirectoryRecord.DIRECTORY) || field(SystemUse.CL).isPresent()) {
            return EntryKind.FOLDER;
        }
        if (field(SystemUse.SL).isPresent()) {
            return EntryKind.SYMBOLIC_LINK;
        }
        long type = field(SystemUse.PX)
                .map(posix -> SystemUse.MODE.get(posix) & TYPE_MASK)
                .orElse(0L);
        return type == 0 || type == RockRidge.typeOf(EntryKind.FILE) ? EntryKind.FILE : EntryKind.SPECIAL;
    }

    /** The sector at which a folder's records start. */
    public long directorySector() {
        return field(SystemUse.CL)
                .map(link -> hierarchy.origin() + SystemUse.DIRECTORY.get(link))
                .orElse(hierarchy.rangeOf(first()).start() / IsoDescriptor.SECTOR);
    }

    /** Where its data lies; nowhere if it has none. */
    public List<ByteRange> ranges() {
        List<ByteRange> ranges = new ArrayList<>(1);
        records.forEach(record -> hierarchy.rangeOf(record).appendTo(ranges));
        return ranges;
    }

    public Attributes attributes() {
        Instant recorded = DirectoryRecord.RECORDED.get(first());
        Attributes attributes = Attributes.of(has(DirectoryRecord.DIRECTORY) ? 0755 : 0644, recorded)
                .withHidden(has(DirectoryRecord.HIDDEN));
        Optional<Bytes> posix = field(SystemUse.PX);
        if (posix.isPresent()) {
            attributes = attributes
                    .withMode((int) SystemUse.MODE.get(posix.get()) & 07777)
                    .withOwner(SystemUse.UID.get(posix.get()), SystemUse.GID.get(posix.get()));
        }
        Instant modified = RockRidge.time(this, RockRidge.MODIFIED).orElse(recorded);
        return attributes.withTimes(
                modified, RockRidge.time(this, RockRidge.ACCESSED).orElse(modified));
    }

    /** A file's ID is the place of its record; a folder's is that of its own first record, which shows loops. */
    public Entry toEntry(EntryPath path) {
        EntryKind kind = kind();
        return new Entry(
                path,
                kind,
                ByteRange.totalLength(ranges()),
                attributes(),
                kind == EntryKind.FOLDER ? directorySector() * IsoDescriptor.SECTOR : offset,
                1);
    }
}
