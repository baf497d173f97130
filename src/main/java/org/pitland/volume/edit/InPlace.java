package org.pitland.volume.edit;

import java.nio.file.FileSystemException;
import org.pitland.io.Content;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** The refusals of {@link VolumeEditor#replaceInPlace}, in the same words for every format. */
public final class InPlace {
    private InPlace() {}

    public static FileSystemException refusal(EntryPath path, String reason) {
        return path.refusal("it cannot be replaced in place: " + reason);
    }

    public static FileSystemException shared(EntryPath path) {
        return refusal(path, "another name shares its data, and would change too");
    }

    public static void checkIsFile(Entry entry) throws FileSystemException {
        if (entry.kind() != EntryKind.FILE) {
            throw refusal(entry.path(), "it is not a file");
        }
    }

    /** Fails if content is longer than the bytes that a file's blocks hold. */
    public static void checkFits(EntryPath path, Content content, long capacity) throws FileSystemException {
        if (content.size() > capacity) {
            throw refusal(
                    path,
                    "the new file does not fit; it has " + content.size() + " bytes, and there is room for "
                            + capacity);
        }
    }
}
