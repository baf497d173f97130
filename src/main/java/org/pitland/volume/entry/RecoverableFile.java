package org.pitland.volume.entry;

import org.pitland.io.Content;

/**
 * A file that the volume's tree no longer reaches.
 *
 * @param path as far as it is known; an unknown name is shown as {@code #} and a block's number
 * @param origin how it was found, in words such as "deleted"
 * @param target where a symbolic link leads
 * @param whole false if some of its blocks are missing or have been used again
 */
public record RecoverableFile(
        EntryPath path,
        String origin,
        EntryKind kind,
        Attributes attributes,
        Content content,
        String target,
        boolean whole) {}
