package org.pitland.iso9660.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.JolietText;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * A name in a directory, with its directory records (one for each extent) and its Rock Ridge entries.
 *
 * @param offset where the first record lies in the image; -1 for an entry that an edit has made
 * @param systemUse views of the system use entries, in the first record and in {@code areas}, so that changing an entry
 *     changes those bytes
 * @param areas the continuation areas, by where they lie
 */
public record IsoEntry(
        Hierarchy hierarchy, long offset, List<Bytes> records, List<Bytes> systemUse, Map<ByteRange, Bytes> areas) {
    private static final int TYPE_MASK = 0170000;

    public Bytes first() {
        return records.get(0);
    }

    /** Whether one of the {@link DirectoryRecord}'s flags is set. */
    public boolean has(int flag) {
        return (DirectoryRecord.FLAGS.get(first()) & flag) != 0;
    }

    /** The system use entries of one kind. */
    public List<Bytes> fields(Layout kind) {
        List<Bytes> found = new ArrayList<>(1);
        for (int i = 0; i < systemUse.size(); i++) {
            if (SystemUse.is(kind, systemUse.get(i))) {
                found.add(systemUse.get(i));
            }
        }
        return found;
    }

    public Optional<Bytes> field(Layout kind) {
        for (int i = 0; i < systemUse.size(); i++) {
            if (SystemUse.is(kind, systemUse.get(i))) {
                return Optional.of(systemUse.get(i));
            }
        }
        return Optional.empty();
    }

    /**
     * Whether a listing shows the entry. It hides "." and "..", associated files, and the real place of a relocated
     * directory.
     */
    public boolean isVisible() {
        return !DirectoryRecord.isSelfOrParent(first())
                && !has(DirectoryRecord.ASSOCIATED)
                && field(SystemUse.RE).isEmpty();
    }

    /** The file identifier as it is recorded, with its version. */
    public String identifier() {
        Bytes bytes = DirectoryRecord.IDENTIFIER.in(first());
        if (hierarchy.isJoliet() && bytes.length() > 1) {
            return JolietText.decode(bytes);
        }
        Optional<String> decoded = hierarchy.decode(bytes);
        if (decoded.isPresent()) {
            return decoded.get();
        }
        return hierarchy.isEnhanced() ? RockRidge.text(bytes) : bytes.text(ISO_8859_1);
    }

    /** The name that users see: Rock Ridge's if there is one, or else the identifier without its version. */
    public String name() {
        Optional<String> name = RockRidge.name(this);
        return name.isPresent() ? name.get() : withoutVersion(identifier());
    }

    /** An identifier without its semicolon and version number, and without a dot just before those. */
    public static String withoutVersion(String identifier) {
        int end = identifier.length() - 1;
        while (end >= 0 && identifier.charAt(end) >= '0' && identifier.charAt(end) <= '9') {
            end--;
        }
        if (end < 0 || identifier.charAt(end) != ';') {
            return identifier;
        }
        return identifier.substring(0, end > 0 && identifier.charAt(end - 1) == '.' ? end - 1 : end);
    }

    public boolean isFolder() {
        return has(DirectoryRecord.DIRECTORY) || field(SystemUse.CL).isPresent();
    }

    public EntryKind kind() {
        if (isFolder()) {
            return EntryKind.FOLDER;
        }
        if (field(SystemUse.SL).isPresent()) {
            return EntryKind.SYMBOLIC_LINK;
        }
        Optional<Bytes> posix = field(SystemUse.PX);
        long type = posix.isPresent() ? SystemUse.MODE.get(posix.get()) & TYPE_MASK : 0;
        return type == 0 || type == RockRidge.typeOf(EntryKind.FILE) ? EntryKind.FILE : EntryKind.SPECIAL;
    }

    /** The sector at which a folder's records start. For a relocated folder, its CL entry gives the sector. */
    public long directorySector() {
        Optional<Bytes> link = field(SystemUse.CL);
        return link.isPresent()
                ? hierarchy.origin() + SystemUse.DIRECTORY.get(link.get())
                : hierarchy.rangeOf(first()).start() / IsoDescriptor.SECTOR;
    }

    /** Where the entry's data lies in the image; no ranges if it is empty. */
    public List<ByteRange> ranges() {
        List<ByteRange> ranges = new ArrayList<>(1);
        for (int i = 0; i < records.size(); i++) {
            hierarchy.rangeOf(records.get(i)).appendTo(ranges);
        }
        return ranges;
    }

    public Attributes attributes() {
        Bytes times = field(SystemUse.TF).orElse(null);
        Optional<Instant> exact = RockRidge.time(times, RockRidge.MODIFIED);
        Instant modified = exact.isPresent() ? exact.get() : DirectoryRecord.RECORDED.get(first());
        Instant accessed = RockRidge.time(times, RockRidge.ACCESSED).orElse(modified);
        boolean hidden = has(DirectoryRecord.HIDDEN);
        Bytes posix = field(SystemUse.PX).orElse(null);
        if (posix == null) {
            int mode = has(DirectoryRecord.DIRECTORY) ? 0755 : 0644;
            return new Attributes(mode, Attributes.NO_ID, Attributes.NO_ID, modified, accessed, hidden);
        }
        int mode = (int) SystemUse.MODE.get(posix) & 07777;
        return new Attributes(mode, SystemUse.UID.get(posix), SystemUse.GID.get(posix), modified, accessed, hidden);
    }

    /**
     * A file's ID is the offset of its record. A folder's ID is the offset of its directory, so that a walk notices a
     * loop.
     */
    public Entry toEntry(EntryPath path) {
        EntryKind kind = kind();
        long id = kind == EntryKind.FOLDER ? directorySector() * IsoDescriptor.SECTOR : offset;
        long size = kind == EntryKind.FILE && field(SystemUse.ZF).isPresent()
                ? Zisofs.sizeOf(this)
                : ByteRange.totalLength(ranges());
        return new Entry(path, kind, size, attributes(), id, 1);
    }
}
