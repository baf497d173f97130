package org.pitland.cbm.read;

import java.io.IOException;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Something that a folder lists: an entry of a directory, or an entry of a CMD partition table. */
public sealed interface CbmEntry permits DosFile, CmdPartition {
    EntryPath path();

    /** Where the stored entry lies in the image. */
    ByteRange place();

    /** The directory that the entry leads to; empty unless the entry is a folder that can be read. */
    Optional<DosDirectory> directory() throws IOException;

    Entry entry() throws IOException;
}
