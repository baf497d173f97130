package org.pitland.udf.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.pitland.io.DamageException;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.text.Sizes;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.Attributes;

/**
 * A directory that is held in memory while an edit changes it, and is written once, by {@link #flush}.
 *
 * <p>Each identifier keeps the position that it had when the directory was read, until the flush lays them out again.
 * The identifiers before the first change stay byte for byte, so a small change rewrites few blocks.
 */
final class DirectoryDraft {
    /** The position of an identifier that this edit has added. */
    private static final long NEW = -1;
    /** The smallest implementation use field, which serves as padding. */
    private static final int MIN_USE = EntityId.IMPLEMENTATION.size();

    /** The key of an identifier that cannot be found by name: the parent's, a deleted one, or a duplicate. */
    private record Nameless(long position) {}

    private final EditContext context;

    /** Live identifiers are keyed by their names, and all others by a {@link Nameless}. */
    private final Map<Object, FileIdentifierRecord> identifiers = new LinkedHashMap<>();

    private final FileNode node;
    private boolean hasDuplicates;
    private boolean hasDeleted;
    private boolean needsNewTimes;
    private boolean namesChanged;
    private boolean entryChanged;

    private DirectoryDraft(EditContext context, FileNode node) {
        this.context = context;
        this.node = node;
    }

    static DirectoryDraft read(EditContext context, FileNode node, boolean repairing) throws IOException {
        Directory directory = Directory.read(context.volume(), node);
        if (!directory.isComplete() && !repairing) {
            throw new DamageException(
                    "the directory at " + node.address() + " is damaged, and changing it would lose names");
        }
        DirectoryDraft draft = new DirectoryDraft(context, node);
        for (FileIdentifierRecord identifier : directory.identifiers()) {
            boolean duplicate = identifier.isLive() && draft.identifiers.containsKey(identifier.name());
            draft.hasDuplicates |= duplicate;
            draft.hasDeleted |= identifier.has(FileIdentifier.DELETED);
            draft.identifiers.put(
                    duplicate || !identifier.isLive() ? new Nameless(identifier.position()) : identifier.name(),
                    identifier);
        }
        return draft;
    }

    /** A new directory. The root is its own parent. */
    static DirectoryDraft create(EditContext context, FileNode node, FileNode parent) {
        DirectoryDraft draft = new DirectoryDraft(context, node);
        draft.resetParent(parent);
        return draft;
    }

    FileNode node() {
        return node;
    }

    Optional<FileIdentifierRecord> find(String name) {
        return Optional.ofNullable(identifiers.get(name));
    }

    List<FileIdentifierRecord> live() {
        return identifiers.values().stream()
                .filter(FileIdentifierRecord::isLive)
                .toList();
    }

    /** Adds a name, and updates the directory's own link count and times. */
    void add(String name, int characteristics, FileNode target, long uniqueId) {
        insert(name, characteristics, target, uniqueId);
        changeNames(target.isDirectory() ? 1 : 0);
    }

    /**
     * Adds a name, but leaves the link count and times. Deleted names are dropped first, so that their room is used
     * again.
     */
    void insert(String name, int characteristics, FileNode target, long uniqueId) {
        forgetDeleted();
        identifiers.put(name, identifier(name, characteristics, target, uniqueId));
        namesChanged = true;
    }

    void forgetDeleted() {
        if (hasDeleted) {
            namesChanged |= identifiers
                    .values()
                    .removeIf(old -> old.has(FileIdentifier.DELETED) && !old.has(FileIdentifier.PARENT));
            hasDeleted = false;
        }
    }

    /** Removes a name but leaves its identifier, marked deleted, by which the file can be recovered (UDF 2.3.4.2). */
    void markDeleted(String name, FileNode target) {
        FileIdentifierRecord old = requireNonNull(identifiers.get(name));
        remove(name, target);
        if (old.position() != NEW) {
            Bytes deleted = resealed(FileIdentifier.deleted(old.bytes()));
            identifiers.put(new Nameless(old.position()), new FileIdentifierRecord(deleted, old.position()));
            hasDeleted = true;
        }
    }

    void noteEntryChange() {
        entryChanged = true;
    }

    /** Seals every identifier afresh. */
    void resealAll() {
        identifiers.replaceAll(
                (key, identifier) -> new FileIdentifierRecord(resealed(identifier.bytes()), identifier.position()));
        namesChanged = true;
        if (identifiers.isEmpty()) {
            resetParent(node);
        }
    }

    private Bytes resealed(Bytes identifier) {
        Tag.IDENTIFIER.set(identifier, DescriptorType.FILE_IDENTIFIER.id());
        return Tag.seal(identifier, Tag.LOCATION.get(identifier));
    }

    /** Changes the identifier at a position, if there is one, and seals it. */
    void changeAt(long position, Consumer<Bytes> change) {
        at(position).map(FileIdentifierRecord::bytes).ifPresent(change.andThen(this::resealed));
        namesChanged = true;
    }

    private Optional<FileIdentifierRecord> at(long position) {
        return identifiers.values().stream()
                .filter(identifier -> identifier.position() == position)
                .findFirst();
    }

    Optional<FileIdentifierRecord> removeAt(long position) {
        Optional<FileIdentifierRecord> found = at(position);
        namesChanged |= identifiers.values().removeIf(identifier -> identifier.position() == position);
        return found;
    }

    /** Gives the directory exactly one parent identifier, which points to {@code parent}. */
    void resetParent(FileNode parent) {
        identifiers
                .values()
                .removeIf(identifier -> identifier.has(FileIdentifier.PARENT)
                        || (identifier.position() == 0 && identifier.name().isEmpty()));
        int characteristics = FileIdentifier.PARENT | (parent.isDirectory() ? FileIdentifier.DIRECTORY : 0);
        identifiers.put(new Nameless(NEW), identifier("", characteristics, parent, parent.uniqueId()));
        namesChanged = true;
    }

    void remove(String name, FileNode target) {
        identifiers.remove(name);
        if (hasDuplicates) {
            // A second identifier of the same name, on a damaged volume, now comes into view.
            live().stream()
                    .filter(other -> other.name().equals(name))
                    .findFirst()
                    .ifPresent(other -> {
                        identifiers.remove(new Nameless(other.position()));
                        identifiers.put(name, other);
                    });
        }
        changeNames(target.isDirectory() ? -1 : 0);
    }

    /**
     * Notes a change of names. {@code links} is the change in subdirectories, whose parent identifiers count as links
     * here.
     */
    private void changeNames(int links) {
        NumberField count = node.form().linkCount;
        count.set(node.bytes(), Math.max(1, count.get(node.bytes()) + links));
        needsNewTimes = true;
        namesChanged = true;
    }

    void setHidden(String name, boolean hidden) {
        FileIdentifierRecord identifier = requireNonNull(identifiers.get(name));
        if (identifier.has(FileIdentifier.HIDDEN) != hidden) {
            FileIdentifier.flip(identifier.bytes(), FileIdentifier.HIDDEN);
            Tag.updateChecksums(identifier.bytes());
            namesChanged = true;
        }
    }

    void setParent(FileNode parent) {
        for (FileIdentifierRecord identifier : identifiers.values()) {
            if (identifier.has(FileIdentifier.PARENT)) {
                point(identifier.bytes(), parent, parent.uniqueId());
                Tag.updateChecksums(identifier.bytes());
                namesChanged = true;
            }
        }
    }

    void setAttributes(Attributes attributes) {
        NodeAttributes.write(node, attributes, context.now());
        needsNewTimes = false;
        entryChanged = true;
    }

    private FileIdentifierRecord identifier(String name, int characteristics, FileNode target, long uniqueId) {
        Bytes encoded = OstaText.encode(name);
        Bytes bytes = context.tags().begin(DescriptorType.FILE_IDENTIFIER, FileIdentifier.sizeFor(0, encoded.length()));
        FileIdentifier.VERSION.set(bytes, 1);
        FileIdentifier.CHARACTERISTICS.set(bytes, characteristics);
        FileIdentifier.NAME_LENGTH.set(bytes, encoded.length());
        FileIdentifier.NAME.in(bytes).put(0, encoded);
        point(bytes, target, uniqueId);
        return new FileIdentifierRecord(bytes, NEW);
    }

    private void point(Bytes identifier, FileNode target, long uniqueId) {
        Bytes pointer = FileIdentifier.ICB.in(identifier);
        AllocationDescriptor.LONG.write(pointer, target.icb().extent());
        AllocationDescriptor.UNIQUE_ID.set(pointer, uniqueId & AllocationDescriptor.UNIQUE_ID.maximum());
    }

    /** Writes what has changed. The draft must not be used afterwards. */
    void flush() throws IOException {
        if (needsNewTimes) {
            NodeAttributes.touch(node, context.now());
        }
        if (namesChanged) {
            List<FileIdentifierRecord> laid = layOut();
            long size = laid.stream()
                    .mapToLong(identifier -> identifier.bytes().length())
                    .sum();
            if (size > Directory.MAX_BYTES) {
                throw new RefusedException("a folder's names may take at most " + Sizes.rounded(Directory.MAX_BYTES));
            }
            int partition = context.blocks().directoryPartitionFor(node.address());
            context.nodes().rewrite(node, partition, (int) size, blocks -> join(laid, (int) size, blocks));
        } else if (entryChanged) {
            context.nodes().write(node);
        }
    }

    /** The identifiers at their new positions: the parent first, then the old ones in order, then the new ones. */
    private List<FileIdentifierRecord> layOut() {
        List<FileIdentifierRecord> all = new ArrayList<>(identifiers.values());
        all.sort(Comparator.comparingLong(DirectoryDraft::sortKey));
        List<FileIdentifierRecord> laid = new ArrayList<>(all.size());
        long position = 0;
        for (int i = 0; i < all.size(); i++) {
            FileIdentifierRecord old = all.get(i);
            long size = FileIdentifier.LAYOUT.sizeOf(old.bytes());
            // An identifier keeps its bytes only if neither it nor the next one moves, since padding depends on both.
            boolean nextStays = i + 1 == all.size()
                    ? !old.has(FileIdentifier.DELETED)
                    : all.get(i + 1).position() == position + size;
            boolean stays = old.position() == position && size == old.bytes().length() && nextStays;
            Bytes bytes = stays ? old.bytes() : withPadding(old.bytes(), position);
            laid.add(new FileIdentifierRecord(bytes, position));
            position += bytes.length();
        }
        return laid;
    }

    private static long sortKey(FileIdentifierRecord identifier) {
        if (identifier.has(FileIdentifier.PARENT)) {
            return -1;
        }
        return identifier.position() == NEW ? Long.MAX_VALUE : identifier.position();
    }

    /**
     * A sealed copy of an identifier for a new position. Padding that Pitland added earlier is dropped, and new padding
     * is added if the next identifier's tag would otherwise span two blocks (UDF 2.3.4.4).
     */
    private Bytes withPadding(Bytes old, long position) {
        Bytes use = FileIdentifier.USE.in(old);
        boolean ours = use.length() == MIN_USE && EntityId.is(EntityId.PITLAND, use);
        use = ours ? use.slice(0, 0) : use;
        Bytes name = FileIdentifier.NAME.in(old);
        boolean pad = needsPadding(position + FileIdentifier.sizeFor(use.length(), name.length()), context.blockSize());
        int useLength = (int) Math.min(use.length() + (pad ? MIN_USE : 0), FileIdentifier.USE_LENGTH.maximum());
        Bytes bytes = Bytes.zeroed(FileIdentifier.sizeFor(useLength, name.length()));
        bytes.put(0, old.slice(0, FileIdentifier.LAYOUT.size()));
        FileIdentifier.USE_LENGTH.set(bytes, useLength);
        FileIdentifier.USE.in(bytes).put(0, use);
        if (pad && use.length() == 0) {
            EntityId.setPitland(FileIdentifier.USE.in(bytes));
        }
        FileIdentifier.NAME.in(bytes).put(0, name);
        return resealed(bytes);
    }

    private static boolean needsPadding(long end, int blockSize) {
        return end % blockSize > blockSize - Tag.SIZE;
    }

    /** The bytes that a new directory with these names takes. */
    static long sizeFor(List<String> names, int blockSize) {
        long size = FileIdentifier.sizeFor(0, 0);
        for (String name : names) {
            size += FileIdentifier.sizeFor(0, OstaText.encodedLength(name));
            size += needsPadding(size, blockSize) ? MIN_USE : 0;
        }
        return size;
    }

    private static Bytes join(List<FileIdentifierRecord> laid, int size, LongUnaryOperator blocks) {
        Bytes content = Bytes.zeroed(size);
        for (FileIdentifierRecord identifier : laid) {
            Bytes bytes =
                    content.slice(identifier.position(), identifier.bytes().length());
            bytes.put(0, identifier.bytes());
            Tag.relocate(bytes, blocks.applyAsLong(identifier.position()));
        }
        return content;
    }
}
