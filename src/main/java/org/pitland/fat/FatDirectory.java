package org.pitland.fat;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.space.Extent;
import org.pitland.volume.entry.Attributes;

/** A directory in memory, as its slots of 32 bytes. An edit changes only the slots that it must. */
final class FatDirectory {
    static final int MOST_SLOTS = 1 << 16;

    /**
     * A file or folder.
     *
     * @param firstSlot where its long name starts; its own slot if it has none
     * @param fields a view of its own slot
     */
    record Child(String name, int firstSlot, int slot, Bytes fields) {
        boolean isFolder() {
            return DirectoryEntry.has(fields, DirectoryEntry.FOLDER);
        }

        long length() {
            return isFolder() ? 0 : DirectoryEntry.LENGTH.get(fields);
        }
    }

    /** The clusters that hold it; none for the root of FAT12 and FAT16. */
    List<Extent> chain;

    /** The slots before the one that ends the directory. */
    private final List<Bytes> slots = new ArrayList<>();

    private final BitSet deleted = new BitSet();
    private final NavigableMap<Integer, Child> children = new TreeMap<>();

    /** Each child by its long and by its short name. */
    private final Map<String, Child> byKey = new HashMap<>();

    FatDirectory(List<Extent> chain, Bytes stored) {
        this.chain = chain;
        for (int at = 0;
                at + DirectoryEntry.SIZE <= stored.length() && stored.byteAt(at) != 0;
                at += DirectoryEntry.SIZE) {
            Bytes slot = stored.slice(at, DirectoryEntry.SIZE);
            slots.add(slot);
            if (slot.byteAt(0) == DirectoryEntry.DELETED) {
                deleted.set(slots.size() - 1);
            } else if (!DirectoryEntry.has(slot, DirectoryEntry.LABEL) && !isDot(slot)) {
                index(childAt(slots.size() - 1));
            }
        }
    }

    /** A new directory with only "." and "..". The root's cluster counts as 0. */
    static FatDirectory create(List<Extent> chain, long parentCluster, Attributes attributes) {
        Bytes self = DirectoryEntry.create(DirectoryEntry.FOLDER, chain.get(0).start(), attributes.withHidden(false));
        Bytes parent = DirectoryEntry.create(DirectoryEntry.FOLDER, parentCluster, attributes.withHidden(false));
        DirectoryEntry.NAME.set(self, ".");
        DirectoryEntry.NAME.set(parent, "..");
        return new FatDirectory(chain, Bytes.joining(List.of(self, parent)));
    }

    private static boolean isDot(Bytes slot) {
        return slot.byteAt(0) == '.' && List.of(".", "..").contains(DirectoryEntry.NAME.get(slot));
    }

    /** A long name counts only if all its parts are there, and belong to the entry. */
    private Child childAt(int slot) {
        Bytes fields = slots.get(slot);
        List<Bytes> text = new ArrayList<>();
        for (int at = slot - 1; at >= 0 && !deleted.get(at); at--) {
            Bytes part = slots.get(at);
            int ordinal = DirectoryEntry.ORDINAL.getInt(part);
            if (!DirectoryEntry.isPart(part)
                    || (ordinal & ~DirectoryEntry.LAST_PART) != slot - at
                    || DirectoryEntry.CHECKSUM.get(part) != DirectoryEntry.checksumOf(fields)) {
                break;
            }
            text.addAll(DirectoryEntry.textIn(part));
            if ((ordinal & DirectoryEntry.LAST_PART) != 0) {
                String name = Codec.padded(StandardCharsets.UTF_16LE, '\0').read(Bytes.joining(text));
                return new Child(name.isEmpty() ? FatNames.shortNameOf(fields) : name, at, slot, fields);
            }
        }
        return new Child(FatNames.shortNameOf(fields), slot, slot, fields);
    }

    private static List<String> keysOf(Child child) {
        return List.of(FatNames.keyOf(child.name), FatNames.keyOf(FatNames.shortNameOf(child.fields)));
    }

    private void index(Child child) {
        children.put(child.slot, child);
        keysOf(child).forEach(key -> byKey.putIfAbsent(key, child));
    }

    Collection<Child> children() {
        return children.values();
    }

    Optional<Child> find(String name) {
        return Optional.ofNullable(byKey.get(FatNames.keyOf(name)));
    }

    int slotCount() {
        return slots.size();
    }

    Bytes slot(int index) {
        return slots.get(index);
    }

    /** The entry "..", which every directory but the root has in its second slot. */
    Optional<Bytes> parentEntry() {
        return slots.size() > 1 && isDot(slots.get(1)) ? Optional.of(slots.get(1)) : Optional.empty();
    }

    private OptionalInt labelSlot() {
        return IntStream.range(0, slots.size())
                .filter(i -> !deleted.get(i)
                        && DirectoryEntry.has(slots.get(i), DirectoryEntry.LABEL)
                        && !DirectoryEntry.isPart(slots.get(i)))
                .findFirst();
    }

    Optional<String> label() {
        return labelSlot().stream()
                .mapToObj(i -> DirectoryEntry.NAME.get(slots.get(i)))
                .findFirst();
    }

    /** An empty label removes the entry. */
    void setLabel(String label, Instant now) {
        labelSlot().ifPresent(this::free);
        if (!label.isEmpty()) {
            Bytes entry = DirectoryEntry.create(DirectoryEntry.LABEL, 0, Attributes.of(0644, now));
            DirectoryEntry.NAME.set(entry, label);
            insert(List.of(entry));
        }
    }

    /** Gives an entry a short name, and stores it under a name that is free. */
    void add(String name, Bytes entry) {
        FatNames.setShortName(entry, name, byKey::containsKey);
        List<Bytes> added = new ArrayList<>(
                FatNames.shortNameOf(entry).equals(name) ? List.of() : DirectoryEntry.partsOf(name, entry));
        added.add(entry);
        int first = insert(added);
        index(new Child(name, first, first + added.size() - 1, entry));
    }

    /** Uses the first run of deleted slots that is long enough or reaches the end, and returns its start. */
    private int insert(List<Bytes> added) {
        int first = deleted.nextSetBit(0);
        while (first >= 0 && deleted.nextClearBit(first) < Math.min(slots.size(), first + added.size())) {
            first = deleted.nextSetBit(deleted.nextClearBit(first));
        }
        first = first < 0 ? slots.size() : first;
        slots.subList(first, Math.min(slots.size(), first + added.size())).clear();
        slots.addAll(first, added);
        deleted.clear(first, first + added.size());
        return first;
    }

    void remove(Child child) {
        keysOf(child).forEach(key -> byKey.remove(key, child));
        children.remove(child.slot);
        IntStream.rangeClosed(child.firstSlot, child.slot).forEach(this::free);
    }

    private void free(int slot) {
        slots.get(slot).putNumber(0, 1, DirectoryEntry.DELETED);
        deleted.set(slot);
    }

    void forgetDeleted() {
        deleted.stream().forEach(slot -> slots.get(slot).from(1).clear());
    }

    /** The directory as it is stored in so many bytes. */
    byte[] toArray(long length) {
        return Arrays.copyOf(Bytes.joining(slots).array(), (int) length);
    }
}
