package org.pitland.volume.entry;

import org.pitland.io.Content;

/**
 * A file that the volume's tree no longer reaches.
 *
 * @param path as far as it is known; a name that is not stands as {@code #} and a block's number
 * @param origin in words, such as "deleted"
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
