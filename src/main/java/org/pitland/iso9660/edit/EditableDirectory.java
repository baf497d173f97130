package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.iso9660.descriptor.DirectoryRecord;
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
 * place, until an entry is added or removed. While it is not worked on it is {@linkplain #pack packed}, and it unpacks itself
 * when it is.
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
    private @Nullable PackedDirectory packed;

    /** All entries but "." and "..", or while the directory is packed those that are held. */
    private Set<EditableEntry> entries = new LinkedHashSet<>();

    private Map<String, EditableEntry> byName = new HashMap<>();
    private Set<String> identifiers = new HashSet<>();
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

    /** All entries but "." and "..". They are for reading: to change one, call {@link #unpack} first. */
    Collection<EditableEntry> entries() {
        return packed == null ? entries : packed.entries();
    }

    /** At least the entries that are not {@linkplain EditableEntry#isPackable packable}, which are all that point at other structures. */
    Collection<EditableEntry> held() {
        return entries;
    }

    /** Where the data of the files starts that {@link #held} leaves out. */
    LongStream packedDataStarts() {
        return packed == null ? LongStream.empty() : packed.dataStarts();
    }

    PackedDirectory pack() {
        if (packed == null) {
            packed = new PackedDirectory(
                    hierarchy, withDotEntries(changed ? sorted(entries) : entries), changed ? null : originalBytes);
            refill(entries.stream().filter(entry -> !entry.isPackable()).toList());
        }
        return packed;
    }

    void unpack() {
        if (packed != null) {
            refill(packed.entries());
            packed = null;
        }
    }

    private void refill(List<EditableEntry> kept) {
        entries = new LinkedHashSet<>();
        byName = new HashMap<>();
        identifiers = new HashSet<>();
        kept.forEach(this::enter);
    }

    private void enter(EditableEntry entry) {
        entries.add(entry);
        identifiers.add(IsoEntry.withoutVersion(entry.identifier));
        if (entry.matched) {
            byName.put(entry.name, entry);
        } else if (entry.stored.isVisible()) {
            byName.putIfAbsent(entry.name, entry);
        }
    }

    Stream<EditableEntry> subdirectories() {
        return entries.stream().filter(entry -> entry.isFolder);
    }

    /** The records of the directories that really lie in this one, in recorded order. */
    List<EditableEntry> childrenInOrder() {
        Stream<EditableEntry> children = entries.stream().filter(entry -> entry.stored.has(DirectoryRecord.DIRECTORY));
        return changed ? sorted(children.toList()) : children.toList();
    }

    Optional<EditableEntry> named(String name) {
        EditableEntry held = byName.get(name);
        if (held == null || !held.isFolder) {
            unpack();
        }
        return Optional.ofNullable(byName.get(name));
    }

    void add(EditableEntry entry) {
        unpack();
        enter(entry);
        changed = true;
    }

    void remove(EditableEntry entry) {
        unpack();
        entries.remove(entry);
        identifiers.remove(IsoEntry.withoutVersion(entry.identifier));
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
        unpack();
        String plain = IsoNames.identifier(hierarchy, name, folder, 1);
        String identifier = plain;
        while (identifiers.contains(IsoEntry.withoutVersion(identifier))) {
            int attempt = nextAttempt.merge(plain, 2, (last, first) -> last + 1);
            identifier = IsoNames.identifier(hierarchy, name, folder, attempt);
        }
        return IsoNames.encode(hierarchy, identifier);
    }

    /** Entries in the order in which they are recorded (ECMA-119 9.3). */
    private List<EditableEntry> sorted(Collection<EditableEntry> unsorted) {
        record Keyed(String key, EditableEntry entry) {}
        List<Keyed> keyed = new ArrayList<>(unsorted.size());
        unsorted.forEach(entry -> keyed.add(new Keyed(IsoNames.sortKey(hierarchy, entry.identifier), entry)));
        keyed.sort((one, other) -> one.key.compareTo(other.key));
        return keyed.stream().map(Keyed::entry).toList();
    }

    List<EditableEntry> withDotEntries(Collection<EditableEntry> others) {
        List<EditableEntry> all = new ArrayList<>(List.of(selfEntry, parentEntry));
        all.addAll(others);
        return all;
    }

    /** The bytes of the directory's sectors. */
    Bytes content() {
        return pack().content();
    }

    long length() {
        return pack().length();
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
