package org.pitland.nio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileSystemException;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.report.Summary;

/**
 * The operations of a file system, on its pending tree. Each checks all that it can before it changes anything. It is
 * for one thread at a time.
 */
final class FileOperations implements Closeable {
    /** No volume holds more: 2^32 blocks of 32 KiB. */
    private static final long LARGEST_FILE = 1L << 47;

    private final BackingImage target;
    private final PendingTree tree;
    private final Optional<String> readOnlyReason;
    private final TempStore scratch = new TempStore();

    /** Null until the first change. */
    private @Nullable EarlyChecks limits;

    FileOperations(BackingImage target) throws IOException {
        this.target = target;
        tree = new PendingTree(target.volume());
        readOnlyReason = target.readOnlyReason();
    }

    PendingTree tree() {
        return tree;
    }

    Optional<String> readOnlyReason() {
        return readOnlyReason;
    }

    /** With the free space as the pending changes will leave it, by estimate. */
    Summary summary() throws IOException {
        Summary saved = target.volume().summary();
        long free = limits == null ? saved.free() : Math.min(saved.capacity(), limits.freeBytes());
        return new Summary(saved.label(), saved.format(), saved.extension(), saved.blockSize(), saved.capacity(), free);
    }

    ResolvedPath locate(ImagePath path, boolean followLast) throws IOException {
        return ResolvedPath.of(tree, path, followLast);
    }

    PendingName find(ImagePath path, boolean followLast) throws IOException {
        return locate(path, followLast).existing();
    }

    /** Fails if the image cannot be changed. */
    EarlyChecks limits() throws IOException {
        if (readOnlyReason.isPresent()) {
            throw Failures.readOnly(target.path(), readOnlyReason.get());
        }
        if (limits == null) {
            limits = new EarlyChecks(target);
        }
        return limits;
    }

    PendingNode createFile(ResolvedPath location, int mode) throws IOException {
        PendingNode file = new PendingNode(EntryKind.FILE, Attributes.of(mode, target.now()));
        file.written = new PendingContent(scratch);
        return create(location, location.vacant(), file);
    }

    void createFolder(ImagePath path, int mode) throws IOException {
        ResolvedPath location = locate(path, false);
        PendingName.Place place = location.vacant();
        limits().checkFeature(Limits.Feature.FOLDER, path);
        create(location, place, new PendingNode(EntryKind.FOLDER, Attributes.of(mode, target.now())));
    }

    void createSymbolicLink(ImagePath path, ImagePath linkTarget) throws IOException {
        ResolvedPath location = locate(path, false);
        PendingName.Place place = location.vacant();
        limits().checkFeature(Limits.Feature.SYMBOLIC_LINK, path);
        limits().checkLinkTarget(path, linkTarget);
        PendingNode link = new PendingNode(EntryKind.SYMBOLIC_LINK, Attributes.of(0777, target.now()));
        byte[] text = linkTarget.toString().getBytes(UTF_8);
        link.written = PendingContent.copyOf(Content.of(text), text.length, scratch);
        create(location, place, link);
    }

    void createHardLink(ImagePath path, ImagePath existing) throws IOException {
        PendingNode node = find(existing, false).node;
        PendingName.Place place = locate(path, false).vacant();
        if (node.isFolder()) {
            throw Failures.of(existing, "a folder cannot have a hard link; use a symbolic one");
        }
        node.checkUndamaged(existing);
        limits().checkFeature(Limits.Feature.HARD_LINK, path);
        admit(place, 0, path);
        tree.add(place, node, false, target.now());
    }

    /** Makes a new node under a name, in the stead of what is there. */
    private PendingNode create(ResolvedPath location, PendingName.Place place, PendingNode node) throws IOException {
        long cost = limits().costOf(node.kind, node.size());
        long gain = location.found() == null ? 0 : gainFrom(location.found());
        admit(place, cost - gain, location.path());
        if (location.found() != null) {
            unlink(location.found());
        }
        tree.add(place, node, false, target.now());
        return node;
    }

    private void admit(PendingName.Place place, long cost, ImagePath path) throws IOException {
        limits().checkName(place.path());
        limits().charge(cost + EarlyChecks.costOfName(place.text()), path);
    }

    /** The space that removing a name frees. */
    private long gainFrom(PendingName name) throws IOException {
        PendingNode node = name.node;
        boolean last = node.names.size() == 1 && node.unreadNames <= 0;
        return EarlyChecks.costOfName(requireNonNull(name.place).text()) + (last ? heldBy(node) : 0);
    }

    private long heldBy(PendingNode node) throws IOException {
        return node.saved == null || node.written != null
                ? limits().costOf(node.kind, node.size())
                : limits().refundFor(node.saved);
    }

    private void unlink(PendingName name) throws IOException {
        tree.remove(name, target.now());
        dropIfUnused(name.node);
    }

    void dropIfUnused(PendingNode node) {
        if (node.written != null && node.isDeleted() && node.openChannels == 0) {
            node.written.truncate(0);
        }
    }

    void delete(ImagePath path) throws IOException {
        remove(emptied(locate(path, false)));
    }

    private void remove(PendingName name) throws IOException {
        limits().refund(gainFrom(name));
        unlink(name);
    }

    /** The name at a location, if nothing would be lost with it. */
    private PendingName emptied(ResolvedPath location) throws IOException {
        PendingName name = location.removable();
        if (name.node.isFolder() && !tree.children(name).isEmpty()) {
            throw new DirectoryNotEmptyException(location.path().toString());
        }
        return name;
    }

    /** The place for a copy or a move. What is there is checked, but not yet removed. */
    private PendingName.Place destination(ResolvedPath location, boolean replace) throws IOException {
        return location.found() == null || !replace ? location.vacant() : requireNonNull(emptied(location).place);
    }

    void move(ImagePath from, ImagePath to, TransferOptions options) throws IOException {
        ResolvedPath origin = locate(from, false);
        PendingName source = origin.existing();
        ResolvedPath location = locate(to, false);
        PendingName replaced = location.found();
        if (replaced != null && replaced.node.equals(source.node)) {
            return;
        }
        PendingName.Place place = destination(location, options.replace() || options.atomic());
        origin.removable();
        if (place.folder().isWithin(source)) {
            throw Failures.of(from, "a folder cannot be moved into itself");
        }
        if (options.atomic() && replaced != null && replaced.node.isFolder() != source.node.isFolder()) {
            throw Failures.of(to, "an atomic move cannot put a file in the place of a folder, nor the reverse");
        }
        limits().checkName(place.path());
        if (replaced != null) {
            remove(replaced);
        }
        // Not refused on a full volume, whose reserve has room for a longer name.
        limits().refund(EarlyChecks.costOfName(requireNonNull(source.place).text())
                - EarlyChecks.costOfName(place.text()));
        tree.move(source, place, target.now());
    }

    /** What a copy is made from, here or in another image. A link's content is its target in UTF-8. */
    record Original(PendingNode node, Attributes attributes, Content content) {}

    Original original(ImagePath path, boolean followLast) throws IOException {
        PendingNode node = find(path, followLast).node;
        if (node.isFolder() || node.kind == EntryKind.SYMBOLIC_LINK) {
            String text = node.isFolder() ? "" : tree.linkTarget(node);
            return new Original(node, node.attributes, Content.of(text.getBytes(UTF_8)));
        }
        checkFile(node, path);
        return new Original(node, node.attributes, tree.content(node));
    }

    void copy(Original source, ImagePath to, TransferOptions options) throws IOException {
        ResolvedPath location = locate(to, false);
        if (location.found() != null && location.found().node.equals(source.node)) {
            return;
        }
        PendingName.Place place = destination(location, options.replace());
        limits().checkName(place.path());
        PendingNode copy = new PendingNode(
                source.node.kind,
                options.attributes() ? source.attributes : Attributes.of(source.attributes.mode(), target.now()));
        if (copy.kind != EntryKind.FILE) {
            limits().checkFeature(copy.isFolder() ? Limits.Feature.FOLDER : Limits.Feature.SYMBOLIC_LINK, to);
        }
        if (!copy.isFolder()) {
            copy.written = PendingContent.copyOf(source.content, source.content.size(), scratch);
        }
        try {
            create(location, place, copy);
        } finally {
            dropIfUnused(copy);
        }
    }

    /** Fails as {@link #delete} would. */
    void checkDeletable(ImagePath path) throws IOException {
        emptied(locate(path, false));
        limits();
    }

    static void checkFile(PendingNode node, ImagePath path) throws FileSystemException {
        node.checkUndamaged(path);
        if (node.kind != EntryKind.FILE) {
            throw Failures.of(path, node.isFolder() ? "it is a folder" : "it is not a regular file");
        }
    }

    void changeAttributes(ImagePath path, boolean followLast, UnaryOperator<Attributes> change) throws IOException {
        PendingNode node = find(path, followLast).node;
        node.checkUndamaged(path);
        limits();
        node.setAttributes(change.apply(node.attributes));
    }

    void write(PendingNode file, ImagePath path, long position, byte[] bytes, int start, int length)
            throws IOException {
        if (position > LARGEST_FILE - length) {
            throw Failures.of(path, "a file cannot be larger than " + Sizes.rounded(LARGEST_FILE));
        }
        writable(file, Math.max(file.size(), position + length), path).write(position, bytes, start, length);
    }

    void truncate(PendingNode file, ImagePath path, long size) throws IOException {
        writable(file, size, path).truncate(size);
    }

    /** A file's content in the scratch, with room in the volume for its new size. */
    private PendingContent writable(PendingNode file, long size, ImagePath path) throws IOException {
        long growth = file.isDeleted() ? 0 : limits().costOf(file.kind, size) - heldBy(file);
        limits().charge(growth, path);
        if (file.written == null) {
            try {
                long kept = Math.min(size, file.size());
                PendingContent copy = kept == 0
                        ? new PendingContent(scratch)
                        : PendingContent.copyOf(tree.content(file), kept, scratch);
                tree.prepareRewrite(file);
                file.written = copy;
            } catch (IOException e) {
                limits().refund(growth);
                throw e;
            }
        }
        file.touch(target.now());
        return file.written;
    }

    void save() throws IOException {
        if (limits != null) {
            target.edit(editor -> new TreeCommit(tree, editor).run());
        }
        target.save();
    }

    @Override
    public void close() throws IOException {
        try (scratch) {
            target.close();
        }
    }
}
