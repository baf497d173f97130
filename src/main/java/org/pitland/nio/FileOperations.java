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
 * The operations of a file system, applied to its {@link PendingTree}. Each operation makes its checks before it
 * changes anything. The class is not thread-safe: {@link ImageFileSystem} holds a lock around each call.
 */
final class FileOperations implements Closeable {
    /** No volume holds more: 2^32 blocks of 32 KiB. */
    private static final long LARGEST_FILE = 1L << 47;

    private final BackingImage backing;
    private final PendingTree tree;
    private final Optional<String> readOnlyReason;
    private final TempStore tempStore = new TempStore();

    /** Null until the first change. */
    private @Nullable EarlyChecks checks;

    FileOperations(BackingImage backing) throws IOException {
        this.backing = backing;
        tree = new PendingTree(backing.volume());
        readOnlyReason = backing.readOnlyReason();
    }

    PendingTree tree() {
        return tree;
    }

    Optional<String> readOnlyReason() {
        return readOnlyReason;
    }

    /** The volume's summary, with an estimate of the free space that the pending changes will leave. */
    Summary summary() throws IOException {
        Summary saved = backing.volume().summary();
        long free = checks == null ? saved.free() : Math.min(saved.capacity(), checks.freeBytes());
        return new Summary(saved.label(), saved.format(), saved.extension(), saved.blockSize(), saved.capacity(), free);
    }

    ResolvedPath locate(ImagePath path, boolean followLast) throws IOException {
        return ResolvedPath.of(tree, path, followLast);
    }

    PendingName find(ImagePath path, boolean followLast) throws IOException {
        return locate(path, followLast).existing();
    }

    /** The checks for a change. Fails if the image cannot be changed at all. */
    EarlyChecks checks() throws IOException {
        if (readOnlyReason.isPresent()) {
            throw PathFailures.readOnly(backing.path(), readOnlyReason.get());
        }
        if (checks == null) {
            checks = new EarlyChecks(backing);
        }
        return checks;
    }

    PendingNode createFile(ResolvedPath resolved, int mode) throws IOException {
        PendingNode file = new PendingNode(EntryKind.FILE, Attributes.of(mode, backing.now()));
        file.written = new PendingContent(tempStore);
        return create(resolved, resolved.vacant(), file);
    }

    void createFolder(ImagePath path, int mode) throws IOException {
        ResolvedPath resolved = locate(path, false);
        PendingName.Location location = resolved.vacant();
        checks().checkFeature(Limits.Feature.FOLDER, path);
        create(resolved, location, new PendingNode(EntryKind.FOLDER, Attributes.of(mode, backing.now())));
    }

    void createSymbolicLink(ImagePath path, ImagePath linkTarget) throws IOException {
        ResolvedPath resolved = locate(path, false);
        PendingName.Location location = resolved.vacant();
        checks().checkFeature(Limits.Feature.SYMBOLIC_LINK, path);
        checks().checkLinkTarget(path, linkTarget);
        PendingNode link = new PendingNode(EntryKind.SYMBOLIC_LINK, Attributes.of(0777, backing.now()));
        byte[] text = linkTarget.toString().getBytes(UTF_8);
        link.written = PendingContent.copyOf(Content.of(text), text.length, tempStore);
        create(resolved, location, link);
    }

    void createHardLink(ImagePath path, ImagePath existing) throws IOException {
        PendingNode node = find(existing, false).node;
        PendingName.Location location = locate(path, false).vacant();
        if (node.isFolder()) {
            throw PathFailures.of(existing, "a folder cannot have a hard link; use a symbolic one");
        }
        node.checkUndamaged(existing);
        checks().checkFeature(Limits.Feature.HARD_LINK, path);
        reserveName(location, 0, path);
        tree.add(location, node, backing.now());
    }

    /** Adds a new node under a name, and removes whatever had that name. */
    private PendingNode create(ResolvedPath resolved, PendingName.Location location, PendingNode node)
            throws IOException {
        long cost = checks().costOf(node.kind, node.size());
        long gain = resolved.found() == null ? 0 : gainFrom(resolved.found());
        reserveName(location, cost - gain, resolved.path());
        if (resolved.found() != null) {
            unlink(resolved.found());
        }
        tree.add(location, node, backing.now());
        return node;
    }

    private void reserveName(PendingName.Location location, long cost, ImagePath path) throws IOException {
        checks().checkName(location.path());
        checks().charge(cost + EarlyChecks.costOfName(location.text()), path);
    }

    /** The space that removing a name frees. */
    private long gainFrom(PendingName name) throws IOException {
        PendingNode node = name.node;
        boolean last = node.names.size() == 1 && node.unreadNames <= 0;
        return EarlyChecks.costOfName(requireNonNull(name.location).text()) + (last ? heldBy(node) : 0);
    }

    private long heldBy(PendingNode node) throws IOException {
        return node.saved == null || node.written != null
                ? checks().costOf(node.kind, node.size())
                : checks().refundFor(node.saved);
    }

    private void unlink(PendingName name) throws IOException {
        tree.remove(name, backing.now());
        dropIfUnused(name.node);
    }

    void dropIfUnused(PendingNode node) {
        if (node.written != null && node.isDeleted() && node.openChannels == 0) {
            node.written.truncate(0);
        }
    }

    void delete(ImagePath path) throws IOException {
        remove(deletableName(locate(path, false)));
    }

    private void remove(PendingName name) throws IOException {
        checks().refund(gainFrom(name));
        unlink(name);
    }

    /** The name that a path leads to. Fails for a folder that is not empty. */
    private PendingName deletableName(ResolvedPath resolved) throws IOException {
        PendingName name = resolved.removable();
        if (name.node.isFolder() && !tree.children(name).isEmpty()) {
            throw new DirectoryNotEmptyException(resolved.path().toString());
        }
        return name;
    }

    /** Where a copy or a move goes. An entry that would be replaced is checked, but is not yet removed. */
    private PendingName.Location destination(ResolvedPath resolved, boolean replace) throws IOException {
        return resolved.found() == null || !replace
                ? resolved.vacant()
                : requireNonNull(deletableName(resolved).location);
    }

    void move(ImagePath from, ImagePath to, TransferOptions options) throws IOException {
        ResolvedPath origin = locate(from, false);
        PendingName source = origin.existing();
        ResolvedPath resolved = locate(to, false);
        PendingName replaced = resolved.found();
        if (replaced != null && replaced.node.equals(source.node)) {
            return;
        }
        PendingName.Location location = destination(resolved, options.replace() || options.atomic());
        origin.removable();
        if (location.folder().isWithin(source)) {
            throw PathFailures.of(from, "a folder cannot be moved into itself");
        }
        if (options.atomic() && replaced != null && replaced.node.isFolder() != source.node.isFolder()) {
            throw PathFailures.of(to, "an atomic move cannot put a file in the place of a folder, nor the reverse");
        }
        checks().checkName(location.path());
        if (replaced != null) {
            remove(replaced);
        }
        // A move is allowed even on a full volume, since the reserve has room for a longer name.
        checks().refund(EarlyChecks.costOfName(requireNonNull(source.location).text())
                - EarlyChecks.costOfName(location.text()));
        tree.move(source, location, backing.now());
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
        ResolvedPath resolved = locate(to, false);
        if (resolved.found() != null && resolved.found().node.equals(source.node)) {
            return;
        }
        PendingName.Location location = destination(resolved, options.replace());
        checks().checkName(location.path());
        Attributes fresh = Attributes.of(source.attributes.mode(), backing.now());
        PendingNode copy = new PendingNode(source.node.kind, options.attributes() ? source.attributes : fresh);
        if (copy.kind != EntryKind.FILE) {
            checks().checkFeature(copy.isFolder() ? Limits.Feature.FOLDER : Limits.Feature.SYMBOLIC_LINK, to);
        }
        if (!copy.isFolder()) {
            copy.written = PendingContent.copyOf(source.content, source.content.size(), tempStore);
        }
        try {
            create(resolved, location, copy);
        } finally {
            dropIfUnused(copy);
        }
    }

    /** Fails as {@link #delete} would. */
    void checkDeletable(ImagePath path) throws IOException {
        deletableName(locate(path, false));
        checks();
    }

    static void checkFile(PendingNode node, ImagePath path) throws FileSystemException {
        node.checkUndamaged(path);
        if (node.kind != EntryKind.FILE) {
            throw PathFailures.of(path, node.isFolder() ? "it is a folder" : "it is not a regular file");
        }
    }

    void changeAttributes(ImagePath path, boolean followLast, UnaryOperator<Attributes> change) throws IOException {
        PendingNode node = find(path, followLast).node;
        node.checkUndamaged(path);
        checks();
        node.setAttributes(change.apply(node.attributes));
    }

    void write(PendingNode file, ImagePath path, long position, byte[] bytes, int start, int length)
            throws IOException {
        if (position > LARGEST_FILE - length) {
            throw PathFailures.of(path, "a file cannot be larger than " + Sizes.rounded(LARGEST_FILE));
        }
        writable(file, Math.max(file.size(), position + length), path).write(position, bytes, start, length);
    }

    void truncate(PendingNode file, ImagePath path, long size) throws IOException {
        writable(file, size, path).truncate(size);
    }

    /** Moves a file's content to the temporary store if need be, and charges the volume for the file's new size. */
    private PendingContent writable(PendingNode file, long size, ImagePath path) throws IOException {
        long growth = file.isDeleted() ? 0 : checks().costOf(file.kind, size) - heldBy(file);
        checks().charge(growth, path);
        if (file.written == null) {
            try {
                long kept = Math.min(size, file.size());
                PendingContent copy = kept == 0
                        ? new PendingContent(tempStore)
                        : PendingContent.copyOf(tree.content(file), kept, tempStore);
                tree.prepareRewrite(file);
                file.written = copy;
            } catch (IOException e) {
                checks().refund(growth);
                throw e;
            }
        }
        file.touch(backing.now());
        return file.written;
    }

    void save() throws IOException {
        if (checks != null) {
            backing.edit(editor -> new TreeCommit(tree, editor).run());
        }
        backing.save();
    }

    @Override
    public void close() throws IOException {
        try (tempStore) {
            backing.close();
        }
    }
}
