package org.pitland.iso9660.edit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.layout.Bytes;

/** An entry of a directory that is being edited. */
final class EditableEntry {
    /** The entry's records, which an edit changes in place. */
    final IsoEntry stored;

    /**
     * The continuation areas that have no sector yet, each with the CE entries that must point to it once it has one.
     */
    final Map<Bytes, List<Bytes>> newAreas;

    /** The entry's name in the leading tree once it is {@link #matched}, and until then its own name. */
    String name;

    boolean matched;

    /** The directory that the entry leads to; null for a file or a link. */
    @Nullable
    EditableDirectory directory;

    EditableEntry(IsoEntry stored, Map<Bytes, List<Bytes>> newAreas) {
        this.stored = stored;
        this.newAreas = newAreas;
        name = stored.name();
    }

    /** The offset of the entry's data in the image, or -1 if it has none. */
    long dataStart() {
        List<ByteRange> ranges = directory == null ? stored.ranges() : List.of();
        return ranges.isEmpty() ? -1 : ranges.get(0).start();
    }
}
