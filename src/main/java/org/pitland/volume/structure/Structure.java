package org.pitland.volume.structure;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.volume.entry.EntryPath;

/**
 * A node of the descriptor tree: a descriptor, the data of a file, or just a heading. Its fields and children are read
 * at each call. Two nodes are equal when they have the same title, offset and path, so a view can find a node again
 * after an edit.
 */
public final class Structure {
    /** The title of the node that stands for children which cannot be read. */
    public static final String UNREADABLE = "Unreadable";

    /** The title of the node that holds the sessions before the one that is open. */
    public static final String EARLIER_SESSIONS = "Earlier Sessions";

    /** Reads a node's fields. */
    @FunctionalInterface
    public interface Fields {
        List<FieldValue> read() throws IOException;
    }

    /** Reads the children of the node given. */
    @FunctionalInterface
    public interface Children {
        List<Structure> of(Structure parent) throws IOException;
    }

    /** Corrects a descriptor's pointers after data has moved. The descriptor itself may have moved too. */
    @FunctionalInterface
    public interface Mover {
        void follow(Shift shift) throws IOException;
    }

    private final @Nullable Structure parent;
    private final String title;
    private String detail = "";
    private List<ByteRange> bytes = List.of();
    private List<ByteRange> blocks = List.of();
    private BlockUse use = BlockUse.VOLUME;
    private @Nullable EntryPath path;
    private @Nullable Fields fields;
    private @Nullable Children children;
    private @Nullable EntryScan scan;
    private Mover mover = shift -> {};

    /** Formats make a node with this and the {@code with} methods, before they hand it out. */
    public Structure(@Nullable Structure parent, String title) {
        this.parent = parent;
        this.title = title;
        path = parent == null ? null : parent.path;
    }

    public Structure withDetail(String words) {
        detail = words;
        return this;
    }

    public Structure withBytes(List<ByteRange> ranges) {
        bytes = ranges;
        return this;
    }

    public Structure withBlocks(BlockUse purpose, List<ByteRange> ranges) {
        use = purpose;
        blocks = ranges;
        return this;
    }

    public Structure withPath(EntryPath entry) {
        path = entry;
        return this;
    }

    public Structure withFields(Fields reader) {
        fields = reader;
        return this;
    }

    public Structure withChildren(Children reader) {
        children = reader;
        return this;
    }

    public Structure withMover(Mover pointers) {
        mover = pointers;
        return this;
    }

    /** Gives a root folder's node a quick way to the blocks of all that lies below it. */
    public Structure withScan(EntryScan quick) {
        scan = quick;
        return this;
    }

    Optional<EntryScan> scan() {
        return Optional.ofNullable(scan);
    }

    /** A copy of this node and all below it, for a volume that starts at {@code origin} of a larger device. */
    public Structure moved(Structure newParent, long origin) {
        Structure copy = new Structure(newParent, title)
                .withDetail(detail)
                .withBytes(bytes.stream().map(range -> range.moved(origin)).toList())
                .withBlocks(
                        use, blocks.stream().map(range -> range.moved(origin)).toList());
        copy.path = path;
        copy.fields = fields == null
                ? null
                : () -> fields().stream()
                        .map(field -> field.withTargetMoved(origin))
                        .toList();
        copy.children = children == null
                ? null
                : self -> children().stream()
                        .map(child -> child.moved(self, origin))
                        .toList();
        return copy;
    }

    public Mover mover() {
        return mover;
    }

    /** What it is, such as "File Entry". */
    public String title() {
        return title;
    }

    /**
     * What tells it from other nodes of its kind: a name, a label or a size. It may be empty, and may hold text from
     * the image.
     */
    public String detail() {
        return detail;
    }

    /** Where its bytes lie in the image, in order. Empty for a heading. */
    public List<ByteRange> bytes() {
        return bytes;
    }

    /** The whole blocks that it owns. There are none if it lies within another node's blocks. */
    public List<ByteRange> blocks() {
        return blocks;
    }

    public BlockUse use() {
        return use;
    }

    /** The file or folder that it belongs to. */
    public Optional<EntryPath> path() {
        return Optional.ofNullable(path);
    }

    public boolean hasFields() {
        return fields != null;
    }

    public List<FieldValue> fields() throws IOException {
        return fields == null ? List.of() : fields.read();
    }

    /** Where one of its fields lies in the image. */
    public List<ByteRange> bytesOf(FieldValue field) {
        return ByteRange.slice(bytes, field.offset(), field.length());
    }

    /** True where there are certainly no children. */
    public boolean isLeaf() {
        return children == null;
    }

    /** The children; where they cannot be read, one node that says why. */
    public List<Structure> children() {
        try {
            return children == null ? List.of() : children.of(this);
        } catch (IOException e) {
            return List.of(new Structure(this, UNREADABLE).withDetail(String.valueOf(e.getMessage())));
        }
    }

    /** The nodes from the top of the tree down to this one. */
    public List<Structure> lineage() {
        Deque<Structure> line = new ArrayDeque<>();
        for (Structure node = this; node != null; node = node.parent) {
            line.addFirst(node);
        }
        return List.copyOf(line);
    }

    /** Its first byte in the image, if it has one. */
    public OptionalLong offset() {
        List<ByteRange> ranges = bytes.isEmpty() ? blocks : bytes;
        return ranges.isEmpty()
                ? OptionalLong.empty()
                : OptionalLong.of(ranges.get(0).start());
    }

    /** Names it in a sentence, such as "Data of /a.txt". */
    public String describe() {
        return path != null ? title + " of " + path : detail.isEmpty() ? title : title + " (" + detail + ")";
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Structure that
                && title.equals(that.title)
                && offset().equals(that.offset())
                && Objects.equals(path, that.path);
    }

    @Override
    public int hashCode() {
        return Objects.hash(title, offset(), path);
    }

    @Override
    public String toString() {
        return describe();
    }
}
