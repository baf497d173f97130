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
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.text.Sizes;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.Attributes;

/** A directory held in memory while an edit changes it. */
final class DirectoryDraft {
    private static final long NEW = -1;
    private static final int MIN_USE = EntityId.IMPLEMENTATION.size();

    /** The key of an identifier that names no entry: the parent's, a deleted one, or a duplicate. */
    private record Nameless(long position) {}

    private final EditContext workspace;
    private final Map<Object, FileIdentifierRecord> identifiers = new LinkedHashMap<>();
    private final FileNode node;
    private boolean hasDuplicates;
    private boolean hasDeleted;
    private boolean touched;
    private boolean namesChanged;
    private boolean entryChanged;

    private DirectoryDraft(EditContext workspace, FileNode node) {
        this.workspace = workspace;
        this.node = node;
    }

    static DirectoryDraft read(EditContext workspace, FileNode node, boolean repairing) throws IOException {
        Directory directory = Directory.read(workspace.volume(), node);
        if (!directory.isComplete() && !repairing) {
            throw new DamageException(
                    "the directory at " + node.address() + " is damaged, and changing it would lose names");
        }
        DirectoryDraft draft = new DirectoryDraft(workspace, node);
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
    static DirectoryDraft create(EditContext workspace, FileNode node, FileNode parent) {
        DirectoryDraft draft = new DirectoryDraft(workspace, node);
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

    void add(String name, int characteristics, FileNode target, long uniqueId) {
        insert(name, characteristics, target, uniqueId);
        changeNames(target.isDirectory() ? 1 : 0);
    }

    /** Adds a name and nothing else. Deleted names give way to it, so that a directory does not only grow. */
    void insert(String name, int characteristics, FileNode target, long uniqueId) {
        forgetDeleted();
        identifiers.put(name, identifier(name, characteristics, target, uniqueId));
        namesChanged = true;
    }

    void forgetDeleted() {
        if (hasDeleted) {
            namesChanged |= identifiers
                    .values()
                    .removeIf(identifier ->
                            identifier.has(FileIdentifier.DELETED) && !identifier.has(FileIdentifier.PARENT));
            hasDeleted = false;
        }
    }

    /** Removes a name but leaves its identifier, marked deleted, by which the file can be recovered (UDF 2.3.4.2). */
    void markDeleted(String name, FileNode target) {
        FileIdentifierRecord old = requireNonNull(identifiers.get(name));
        remove(name, target);
        if (old.position() != NEW) {
            identifiers.put(
                    new Nameless(old.position()),
                    new FileIdentifierRecord(resealed(FileIdentifier.deleted(old.bytes())), old.position()));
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

    void changeAt(long position, Consumer<Bytes> change) {
        identifiers.values().stream()
                .filter(identifier -> identifier.position() == position)
                .forEach(identifier -> {
                    change.accept(identifier.bytes());
                    resealed(identifier.bytes());
                });
        namesChanged = true;
    }

    Optional<FileIdentifierRecord> removeAt(long position) {
        Optional<FileIdentifierRecord> found = identifiers.values().stream()
                .filter(identifier -> identifier.position() == position)
                .findFirst();
        namesChanged |= identifiers.values().removeIf(identifier -> identifier.position() == position);
        return found;
    }

    /** Gives it exactly one parent identifier. */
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

    /** Each folder's parent identifier is a link to this one. */
    private void changeNames(int links) {
        NumberField count = node.form().linkCount;
        count.set(node.bytes(), Math.max(1, count.get(node.bytes()) + links));
        touched = true;
        namesChanged = true;
    }

    void setHidden(String name, boolean hidden) {
        FileIdentifierRecord identifier = requireNonNull(identifiers.get(name));
        if (identifier.has(FileIdentifier.HIDDEN) != hidden) {
            NumberField characteristics = FileIdentifier.CHARACTERISTICS;
            characteristics.set(identifier.bytes(), characteristics.get(identifier.bytes()) ^ FileIdentifier.HIDDEN);
            Tag.reseal(identifier.bytes());
            namesChanged = true;
        }
    }

    void setParent(FileNode parent) {
        for (FileIdentifierRecord identifier : identifiers.values()) {
            if (identifier.has(FileIdentifier.PARENT)) {
                point(identifier.bytes(), parent, parent.uniqueId());
                Tag.reseal(identifier.bytes());
                namesChanged = true;
            }
        }
    }

    void setAttributes(Attributes attributes) {
        NodeAttributes.write(node, attributes, workspace.now());
        touched = false;
        entryChanged = true;
    }

    private FileIdentifierRecord identifier(String name, int characteristics, FileNode target, long uniqueId) {
        Bytes encoded = OstaText.encode(name);
        Bytes bytes =
                workspace.tags().begin(DescriptorType.FILE_IDENTIFIER, FileIdentifier.sizeFor(0, encoded.length()));
        FileIdentifier.VERSION.set(bytes, 1);
        FileIdentifier.CHARACTERISTICS.set(bytes, characteristics);
        FileIdentifier.NAME_LENGTH.set(bytes, encoded.length());
        FileIdentifier.NAME.in(bytes).put(0, encoded);
        point(bytes, target, uniqueId);
        return new FileIdentifierRecord(bytes, NEW);
    }

    private void point(Bytes identifier, FileNode target, long uniqueId) {
        Bytes pointer = FileIdentifier.ICB.in(identifier);
        long length = (long) IcbTag.blocksFor(target.icb().strategy()) * workspace.blockSize();
        AllocationDescriptor.LONG.write(pointer, FileExtent.recorded(length, target.address()));
        AllocationDescriptor.UNIQUE_ID.set(pointer, uniqueId & AllocationDescriptor.UNIQUE_ID.maximum());
    }

    /** Writes what has changed. The draft must not be used afterwards. */
    void flush() throws IOException {
        if (touched) {
            NodeAttributes.touch(node, workspace.now());
        }
        if (namesChanged) {
            List<FileIdentifierRecord> laid = layOut();
            // A damaged directory may lack even its parent.
            long size = laid.stream()
                    .mapToLong(identifier -> identifier.bytes().length())
                    .sum();
            if (size > Directory.MAX_BYTES) {
                throw new IOException("a folder's names may take at most " + Sizes.rounded(Directory.MAX_BYTES));
            }
            workspace
                    .nodes()
                    .rewrite(
                            node,
                            workspace.directoryPartitionFor(node.address()),
                            (int) size,
                            blocks -> join(laid, (int) size, blocks));
        } else if (entryChanged) {
            workspace.icbs().write(node.icb());
        }
    }

    /** The identifiers at their new positions. Those before the first change stay exactly as they are. */
    private List<FileIdentifierRecord> layOut() {
        List<FileIdentifierRecord> all = new ArrayList<>(identifiers.values());
        all.sort(Comparator.comparingLong(identifier -> identifier.has(FileIdentifier.PARENT)
                ? NEW
                : identifier.position() == NEW ? Long.MAX_VALUE : identifier.position()));
        List<FileIdentifierRecord> laid = new ArrayList<>(all.size());
        long position = 0;
        for (int i = 0; i < all.size(); i++) {
            Bytes bytes = all.get(i).bytes();
            long size = FileIdentifier.LAYOUT.sizeOf(bytes);
            boolean stays = all.get(i).position() == position
                    && size == bytes.length()
                    && (i + 1 == all.size()
                            ? !all.get(i).has(FileIdentifier.DELETED)
                            : all.get(i + 1).position() == position + size);
            bytes = stays ? bytes : refit(bytes, position);
            laid.add(new FileIdentifierRecord(bytes, position));
            position += bytes.length();
        }
        return laid;
    }

    /** A copy that is lengthened if the next identifier's tag would otherwise span two blocks (UDF 2.3.4.4). */
    private Bytes refit(Bytes old, long position) {
        Bytes use = FileIdentifier.USE.in(old);
        boolean ours = use.length() == MIN_USE && EntityId.IDENTIFIER.get(use).equals(EntityId.PITLAND);
        use = ours ? use.slice(0, 0) : use;
        Bytes name = FileIdentifier.NAME.in(old);
        boolean pad =
                needsPadding(position + FileIdentifier.sizeFor(use.length(), name.length()), workspace.blockSize());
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
