package org.pitland.udf.tree;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
        return FileNode.read(space, BlockAddress.unpack(entry.id()));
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
        Optional<FileIdentifierRecord> identifier = directory.find(name);
        return identifier.isEmpty() ? Optional.empty() : Optional.of(entry(folder.path(), directory, identifier.get()));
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
        Entry[] entries = new Entry[live.size()];
        boolean parallel = live.size() >= PARALLEL_FROM && space.disc().device().isThreadSafe();
        int step = parallel ? Math.min(MOST_PER_TASK, (live.size() + 1) / 2) : live.size();
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (int from = 0; from < entries.length; from += step) {
                int first = from;
                ParallelTasks.Task task = () -> {
                    for (int i = first; i < Math.min(entries.length, first + step); i++) {
                        entries[i] = entry(folder, directory, live.get(i));
                    }
                };
                if (from + step < entries.length) {
                    tasks.submit(task);
                } else {
                    task.run();
                }
            }
            tasks.await();
        }
        return List.of(entries);
    }

    private Entry entry(EntryPath folder, Directory directory, FileIdentifierRecord identifier) throws IOException {
        EntryPath path = folder.child(identifier.name());
        try {
            return NodeAttributes.entry(
                    path, FileNode.read(space, identifier.target()), identifier.has(FileIdentifier.HIDDEN));
        } catch (UnreadableException e) {
            long offset =
                    directory.content().locate(identifier.position(), 1).get(0).start();
            space.disc().findings().add(UdfProblem.ENTRY_UNREADABLE.at(offset, path + ": " + e.getMessage()));
            return NodeAttributes.damaged(path, identifier.target());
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
