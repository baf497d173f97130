package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.Content;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/**
 * One edit of a volume. Paths are taken literally, with no link followed. After any failure the device is in no defined
 * state, and the caller drops what was written.
 */
public interface VolumeEditor {
    /** The entry at a path, as this edit has left it so far. */
    Optional<Entry> find(EntryPath path) throws IOException;

    /** The names in a folder, as this edit has left it so far; none in a format whose names have no case. */
    List<String> namesIn(EntryPath folder) throws IOException;

    /** The limits, as this edit has left them so far. */
    Limits limits();

    void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException;

    default void createFolder(EntryPath path, Attributes attributes) throws IOException {
        createFolder(path, attributes, FolderContents.UNKNOWN);
    }

    void createFile(EntryPath path, Content content, Attributes attributes) throws IOException;

    /**
     * Gives a file other content in the blocks that it has, so that it starts at the same sector. Blocks that a shorter
     * content leaves over are freed. It fails if the content does not fit, or if another name shares the data.
     */
    void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException;

    /**
     * Gives a file other content but keeps its entry, with its named streams, extended attributes and time of creation.
     *
     * @param names all the names that the file has
     * @return false, having done nothing, if the file is better deleted and made again
     */
    default boolean rewrite(List<EntryPath> names, Content content) throws IOException {
        return false;
    }

    void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException;

    void createHardLink(EntryPath path, EntryPath existing) throws IOException;

    /** Moves or renames. Nothing may be at {@code to}. */
    void move(EntryPath from, EntryPath to) throws IOException;

    /** Removes an entry and everything within it. */
    void delete(EntryPath path) throws IOException;

    /** Removes the records of deleted entries that the root still holds. */
    void forgetDeleted() throws IOException;

    void setAttributes(EntryPath path, Attributes attributes) throws IOException;

    /** Changes the volume's names, by the keys of its label fields. An unfit value is an {@link OptionException}. */
    void changeLabels(Map<String, String> changes) throws IOException;

    SizeEditor size();

    ProtectionEditor protection();

    /** Empty if the image has no ISO 9660 volume, without which it cannot have boot entries. */
    Optional<BootSpace> bootSpace() throws IOException;

    /** Writes out what is still held in memory, leaving a consistent volume. Further calls do nothing. */
    void finish() throws IOException;
}
