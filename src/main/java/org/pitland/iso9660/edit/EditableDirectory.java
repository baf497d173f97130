package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoDirectory;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/**
 * A directory of one hierarchy, held in memory during an edit. Its bytes stay as they were read, apart from changes in
 * place, until an entry is added or removed.
 */
final class EditableDirectory {
    final Hierarchy hierarchy;
    final EditableEntry selfEntry;
    EditableEntry parentEntry;

    /** The directory that really holds this one; null for the root. */
    @Nullable
    EditableDirectory parent;

    /** If Rock Ridge has relocated this directory, the directory in which users see it. */
    @Nullable
    EditableDirectory shownIn;

    /** Where the directory lies. It is empty until a new directory gets its sectors. */
    ByteRange extent;

    /** The sectors that held the directory and its continuation areas before the edit. */
    final List<ByteRange> oldSectors;

    /** The byte at which the directory will probably end. What it gets during the edit is best put after that. */
    long expectedEnd;

    /** Whether entries were added or removed, so that the records must be sorted and laid out again. */
    boolean changed;

    private final Bytes originalBytes;
    private final Set<EditableEntry> entries = new LinkedHashSet<>();
    private final Map<String, EditableEntry> byName = new HashMap<>();
    private final Set<String> identifiers = new HashSet<>();
    private final Map<String, Integer> nextAttempt = new HashMap<>();

    EditableDirectory(Hierarchy hierarchy, IsoDirectory directory) {
        this.hierarchy = hierarchy;
        originalBytes = directory.bytes();
        extent = directory.range();
        selfEntry = EditableEntry.of(directory.entries().get(0));
        parentEntry = EditableEntry.of(directory.entries().get(1));
        directory.entries().stream().skip(2).forEach(entry -> add(EditableEntry.of(entry)));
        changed = false;
        oldSectors = ByteRange.union(Stream.concat(
                        Stream.of(extent), withDotEntries(entries).stream().flatMap(EditableEntry::areaSectors))
                .toList());
        expectedEnd = extent.end();
    }

    /** A new, empty directory. {@code rootEntries} is empty except for the root of a Rock Ridge hierarchy. */
    EditableDirectory(Hierarchy hierarchy, Attributes attributes, List<Bytes> rootEntries) {
        this.hierarchy = hierarchy;
        originalBytes = Bytes.zeroed(0);
        extent = new ByteRange(0, 0);
        oldSectors = List.of();
        changed = true;
        List<Bytes> posix = hierarchy.hasRockRidge() ? RockRidge.blankAttributes(EntryKind.FOLDER) : List.of();
        List<Bytes> selfEntries = new ArrayList<>(rootEntries);
        // In the root, the SP entry must stay first.
        selfEntries.addAll(Math.min(1, selfEntries.size()), posix);
        selfEntry = RecordBuilder.create(hierarchy, Bytes.of(new byte[] {0}), EntryKind.FOLDER, List.of(), selfEntries);
        parentEntry = RecordBuilder.create(hierarchy, Bytes.of(new byte[] {1}), EntryKind.FOLDER, List.of(), posix);
        RecordBuilder.setAttributes(selfEntry.stored, attributes);
        RecordBuilder.setAttributes(parentEntry.stored, attributes);
    }

    Collection<EditableEntry> entries() {
        return entries;
    }

    Stream<EditableEntry> subdirectories() {
        return entries.stream().filter(entry -> entry.directory != null);
    }

    Optional<EditableEntry> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    void add(EditableEntry entry) {
        entries.add(entry);
        identifiers.add(IsoEntry.withoutVersion(entry.stored.identifier()));
        if (entry.stored.isVisible()) {
            byName.putIfAbsent(entry.name, entry);
        }
        changed = true;
    }

    void remove(EditableEntry entry) {
        entries.remove(entry);
        identifiers.remove(IsoEntry.withoutVersion(entry.stored.identifier()));
        byName.remove(entry.name, entry);
        changed = true;
    }

    /** Points a file at other data. The entry is replaced by a copy if it then needs more or fewer records. */
    void setData(EditableEntry entry, List<ByteRange> data) {
        RecordBuilder.withData(entry.stored, data).ifPresent(copy -> {
            remove(entry);
            add(copy);
            match(copy, entry.name);
        });
    }

    /** Notes an entry's name in the leading tree, by which the entry is found from now on. */
    void match(EditableEntry entry, String name) {
        byName.remove(entry.name, entry);
        entry.name = name;
        entry.matched = true;
        byName.put(name, entry);
    }

    /** A file identifier for a name, numbered if that is needed to set it apart from those of the other entries. */
    Bytes freeIdentifier(String name, boolean folder) {
        String plain = IsoNames.identifier(hierarchy, name, folder, 1);
        String identifier = plain;
        while (identifiers.contains(IsoEntry.withoutVersion(identifier))) {
            int attempt = nextAttempt.merge(plain, 2, (last, first) -> last + 1);
            identifier = IsoNames.identifier(hierarchy, name, folder, attempt);
        }
        return IsoNames.encode(hierarchy, identifier);
    }

    /** The entries in the order in which they are recorded (ECMA-119 9.3). */
    List<EditableEntry> sorted() {
        Map<EditableEntry, String> keys = new HashMap<>();
        entries.forEach(entry -> keys.put(entry, IsoNames.sortKey(hierarchy, entry.stored.identifier())));
        return entries.stream()
                .sorted(Comparator.comparing(entry -> requireNonNull(keys.get(entry))))
                .toList();
    }

    List<EditableEntry> withDotEntries(Collection<EditableEntry> others) {
        return Stream.concat(Stream.of(selfEntry, parentEntry), others.stream()).toList();
    }

    /** The bytes of the directory's sectors. A record that would span two sectors starts in the second. */
    Bytes content() {
        if (!changed) {
            return originalBytes;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (EditableEntry entry : withDotEntries(sorted())) {
            for (Bytes record : entry.stored.records()) {
                int room = SECTOR - out.size() % SECTOR;
                out.writeBytes(new byte[record.length() > room ? room : 0]);
                out.write(record.array(), record.start(), record.length());
            }
        }
        return Bytes.of(Arrays.copyOf(out.toByteArray(), (int) Extent.roundUp(out.size(), SECTOR)));
    }

    /** The entries whose continuation areas libarchive reads. Of the "." and ".." records, it reads only the root's ".". */
    List<EditableEntry> entriesRead() {
        return Stream.concat(parent == null ? Stream.of(selfEntry) : Stream.empty(), entries.stream())
                .toList();
    }

    /**
     * The offset of each continuation area, if they are packed into sectors of their own. Those that libarchive does not read
     * come last, since it stops at a sector from which it wants nothing.
     */
    Map<Bytes, Long> packedAreas() {
        Set<EditableEntry> ordered = new LinkedHashSet<>(entriesRead());
        ordered.addAll(List.of(selfEntry, parentEntry));
        Map<Bytes, Long> offsets = new LinkedHashMap<>();
        long at = 0;
        for (EditableEntry entry : ordered) {
            for (Bytes area : entry.areas.keySet()) {
                at = at % SECTOR + area.length() > SECTOR ? Extent.roundUp(at, SECTOR) : at;
                offsets.put(area, at);
                at += area.length();
            }
        }
        return offsets;
    }

    /** The bytes of the whole sectors that the packed continuation areas take. */
    long packedAreasLength() {
        return Extent.roundUp(
                packedAreas().entrySet().stream()
                        .mapToLong(area -> area.getValue() + area.getKey().length())
                        .max()
                        .orElse(0),
                SECTOR);
    }

    /** Whether this directory is relocated, or lies within one that is. */
    boolean isWithinRelocated() {
        return shownIn != null || (parent != null && parent.isWithinRelocated());
    }
}
