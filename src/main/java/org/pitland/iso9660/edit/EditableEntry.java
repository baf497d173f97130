package org.pitland.iso9660.edit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;

/** An entry of a directory that is being edited. */
final class EditableEntry {
    /** The entry's records, which an edit changes in place. */
    final IsoEntry stored;

    /** The entry's continuation areas in their order, each with the CE entries that point to it. */
    final Map<Bytes, List<Bytes>> areas;

    /** The entry's name in the leading tree once it is {@link #matched}, and until then its own name. */
    String name;

    boolean matched;

    /** The directory that the entry leads to; null for a file or a link. */
    @Nullable
    EditableDirectory directory;

    EditableEntry(IsoEntry stored, Map<Bytes, List<Bytes>> areas) {
        this.stored = stored;
        this.areas = areas;
        name = stored.name();
    }

    /** An entry as it was read. */
    static EditableEntry of(IsoEntry stored) {
        if (stored.areas().isEmpty()) {
            return new EditableEntry(stored, Map.of());
        }
        Map<Bytes, List<Bytes>> areas = new LinkedHashMap<>();
        List<Bytes> holders =
                stored.records().stream().map(stored.hierarchy()::rockRidgeIn).toList();
        for (Bytes area : stored.areas().values()) {
            areas.put(
                    area,
                    holders.stream()
                            .flatMap(holder -> SystemUse.entriesIn(holder).stream())
                            .filter(entry -> SystemUse.layoutOf(entry) == SystemUse.CE)
                            .toList());
            holders = List.of(area);
        }
        return new EditableEntry(stored, areas);
    }

    /** Whether the entry has continuation areas that have no place yet. */
    boolean hasNewAreas() {
        return areas.size() > stored.areas().size();
    }

    /** The sectors in which the entry's continuation areas were read. */
    Stream<ByteRange> areaSectors() {
        return stored.areas().keySet().stream().map(IsoImage::padded);
    }

    /** The offset of the entry's data in the image, or -1 if it has none. */
    long dataStart() {
        List<ByteRange> ranges = directory == null ? stored.ranges() : List.of();
        return ranges.isEmpty() ? -1 : ranges.get(0).start();
    }
}
