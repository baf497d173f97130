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

/** A directory of one tree, held in memory during an edit. */
final class EditableDirectory {
    final Hierarchy hierarchy;
    final EditableEntry selfEntry;
    final EditableEntry parentEntry;

    /** Null for the root. */
    @Nullable
    EditableDirectory parent;

    /** The folder that shows it, where Rock Ridge has relocated it. */
    @Nullable
    EditableDirectory shownIn;

    /** Empty until a new folder gets its sectors. */
    ByteRange extent;

    /** Whether its records must be laid out again. */
    boolean changed;

    private final Bytes stored;
    private final Set<EditableEntry> entries = new LinkedHashSet<>();
    private final Map<String, EditableEntry> byName = new HashMap<>();
    private final Set<String> identifiers = new HashSet<>();
    private final Map<String, Integer> nextAttempt = new HashMap<>();

    EditableDirectory(Hierarchy hierarchy, IsoDirectory directory) {
        this.hierarchy = hierarchy;
        stored = directory.bytes();
        extent = directory.range();
        selfEntry = new EditableEntry(directory.items().get(0), Map.of());
        parentEntry = new EditableEntry(directory.items().get(1), Map.of());
        directory.items().stream().skip(2).forEach(item -> add(new EditableEntry(item, Map.of())));
        changed = false;
    }

    /** A new folder. {@code announcement} is for the root of a Rock Ridge tree. */
    EditableDirectory(Hierarchy hierarchy, Attributes attributes, List<Bytes> announcement) {
        this.hierarchy = hierarchy;
        stored = Bytes.zeroed(0);
        extent = new ByteRange(0, 0);
        changed = true;
        List<Bytes> entries = hierarchy.hasRockRidge() ? RockRidge.blankAttributes(EntryKind.FOLDER) : List.of();
        List<Bytes> own = new ArrayList<>(announcement);
        own.addAll(Math.min(1, own.size()), entries);
        selfEntry = RecordBuilder.create(hierarchy, Bytes.of(new byte[] {0}), EntryKind.FOLDER, List.of(), own);
        parentEntry = RecordBuilder.create(hierarchy, Bytes.of(new byte[] {1}), EntryKind.FOLDER, List.of(), entries);
        RecordBuilder.setAttributes(selfEntry.item, attributes);
        RecordBuilder.setAttributes(parentEntry.item, attributes);
    }

    Collection<EditableEntry> entries() {
        return entries;
    }

    Optional<EditableEntry> named(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    void add(EditableEntry member) {
        entries.add(member);
        identifiers.add(IsoEntry.withoutVersion(member.item.identifier()));
        if (member.item.isVisible()) {
            byName.putIfAbsent(member.name, member);
        }
        changed = true;
    }

    void remove(EditableEntry member) {
        entries.remove(member);
        identifiers.remove(IsoEntry.withoutVersion(member.item.identifier()));
        byName.remove(member.name, member);
        changed = true;
    }

    /** Notes what the leading tree calls a member. */
    void match(EditableEntry member, String name) {
        byName.remove(member.name, member);
        member.name = name;
        member.matched = true;
        byName.put(name, member);
    }

    /** An identifier for a name that no other member has. */
    Bytes freeIdentifier(String name, boolean folder) {
        String plain = IsoNames.identifier(hierarchy, name, folder, 1);
        String identifier = plain;
        while (identifiers.contains(IsoEntry.withoutVersion(identifier))) {
            identifier = IsoNames.identifier(
                    hierarchy, name, folder, nextAttempt.merge(plain, 2, (last, first) -> last + 1));
        }
        return IsoNames.encode(hierarchy, identifier);
    }

    /** The members in the order that they are recorded in. */
    List<EditableEntry> sorted() {
        Map<EditableEntry, String> keys = new HashMap<>();
        entries.forEach(member -> keys.put(member, IsoNames.sortKey(hierarchy, member.item.identifier())));
        return entries.stream()
                .sorted(Comparator.comparing(member -> requireNonNull(keys.get(member))))
                .toList();
    }

    List<EditableEntry> withOwnRecords(Collection<EditableEntry> others) {
        return Stream.concat(Stream.of(selfEntry, parentEntry), others.stream()).toList();
    }

    /** Its sectors' bytes. No record spans two sectors. */
    Bytes content() {
        if (!changed) {
            return stored;
        }
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (EditableEntry member : withOwnRecords(sorted())) {
            for (Bytes record : member.item.records()) {
                int room = SECTOR - out.size() % SECTOR;
                out.writeBytes(new byte[record.length() > room ? room : 0]);
                out.write(record.array(), record.start(), record.length());
            }
        }
        return Bytes.of(Arrays.copyOf(out.toByteArray(), (int) Extent.roundUp(out.size(), SECTOR)));
    }
}
