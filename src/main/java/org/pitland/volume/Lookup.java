package org.pitland.volume;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.text.Normalizer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.pitland.io.UnreadableException;
import org.pitland.text.Text;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Finds entries as a file system does, following symbolic links. An absolute link starts at the volume's root. */
public final class Lookup {
    private static final int MAX_LINKS = 40;

    private Lookup() {}

    /** The entry at a path; a link as its last name is not followed. */
    public static Entry entry(Volume volume, EntryPath path) throws IOException {
        return resolve(volume, path, false);
    }

    /** The entry that a path finally leads to. */
    public static Entry target(Volume volume, EntryPath path) throws IOException {
        return resolve(volume, path, true);
    }

    public static Entry folder(Volume volume, EntryPath path) throws IOException {
        Entry entry = target(volume, path);
        if (!entry.isFolder()) {
            throw new NotDirectoryException(path.toString());
        }
        return entry;
    }

    /** Where a path lies once the links among its folders are followed. Its last name need not exist. */
    public static EntryPath place(Volume volume, EntryPath path) throws IOException {
        return path.isRoot() ? path : folder(volume, path.parent()).path().child(path.name());
    }

    private static Entry resolve(Volume volume, EntryPath path, boolean followLast) throws IOException {
        Deque<String> rest = new ArrayDeque<>(path.names());
        Entry at = volume.root();
        int links = 0;
        String followed = "";
        while (!rest.isEmpty()) {
            String name = rest.removeFirst();
            if (at.kind() == EntryKind.DAMAGED) {
                volume.list(at);
            }
            if (!at.isFolder()) {
                throw new NotDirectoryException(at.path().toString());
            }
            Optional<Entry> child = name.equals("..") ? volume.find(at.path().parent()) : volume.child(at, name);
            if (child.isEmpty()) {
                throw links == 0
                        ? missingWithHint(volume, path)
                        : new NoSuchFileException(
                                path.toString(), null, missing(path).getReason() + "; " + followed);
            }
            Entry next = child.get();
            if (next.kind() != EntryKind.SYMBOLIC_LINK || (rest.isEmpty() && !followLast)) {
                at = next;
            } else if (++links > MAX_LINKS) {
                throw path.refusal("its symbolic links form a loop");
            } else {
                String target = volume.linkTarget(next);
                followed = next.path() + " is a link to " + target;
                List<String> names = Arrays.asList(target.split("/", -1));
                Collections.reverse(names);
                names.stream()
                        .filter(part -> !part.isEmpty() && !part.equals("."))
                        .forEach(rest::addFirst);
                at = target.startsWith("/") ? volume.root() : at;
            }
        }
        return at;
    }

    /** Suggests the path that differs only by case, normal form or backslashes, if the volume has one. */
    private static NoSuchFileException missingWithHint(Volume volume, EntryPath path) throws IOException {
        Entry at = volume.root();
        try {
            for (String name : path.toString().split("[/\\\\]", -1)) {
                if (!name.isEmpty()) {
                    Optional<Entry> similar = at.isFolder() ? similarChild(volume, at, name) : Optional.empty();
                    if (similar.isEmpty()) {
                        return missing(path);
                    }
                    at = similar.get();
                }
            }
        } catch (UnreadableException noHint) {
            return missing(path);
        }
        boolean looksAlike = Normalizer.normalize(at.path().toString(), Normalizer.Form.NFC)
                .equals(Normalizer.normalize(path.toString(), Normalizer.Form.NFC));
        return new NoSuchFileException(
                path.toString(),
                null,
                missing(path).getReason() + "; did you mean " + at.path()
                        + (looksAlike ? ", whose accents are stored in another Unicode form?" : "?"));
    }

    private static Optional<Entry> similarChild(Volume volume, Entry folder, String name) throws IOException {
        Optional<Entry> exact = volume.child(folder, name);
        String folded = Text.folded(name);
        return exact.isPresent()
                ? exact
                : volume.list(folder).stream()
                        .filter(entry -> Text.folded(entry.name()).equals(folded))
                        .findFirst();
    }

    public static NoSuchFileException missing(EntryPath path) {
        return new NoSuchFileException(path.toString(), null, "no such file or folder in the image");
    }

    public static FileAlreadyExistsException taken(EntryPath path) {
        return new FileAlreadyExistsException(path.toString(), null, "already exists in the image");
    }

    public static FileSystemException linkedFolder(EntryPath folder) {
        return folder.refusal("a folder cannot have a hard link; use a symbolic one");
    }
}
