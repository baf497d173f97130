package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/**
 * A tree in the middle of an edit. On a bridge, the ISO 9660 side asks the UDF side through this, to keep in step with
 * it.
 */
public interface EditedTree {
    Optional<Entry> find(EntryPath path) throws IOException;

    List<String> namesIn(EntryPath folder) throws IOException;

    /** Where a file's bytes lie in the image. */
    List<ByteRange> dataRanges(EntryPath file) throws IOException;
}
