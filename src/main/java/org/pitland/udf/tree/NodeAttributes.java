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
    private static final List<Integer> SPECIAL_FLAGS = List.of(IcbTag.SETUID, IcbTag.SETGID, IcbTag.STICKY);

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
        for (int i = 0; i < SPECIAL_FLAGS.size(); i++) {
            mode |= (IcbTag.FLAGS.get(IcbTag.of(entry)) & SPECIAL_FLAGS.get(i)) != 0 ? 04000 >> i : 0;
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
        FileEntry form = node.form();
        Bytes entry = node.bytes();
        form.uid.set(entry, attributes.uid());
        form.gid.set(entry, attributes.gid());
        long permissions = form.permissions.get(entry);
        if (permissions == 0 || Permissions.toMode(permissions) != (attributes.mode() & 0777)) {
            form.permissions.set(entry, Permissions.fromMode(attributes.mode()));
        }
        long flags = IcbTag.FLAGS.get(IcbTag.of(entry));
        for (int i = 0; i < SPECIAL_FLAGS.size(); i++) {
            flags = (attributes.mode() & 04000 >> i) != 0
                    ? flags | SPECIAL_FLAGS.get(i)
                    : flags & ~SPECIAL_FLAGS.get(i);
        }
        IcbTag.FLAGS.set(IcbTag.of(entry), flags);
        setTime(form.modified.in(entry), attributes.modified());
        setTime(form.accessed.in(entry), attributes.accessed());
        touchAttributes(node, now);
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
