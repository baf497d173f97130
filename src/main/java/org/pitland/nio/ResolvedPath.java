package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.entry.EntryKind;

/**
 * Where a path leads, by the rules of POSIX.
 *
 * @param location null for the root and for a path that ends in {@code .} or {@code ..}
 * @param found the name at that location, or null if nothing is there yet
 */
record ResolvedPath(
        ImagePath path,
        PendingName.@Nullable Location location,
        @Nullable PendingName found) {
    private static final int MAX_LINKS = 40;

    /** Fails unless all but the last name lead to a folder. */
    static ResolvedPath of(PendingTree tree, ImagePath path, boolean followLast) throws IOException {
        return walk(tree, path, followLast, false);
    }

    /** The folder to be listed. The JDK keeps {@link NotDirectoryException} for this case. */
    static PendingName folder(PendingTree tree, ImagePath path) throws IOException {
        PendingName folder = walk(tree, path, true, true).existing();
        if (!folder.node.isFolder()) {
            throw new NotDirectoryException(path.toString());
        }
        return folder;
    }

    private static ResolvedPath walk(PendingTree tree, ImagePath path, boolean followLast, boolean listing)
            throws IOException {
        Deque<String> rest = new ArrayDeque<>(path.names());
        PendingName at = tree.root();
        PendingName.Location location = null;
        int links = 0;
        while (!rest.isEmpty()) {
            String text = rest.removeFirst();
            if (!at.node.isFolder()) {
                throw listing
                        ? new NotDirectoryException(path.toString())
                        : PathFailures.of(path, at.path() + " is not a folder");
            }
            if (ImagePath.isDots(text)) {
                at = text.equals("..") ? at.parent() : at;
                location = null;
                continue;
            }
            PendingName next = tree.children(at).get(text);
            if (next == null && rest.isEmpty()) {
                return new ResolvedPath(path, new PendingName.Location(at, text), null);
            } else if (next == null) {
                throw missing(path);
            } else if (next.node.kind != EntryKind.SYMBOLIC_LINK || (rest.isEmpty() && !followLast)) {
                at = next;
                location = next.location;
            } else if (++links > MAX_LINKS) {
                throw PathFailures.of(path, "its symbolic links form a loop");
            } else {
                ImagePath target = ImagePath.parse(path.getFileSystem(), tree.linkTarget(next.node));
                for (int i = target.names().size() - 1; i >= 0; i--) {
                    rest.addFirst(target.names().get(i));
                }
                at = target.isAbsolute() ? tree.root() : at;
                location = null;
            }
        }
        return new ResolvedPath(path, location, at);
    }

    private static NoSuchFileException missing(ImagePath path) {
        return new NoSuchFileException(path.toString(), null, "no such file or folder in the image");
    }

    PendingName existing() throws NoSuchFileException {
        if (found == null) {
            throw missing(path);
        }
        return found;
    }

    PendingName.Location vacant() throws FileAlreadyExistsException {
        if (found != null) {
            throw new FileAlreadyExistsException(path.toString(), null, "already exists in the image");
        }
        return requireNonNull(location);
    }

    /** The name that was found. Fails if the name cannot be moved, replaced or deleted. */
    PendingName removable() throws FileSystemException {
        PendingName name = existing();
        if (location == null) {
            throw PathFailures.of(path, "the root, '.' and '..' cannot be moved, replaced or deleted");
        }
        name.node.checkUndamaged(path);
        return name;
    }
}
