package org.pitland.ops.transfer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Map;
import org.pitland.host.FileStamp;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/**
 * What the host says of a file, folder or link. No link is followed.
 *
 * @param linked whether it has several names
 */
record HostStatus(EntryKind kind, Attributes attributes, FileStamp stamp, boolean linked) {
    private static final String UNIX_ATTRIBUTES =
            "unix:mode,uid,gid,nlink,size,fileKey,lastModifiedTime,lastAccessTime";
    private static final int TYPE_MASK = 0170000;

    static HostStatus ofReadable(Path path) throws IOException {
        HostStatus status = of(path);
        // Asking costs a system call, so it is skipped for a file that everyone may read. If an access list forbids
        // reading it after all, the save reports that.
        boolean doubtful = status.kind == EntryKind.FOLDER
                || (status.kind == EntryKind.FILE && (status.attributes.mode() & 0444) != 0444);
        if (doubtful && !Files.isReadable(path)) {
            throw new AccessDeniedException(path.toString(), null, "cannot be read: permission denied");
        }
        return status;
    }

    private static HostStatus of(Path path) throws IOException {
        if (!path.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return ofBasic(path);
        }
        Map<String, Object> unix = Files.readAttributes(path, UNIX_ATTRIBUTES, NOFOLLOW_LINKS);
        int mode = (int) number(unix, "mode");
        FileTime modified = (FileTime) requireNonNull(unix.get("lastModifiedTime"));
        FileTime accessed = (FileTime) requireNonNull(unix.get("lastAccessTime"));
        return new HostStatus(
                kindOf(mode),
                new Attributes(
                        mode & 07777,
                        number(unix, "uid") & Attributes.NO_ID,
                        number(unix, "gid") & Attributes.NO_ID,
                        modified.toInstant(),
                        accessed.toInstant(),
                        false),
                new FileStamp(number(unix, "size"), modified, unix.get("fileKey")),
                number(unix, "nlink") > 1);
    }

    private static HostStatus ofBasic(Path path) throws IOException {
        BasicFileAttributes basic = Files.readAttributes(path, BasicFileAttributes.class, NOFOLLOW_LINKS);
        EntryKind kind = basic.isSymbolicLink()
                ? EntryKind.SYMBOLIC_LINK
                : basic.isOther() ? kindOfReparsePoint(path) : basic.isDirectory() ? EntryKind.FOLDER : EntryKind.FILE;
        int mode = kind != EntryKind.FILE ? 0755 : Files.isWritable(path) ? 0644 : 0444;
        Attributes attributes =
                Attributes.of(mode, basic.lastModifiedTime().toInstant()).withHidden(Files.isHidden(path));
        return new HostStatus(kind, attributes, FileStamp.of(basic), false);
    }

    /**
     * Windows has no devices in folders. What Java calls "other" there is a junction, which counts as its folder, or a file
     * that a service such as OneDrive keeps. A junction that leads nowhere, or round in a circle, is left out.
     */
    private static EntryKind kindOfReparsePoint(Path path) throws IOException {
        if (!Files.isDirectory(path)) {
            return Files.isReadable(path) ? EntryKind.FILE : EntryKind.SPECIAL;
        }
        for (Path above = path.toAbsolutePath().getParent(); above != null; above = above.getParent()) {
            if (above.toRealPath().startsWith(path.toRealPath())) {
                return EntryKind.SPECIAL;
            }
        }
        return EntryKind.FOLDER;
    }

    private static long number(Map<String, Object> attributes, String name) {
        return ((Number) requireNonNull(attributes.get(name))).longValue();
    }

    private static EntryKind kindOf(int mode) {
        return switch (mode & TYPE_MASK) {
            case 0040000 -> EntryKind.FOLDER;
            case 0100000 -> EntryKind.FILE;
            case 0120000 -> EntryKind.SYMBOLIC_LINK;
            default -> EntryKind.SPECIAL;
        };
    }
}
