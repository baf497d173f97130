package org.pitland.cbm.read;

import java.io.IOException;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** What a folder lists: an entry of a directory, or of a partition table. */
public sealed interface CbmEntry permits DosFile, CmdPartition {
    EntryPath path();

    /** Where its entry is in the image. */
    ByteRange place();

    /** What it holds, if it is a folder that can be read. */
    Optional<DosDirectory> directory() throws IOException;

    Entry entry() throws IOException;
}
