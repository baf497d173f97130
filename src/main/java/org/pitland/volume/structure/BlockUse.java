package org.pitland.volume.structure;

/** What blocks are used for. */
public enum BlockUse {
    /** Descriptors of the volume as a whole. */
    VOLUME,
    /** Bitmaps and tables of free space. */
    SPACE,
    /** File entries and their continuations. */
    ENTRY,
    DIRECTORY,
    DATA,
    /** Set aside for other structures, which may lie within: a descriptor sequence, a metadata file. */
    RESERVED
}
