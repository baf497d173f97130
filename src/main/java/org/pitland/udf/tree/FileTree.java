package org.pitland.udf.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.io.LruCache;
import org.pitland.io.ParallelTasks;
import org.pitland.io.UnreadableException;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.icb.AddressSpace;
import org.pitland.udf.icb.FileNode;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/**
 * Reads the folders and files of one file set as the {@link Entry} values that all formats share. An entry's ID is the
 * packed address of its ICB.
 */
public final class FileTree {
    private static final int DIRECTORIES_KEPT = 64;

    /** A folder with fewer entries is read on one thread, which takes less time than waking another. */
    private static final int PARALLEL_FROM = 512;

    private static final int MOST_PER_TASK = 512;

    private final AddressSpace space;
    private final BlockAddress rootAddress;
    private final LruCache<Long, Directory> recent = new LruCache<>(DIRECTORIES_KEPT);

    /**
     * The entries of the last listing or look-up by their IDs, since their content is mostly asked for next. Each is handed
     * out only once, because callers may change it.
     */
    private final Map<Long, FileNode> justRead = new HashMap<>();

    /** An entry and, unless it is damaged or one of very many, what it was read from. */
    private record Read(Entry entry, @Nullable FileNode node) {}

    public FileTree(AddressSpace space, BlockAddress rootAddress) {
        this.space = space;
        this.rootAddress = rootAddress;
    }

    public Entry root() throws IOException {
        FileNode root = FileNode.read(space, rootAddress);
        if (root.fileType() != FileType.DIRECTORY) {
            throw new DamageException("the root at " + rootAddress + " is not a directory");
        }
        return NodeAttributes.entry(EntryPath.ROOT, root, false);
    }

    public FileNode node(Entry entry) throws IOException {
        FileNode known = justRead.remove(entry.id());
        return known != null ? known : FileNode.read(space, BlockAddress.unpack(entry.id()));
    }

    public Directory directory(Entry folder) throws IOException {
        folder.path().checkDepth();
        return recent.get(folder.id(), () -> Directory.read(space, node(folder)));
    }

    public List<Entry> list(Entry folder) throws IOException {
        return entries(folder.path(), directory(folder));
    }

    public Optional<Entry> child(Entry folder, String name) throws IOException {
        Directory directory = directory(folder);
        FileIdentifierRecord identifier = directory.find(name).orElse(null);
        if (identifier == null) {
            return Optional.empty();
        }
        justRead.clear();
        return Optional.of(keep(read(folder.path().child(name), directory, identifier, true)));
    }

    public List<Entry> streams(Entry entry) throws IOException {
        Optional<BlockAddress> streams = node(entry).streamDirectory();
        return streams.isEmpty()
                ? List.of()
                : entries(entry.path(), Directory.read(space, FileNode.read(space, streams.get())));
    }

    private List<Entry> entries(EntryPath folder, Directory directory) throws IOException {
        List<FileIdentifierRecord> live = new ArrayList<>(directory.identifiers());
        live.removeIf(identifier -> !identifier.isLive());
        boolean few = live.size() < PARALLEL_FROM;
        int perTask = !few && space.disc().device().isThreadSafe()
                ? Math.min(MOST_PER_TASK, (live.size() + 1) / 2)
                : live.size();
        List<Read> all = ParallelTasks.map(
                live, perTask, identifier -> read(folder.child(identifier.name()), directory, identifier, few));
        justRead.clear();
        List<Entry> entries = new ArrayList<>(all.size());
        for (Read read : all) {
            entries.add(keep(read));
        }
        return Collections.unmodifiableList(entries);
    }

    private Entry keep(Read read) {
        if (read.node != null) {
            justRead.put(read.entry.id(), read.node);
        }
        return read.entry;
    }

    private Read read(EntryPath path, Directory directory, FileIdentifierRecord identifier, boolean withNode)
            throws IOException {
        try {
            FileNode node = FileNode.read(space, identifier.target());
            return new Read(
                    NodeAttributes.entry(path, node, identifier.has(FileIdentifier.HIDDEN)), withNode ? node : null);
        } catch (UnreadableException e) {
            long offset =
                    directory.content().locate(identifier.position(), 1).get(0).start();
            space.disc().findings().add(UdfProblem.ENTRY_UNREADABLE.at(offset, path + ": " + e.getMessage()));
            return new Read(NodeAttributes.damaged(path, identifier.target()), null);
        }
    }

    public String linkTarget(Entry link) throws IOException {
        FileNode node = node(link);
        Optional<String> target = node.linkTarget(space);
        if (target.isEmpty()) {
            String problem = "the symbolic link's target is not recorded as a pathname";
            space.report(UdfProblem.LINK_MALFORMED, node.icb().location(), link.path() + ": " + problem);
            throw new DamageException(problem);
        }
        return target.get();
    }
}
