package org.pitland.iso9660.edit;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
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

    /** The file identifier with its version, which never changes. */
    final String identifier;

    final boolean isFolder;
    private final String ownName;

    /** The directory that the entry leads to; null for a file, a link, and a directory that has not been read. */
    @Nullable
    EditableDirectory directory;

    EditableEntry(IsoEntry stored, Map<Bytes, List<Bytes>> areas) {
        this.stored = stored;
        this.areas = areas;
        identifier = stored.identifier();
        ownName = stored.hierarchy().hasRockRidge() ? stored.name() : IsoEntry.withoutVersion(identifier);
        name = ownName;
        isFolder = stored.isFolder();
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
        for (int i = 0; i < stored.records().size() && !isFolder; i++) {
            ByteRange range = stored.hierarchy().rangeOf(stored.records().get(i));
            if (range.length() > 0) {
                return range.start();
            }
        }
        return -1;
    }

    boolean isUnread() {
        return isFolder && directory == null;
    }

    /** Whether this is a file whose one record says all that is known of it, and needs no change when directories move. */
    boolean isPackable() {
        Bytes record = stored.first();
        List<Bytes> systemUse = stored.systemUse();
        // A name that was taken from Joliet comes last, and lies outside the record.
        boolean selfContained = areas.isEmpty()
                && (systemUse.isEmpty() || systemUse.get(systemUse.size() - 1).array() == record.array());
        return !isFolder
                && selfContained
                && stored.records().size() == 1
                && name.equals(ownName)
                && (DirectoryRecord.SIZE.get(record) > 0 || DirectoryRecord.LOCATION.get(record) == 0);
    }
}
