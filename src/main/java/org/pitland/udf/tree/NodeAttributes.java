package org.pitland.udf.tree;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.pitland.layout.Bytes;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.Permissions;
import org.pitland.udf.descriptor.Timestamp;
import org.pitland.udf.icb.FileNode;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Translates between a file entry and the attributes that all formats share. */
public final class NodeAttributes {
    /** The ICB flags for the mode bits 04000, 02000 and 01000. */
    private static final int[] SPECIAL_FLAGS = {IcbTag.SETUID, IcbTag.SETGID, IcbTag.STICKY};

    private NodeAttributes() {}

    public static Entry entry(EntryPath path, FileNode node, boolean hidden) {
        EntryKind kind = switch (node.fileType()) {
            case FileType.DIRECTORY -> EntryKind.FOLDER;
            case FileType.FILE, FileType.REAL_TIME, FileType.UNSPECIFIED -> EntryKind.FILE;
            case FileType.SYMBOLIC_LINK -> EntryKind.SYMBOLIC_LINK;
            default -> EntryKind.SPECIAL;
        };
        return new Entry(
                path, kind, node.size(), read(node, hidden), node.address().pack(), nameCount(node));
    }

    /**
     * The number of names that a file has. The link count also counts the parent identifier of the file's stream
     * directory, which is no name (UDF 3.3.5.1).
     */
    public static int nameCount(FileNode node) {
        return Math.max(1, node.linkCount() - (node.streamDirectory().isPresent() ? 1 : 0));
    }

    public static Entry damaged(EntryPath path, BlockAddress address) {
        return new Entry(path, EntryKind.DAMAGED, 0, Attributes.of(0, Instant.EPOCH), address.pack(), 1);
    }

    public static Attributes read(FileNode node, boolean hidden) {
        FileEntry form = node.form();
        Bytes entry = node.bytes();
        int mode = Permissions.toMode(form.permissions.get(entry));
        long flags = IcbTag.FLAGS.get(IcbTag.of(entry));
        for (int i = 0; i < SPECIAL_FLAGS.length; i++) {
            mode |= (flags & SPECIAL_FLAGS[i]) != 0 ? 04000 >> i : 0;
        }
        return new Attributes(
                mode,
                form.uid.get(entry),
                form.gid.get(entry),
                Timestamp.read(form.modified.in(entry)),
                Timestamp.read(form.accessed.in(entry)),
                hidden);
    }

    /**
     * Sets an entry's attributes. Permissions and times that do not change keep their bytes. The hidden flag is not set
     * here, since it belongs to the file identifier.
     */
    public static void write(FileNode node, Attributes attributes, Instant now) {
        writeOwnerAndMode(node, attributes);
        setTime(node.form().modified.in(node.bytes()), attributes.modified());
        setTime(node.form().accessed.in(node.bytes()), attributes.accessed());
        touchAttributes(node, now);
    }

    /** As {@link #write}, for a new entry all of whose times are {@code now}, so that none needs to be read. */
    public static void writeFirst(FileNode node, Attributes attributes, Instant now) {
        FileEntry form = node.form();
        Bytes modified = form.modified.in(node.bytes());
        Bytes accessed = form.accessed.in(node.bytes());
        writeOwnerAndMode(node, attributes);
        Timestamp.write(modified, attributes.modified());
        Timestamp.write(accessed, attributes.accessed());
        if (form.created != null
                && (attributes.modified().isBefore(now) || attributes.accessed().isBefore(now))) {
            form.created
                    .in(node.bytes())
                    .put(0, attributes.accessed().isBefore(attributes.modified()) ? accessed : modified);
        }
    }

    private static void writeOwnerAndMode(FileNode node, Attributes attributes) {
        FileEntry form = node.form();
        Bytes entry = node.bytes();
        form.uid.set(entry, attributes.uid());
        form.gid.set(entry, attributes.gid());
        long permissions = form.permissions.get(entry);
        if (permissions == 0 || Permissions.toMode(permissions) != (attributes.mode() & 0777)) {
            form.permissions.set(entry, Permissions.fromMode(attributes.mode()));
        }
        Bytes icbTag = IcbTag.of(entry);
        long flags = IcbTag.FLAGS.get(icbTag);
        for (int i = 0; i < SPECIAL_FLAGS.length; i++) {
            flags = (attributes.mode() & 04000 >> i) != 0 ? flags | SPECIAL_FLAGS[i] : flags & ~SPECIAL_FLAGS[i];
        }
        IcbTag.FLAGS.set(icbTag, flags);
    }

    private static void setTime(Bytes field, Instant time) {
        if (field.isZero() || !Timestamp.read(field).equals(time)) {
            Timestamp.write(field, time);
        }
    }

    /** Sets the times for a change of content. */
    public static void touch(FileNode node, Instant now) {
        Timestamp.write(node.form().modified.in(node.bytes()), now);
        Timestamp.write(node.form().accessed.in(node.bytes()), now);
        touchAttributes(node, now);
    }

    /**
     * Sets the time for a change of attributes. The creation time is moved back if need be, because no other time may
     * be earlier (ECMA-167 4/14.9.12 to 14).
     */
    public static void touchAttributes(FileNode node, Instant now) {
        FileEntry form = node.form();
        Bytes entry = node.bytes();
        Timestamp.write(form.attributesChanged.in(entry), now);
        if (form.created != null) {
            Bytes created = form.created.in(entry);
            Instant earliest = Collections.min(
                    List.of(now, Timestamp.read(form.modified.in(entry)), Timestamp.read(form.accessed.in(entry))));
            if (created.isZero() || Timestamp.read(created).isAfter(earliest)) {
                Timestamp.write(created, earliest);
            }
        }
    }
}
