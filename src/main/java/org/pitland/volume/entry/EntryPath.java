package org.pitland.volume.entry;

import java.nio.file.FileSystemException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.io.DamageException;

/** The names that lead from a volume's root to an entry. A name read from an image may hold any character. */
public record EntryPath(List<String> names) {
    /** Folders nest no deeper than this, in what is read or written. */
    public static final int MAX_DEPTH = 1024;

    public static final EntryPath ROOT = new EntryPath(List.of());

    public EntryPath {
        names = List.copyOf(names);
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
        return new EntryPath(names);
    }

    public boolean isRoot() {
        return names.isEmpty();
    }

    public int depth() {
        return names.size();
    }

    /** The last name; empty for the root. */
    public String name() {
        return isRoot() ? "" : names.get(names.size() - 1);
    }

    /** The folder above; the root is its own. */
    public EntryPath parent() {
        return isRoot() ? this : new EntryPath(names.subList(0, names.size() - 1));
    }

    public EntryPath child(String name) {
        String[] longer = names.toArray(new String[names.size() + 1]);
        longer[names.size()] = name;
        return new EntryPath(List.of(longer));
    }

    /** Whether this is {@code folder} or lies within it. */
    public boolean startsWith(EntryPath folder) {
        return depth() >= folder.depth() && names.subList(0, folder.depth()).equals(folder.names);
    }

    @Override
    public String toString() {
        return "/" + String.join("/", names);
    }

    /** An exception that names this path and a reason. */
    public FileSystemException refusal(String reason) {
        return new FileSystemException(toString(), null, reason);
    }

    /** Fails if the last name is one that no format can store, or if the path is too deep. */
    public void checkStorable() throws FileSystemException {
        String name = name();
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
