package org.pitland.cbm.read;

import java.io.IOException;
import java.util.Optional;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.io.ByteRange;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Something that a folder lists: an entry of a directory, or an entry of a CMD partition table. */
public abstract sealed class CbmEntry permits DosFile, CmdPartition {
    final long offset;
    final Bytes bytes;
    final String rawName;

    /** Both kinds of entry have the same size, and store their name at the same offset. */
    CbmEntry(Sectors sectors, long offset) throws IOException {
        this.offset = offset;
        bytes = sectors.entryAt(offset);
        rawName = DosEntry.NAME.get(bytes);
    }

    /** A view of the stored entry, which an edit changes in place. */
    public Bytes bytes() {
        return bytes;
    }

    public String rawName() {
        return rawName;
    }

    /** Where the stored entry lies in the image. */
    public ByteRange place() {
        return new ByteRange(offset, bytes.length());
    }

    public abstract EntryPath path();

    /** The directory that the entry leads to; empty unless the entry is a folder that can be read. */
    public abstract Optional<DosDirectory> directory() throws IOException;

    public abstract Entry entry() throws IOException;
}
