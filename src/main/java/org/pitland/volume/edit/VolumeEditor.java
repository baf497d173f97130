package org.pitland.volume.edit;

import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.pitland.io.Content;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/**
 * One edit of a volume. Paths are taken literally, with no link followed. After any failure the device is in no
 * defined state, and the caller drops what was written. A default refuses what a format does not have.
 */
public interface VolumeEditor {
    /** The entry at a path, as this edit has left it so far. */
    Optional<Entry> find(EntryPath path) throws IOException;

    /** Fails, naming the path and the limit, if the format cannot store its last name. */
    void checkName(EntryPath path) throws IOException;

    /** The name that a file is added under, for a format in which some files say what theirs is. */
    default String nameFor(String name, Content content) throws IOException {
        return name;
    }

    /** Without them, each name of a linked file becomes a copy. */
    default boolean hasHardLinks() {
        return true;
    }

    SizeEstimator sizeEstimator();

    /** The bytes that are still free. */
    long freeBytes() throws IOException;

    /** Says whether the image may grow to make room. Call it first. Unless told, only a mastered image does. */
    default void setGrowth(boolean allowed) throws IOException {
        if (allowed) {
            throw new IOException("this volume cannot grow");
        }
    }

    void createFolder(EntryPath path, Attributes attributes) throws IOException;

    /** For a format whose folders cannot grow, {@code need} gives the bytes that this one and all within it take. */
    default void createFolder(EntryPath path, Attributes attributes, ToLongFunction<SizeEstimator> need)
            throws IOException {
        createFolder(path, attributes);
    }

    /** Tells of all the files that a new folder is about to get, since where one must lie may depend on the others. */
    default void prepareFolder(EntryPath path, Map<String, Content> files) throws IOException {}

    void createFile(EntryPath path, Content content, Attributes attributes) throws IOException;

    void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException;

    void createHardLink(EntryPath path, EntryPath existing) throws IOException;

    /** Moves or renames. Nothing may be at {@code to}. */
    void move(EntryPath from, EntryPath to) throws IOException;

    /** Removes an entry and everything within it. */
    void delete(EntryPath path) throws IOException;

    void setAttributes(EntryPath path, Attributes attributes) throws IOException;

    /** Changes names of the volume, by the keys of {@link Volume#labelFields}; an unfit value is an {@link OptionException}. */
    void changeLabels(Map<String, String> changes) throws IOException;

    default void protect(Protection protection) throws IOException {
        throw new IOException("this format has no write protection");
    }

    /** Ends a write-once disc, so that any drive reads it and nothing more can be added. */
    default void closeDisc() throws IOException {
        throw new IOException("only a write-once volume is closed: one with a virtual allocation table, or WORM");
    }

    default BootEditor boot() throws IOException {
        throw new IOException("boot entries need ISO 9660, which this image lacks; convert it to a bridge image first");
    }

    /** Gives the image a size that its data fits where it lies. {@code moved} says that data has just been moved. */
    default void resize(long size, boolean moved) throws IOException {
        throw new IOException("this volume cannot be resized");
    }

    /** Writes out what is still held in memory, leaving a consistent volume. Further calls do nothing. */
    void finish() throws IOException;

    /** Whether the finished edit has freed the end of a mastered image, which is then cut to fit. */
    default boolean leavesSlack() {
        return false;
    }

    /** Removes from the root what still tells of deleted entries. */
    default void forgetDeleted() throws IOException {}
}
