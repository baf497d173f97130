package org.pitland.iso9660.edit;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.layout.Bytes;

/** An item of a folder that is being edited. */
final class EditableEntry {
    final IsoEntry item;

    /** New continuation areas, each with the entries that must point to it once it has a place. */
    final Map<Bytes, List<Bytes>> newAreas;

    /** What the leading tree calls it, where that is known; else its own name. */
    String name;

    boolean matched;

    @Nullable
    EditableDirectory directory;

    EditableEntry(IsoEntry item, Map<Bytes, List<Bytes>> unplaced) {
        this.item = item;
        this.newAreas = unplaced;
        name = item.name();
    }

    /** Its first byte in the image, or -1 if it has no data. */
    long dataStart() {
        List<ByteRange> ranges = directory == null ? item.ranges() : List.of();
        return ranges.isEmpty() ? -1 : ranges.get(0).start();
    }
}
