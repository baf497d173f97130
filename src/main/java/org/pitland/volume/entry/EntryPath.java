package org.pitland.volume.entry;

import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;

/**
 * The names that lead from a volume's root to an entry. A name read from an image may hold any character.
 *
 * <p>A path is its folder's path and one more name. So the entries of a folder share that path, and going up or down
 * costs the same at any depth.
 */
public final class EntryPath {
    /** Folders nest no deeper than this, in what is read or written. */
    public static final int MAX_DEPTH = 1024;

    public static final EntryPath ROOT = new EntryPath();

    private final EntryPath parent;
    private final String name;
    private final int depth;
    private final int hash;

    private EntryPath() {
        parent = this;
        name = "";
        depth = 0;
        hash = 1;
    }

    private EntryPath(EntryPath parent, String name) {
        this.parent = parent;
        this.name = name;
        depth = parent.depth + 1;
        hash = 31 * parent.hash + name.hashCode();
    }

    public static EntryPath of(List<String> names) {
        EntryPath path = ROOT;
        for (String name : names) {
            path = path.child(name);
        }
        return path;
    }

    /** Reads a path as users type it: split at {@code /}, with {@code .} and {@code ..} applied. */
    public static EntryPath parse(String text) {
        List<String> names = new ArrayList<>();
        for (String name : text.split("/", -1)) {
            if (name.equals("..")) {
                if (!names.isEmpty()) {
                    names.remove(names.size() - 1);
                }
            } else if (!name.isEmpty() && !name.equals(".")) {
                names.add(name);
            }
        }
        return of(names);
    }

    public boolean isRoot() {
        return depth == 0;
    }

    public int depth() {
        return depth;
    }

    /** The names from the root down, in a new list. */
    public List<String> names() {
        String[] names = new String[depth];
        for (EntryPath at = this; !at.isRoot(); at = at.parent) {
            names[at.depth - 1] = at.name;
        }
        return Arrays.asList(names);
    }

    /** The last name; empty for the root. */
    public String name() {
        return name;
    }

    /** The folder above; the root is its own. */
    public EntryPath parent() {
        return parent;
    }

    /** The folder above that has so many names; this path if it has no more. */
    public EntryPath upTo(int names) {
        EntryPath above = this;
        while (above.depth > names) {
            above = above.parent;
        }
        return above;
    }

    public EntryPath child(String name) {
        return new EntryPath(this, name);
    }

    /** Whether this is {@code folder} or lies within it. */
    public boolean startsWith(EntryPath folder) {
        return upTo(folder.depth).equals(folder);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean equals(@Nullable Object other) {
        if (!(other instanceof EntryPath path) || path.hash != hash || path.depth != depth) {
            return false;
        }
        // There is only one root, so the two paths meet there at the latest.
        for (EntryPath own = this, theirs = path; own != theirs; own = own.parent, theirs = theirs.parent) {
            if (!own.name.equals(theirs.name)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return "/" + String.join("/", names());
    }

    /** An exception that names this path and a reason. */
    public FileSystemException refusal(String reason) {
        return new FileSystemException(toString(), null, reason);
    }

    /** Fails if the last name is one that no format can store, or if the path is too deep. */
    public void checkStorable() throws FileSystemException {
        if (name.isEmpty() || name.equals(".") || name.equals("..") || name.indexOf('/') >= 0 || name.indexOf(0) >= 0) {
            throw refusal("a name cannot be empty, '.' or '..', nor hold '/' or a zero character");
        }
        if (depth() > MAX_DEPTH) {
            throw refusal("folders can be nested at most " + MAX_DEPTH + " deep");
        }
    }

    /** Fails if a folder read from an image lies deeper than the limit. */
    public void checkDepth() throws DamageException {
        checkDepth(depth());
    }

    public static void checkDepth(int depth) throws DamageException {
        if (depth > MAX_DEPTH) {
            throw new DamageException("folders are nested more than " + MAX_DEPTH + " deep");
        }
    }

    public void checkDeletable() throws FileSystemException {
        if (isRoot()) {
            throw refusal("the root folder cannot be deleted");
        }
    }

    public void checkMovable(EntryPath to) throws FileSystemException {
        if (to.startsWith(this) && !to.equals(this)) {
            throw refusal("a folder cannot be moved into itself");
        }
    }
}
