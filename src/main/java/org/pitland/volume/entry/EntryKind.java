package org.pitland.volume.entry;

/** What an entry is. */
public enum EntryKind {
    FOLDER,
    FILE,
    SYMBOLIC_LINK,
    /** A device, pipe or socket. */
    SPECIAL,
    /** A name whose entry cannot be read. */
    DAMAGED
}
