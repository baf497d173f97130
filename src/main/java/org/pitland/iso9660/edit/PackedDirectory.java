package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * The records of a directory that is not being worked on. An entry takes several times the memory of its record, so most files
 * are kept only as bytes. The other entries are <em>held</em>, and their records may still be changed in place.
 */
final class PackedDirectory {
    private final Hierarchy hierarchy;
    private final int length;

    /** Null once the bytes have been put {@link #aside}. */
    private @Nullable Bytes inMemory;

    private @Nullable Content aside;

    /** The entries that are held, by the offset of their first record. The first two are "." and "..". */
    private final Map<Integer, EditableEntry> held = new HashMap<>();

    private long firstDataStart = Long.MAX_VALUE;

    /** Whether the bytes are a copy of the held records, and not those records themselves. */
    private final boolean copied;

    /** {@code original} is the bytes in which the entries lie; null if they must be laid out. */
    PackedDirectory(Hierarchy hierarchy, List<EditableEntry> entries, @Nullable Bytes original) {
        this.hierarchy = hierarchy;
        copied = original == null;
        int[] offsets = new int[entries.size()];
        long descriptorsEnd = (hierarchy.descriptors().lastKey() + 1) * SECTOR;
        int end = 0;
        for (int i = 0; i < offsets.length; i++) {
            EditableEntry entry = entries.get(i);
            offsets[i] = original == null
                    ? fit(end, entry.stored.first())
                    : entry.stored.first().start() - original.start();
            for (Bytes record : entry.stored.records()) {
                end = fit(end, record) + record.length();
            }
            if (i < 2 || !entry.isPackable()) {
                held.put(offsets[i], entry);
            } else if (entry.dataStart() >= descriptorsEnd) {
                firstDataStart = Math.min(firstDataStart, entry.dataStart());
            }
        }
        Bytes bytes = original == null ? Bytes.zeroed((int) Extent.roundUp(end, SECTOR)) : original;
        inMemory = bytes;
        length = bytes.length();
        for (int i = 0; copied && i < offsets.length; i++) {
            copyIn(bytes, entries.get(i), offsets[i]);
        }
    }

    /** A record that would span two sectors starts in the second. */
    private static int fit(int offset, Bytes record) {
        return offset % SECTOR + record.length() > SECTOR ? (int) Extent.roundUp(offset, SECTOR) : offset;
    }

    private static void copyIn(Bytes bytes, EditableEntry entry, int offset) {
        int at = offset;
        for (Bytes record : entry.stored.records()) {
            at = fit(at, record);
            bytes.put(at, record);
            at += record.length();
        }
    }

    int length() {
        return length;
    }

    /** Moves the bytes out of memory, unless they are the ones that were read. */
    void putAside(OverlayDevice device) throws IOException {
        if (copied && inMemory != null) {
            aside = device.putAside(inMemory.array());
            inMemory = null;
        }
    }

    private Bytes bytes() {
        try {
            return inMemory != null ? inMemory : Bytes.read(Objects.requireNonNull(aside), 0, length);
        } catch (IOException temporaryFileFailed) {
            throw new UncheckedIOException(temporaryFileFailed);
        }
    }

    /** The bytes of the directory's sectors. */
    Bytes content() {
        Bytes bytes = bytes();
        if (copied) {
            held.forEach((offset, entry) -> copyIn(bytes, entry, offset));
        }
        return bytes;
    }

    /** Where the first data after the volume descriptors starts, among the files that are not held. */
    OptionalLong firstDataStart() {
        return firstDataStart == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(firstDataStart);
    }

    /** Where the data of the files starts that are not held. */
    LongStream dataStarts() {
        LongStream.Builder starts = LongStream.builder();
        forEach(entry -> {}, record -> {
            ByteRange data = hierarchy.rangeOf(record);
            if (data.length() > 0) {
                starts.add(data.start());
            }
        });
        return starts.build();
    }

    /** Goes through the entries in recorded order. */
    private void forEach(Consumer<EditableEntry> heldEntry, Consumer<Bytes> packedRecord) {
        Bytes bytes = bytes();
        for (int at = 0, toSkip = 0; at < length; ) {
            Bytes record = bytes.slice(at, DirectoryRecord.LENGTH.get(bytes.from(at)));
            EditableEntry entry = held.get(at);
            if (entry != null) {
                heldEntry.accept(entry);
                toSkip = entry.stored.records().size() - 1;
            } else if (record.length() > 0 && toSkip > 0) {
                toSkip--;
            } else if (record.length() > 0) {
                packedRecord.accept(record);
            }
            at += record.length() > 0 ? record.length() : SECTOR - at % SECTOR;
        }
    }

    /** All entries but "." and "..", in recorded order. */
    List<EditableEntry> entries() {
        List<EditableEntry> entries = new ArrayList<>();
        forEach(entries::add, record -> entries.add(fileOf(record)));
        return entries.subList(2, entries.size());
    }

    private EditableEntry fileOf(Bytes record) {
        List<Bytes> systemUse = hierarchy.hasRockRidge()
                ? SystemUse.entriesIn(hierarchy.rockRidgeIn(record)).stream()
                        .takeWhile(entry -> !SystemUse.is(SystemUse.ST, entry))
                        .toList()
                : List.of();
        return EditableEntry.of(new IsoEntry(hierarchy, -1, List.of(record), systemUse, Map.of()));
    }
}
