package org.pitland.udf.edit;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.DamageException;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.entry.EntryPath;

/**
 * The drafts of the directories that an edit is working on. To bound memory, the least recently used are written out
 * and dropped.
 */
final class DirectoryCache {
    private static final int MOST_HELD = 2 * EntryPath.MAX_DEPTH;

    private final EditContext context;
    private final BlockAddress root;
    private final boolean repairing;
    private final Map<BlockAddress, DirectoryDraft> held = new LinkedHashMap<>(16, 0.75f, true);

    /** The folder that was found last, until any other draft is used. Files are mostly added to one folder after another. */
    private @Nullable Found last;

    private record Found(EntryPath path, DirectoryDraft folder) {}

    /** With {@code repairing}, damaged entries and directories are accepted. Otherwise they are refused. */
    DirectoryCache(EditContext context, BlockAddress root, boolean repairing) {
        this.repairing = repairing;
        this.context = context;
        this.root = root;
    }

    /**
     * An entry as the edit has left it. A wrong CRC is refused, because writing the entry would seal it and hide the
     * damage.
     */
    FileNode node(BlockAddress address) throws IOException {
        DirectoryDraft draft = use(address);
        FileNode node = draft != null ? draft.node() : FileNode.read(context.volume(), address);
        if (draft == null && !repairing && !Tag.hasValidCrc(node.bytes())) {
            throw new DamageException("the file entry at " + address + " is damaged");
        }
        return node;
    }

    DirectoryDraft at(BlockAddress address) throws IOException {
        DirectoryDraft draft = use(address);
        return draft != null ? draft : hold(DirectoryDraft.read(context, node(address), repairing));
    }

    private @Nullable DirectoryDraft use(BlockAddress address) {
        last = null;
        return held.get(address);
    }

    DirectoryDraft hold(DirectoryDraft draft) {
        last = null;
        held.put(draft.node().address(), draft);
        return draft;
    }

    /** Writes an entry that has changed. If it belongs to a draft, the writing is left to the draft's flush. */
    void write(FileNode node) throws IOException {
        DirectoryDraft draft = use(node.address());
        if (draft != null) {
            draft.noteEntryChange();
        } else {
            context.nodes().write(node);
        }
    }

    void forget(BlockAddress address) {
        last = null;
        held.remove(address);
    }

    /** The folder at a path; empty if the path leads nowhere, or to something else. */
    Optional<DirectoryDraft> find(EntryPath path) throws IOException {
        if (last != null && last.path.equals(path)) {
            return Optional.of(last.folder);
        }
        DirectoryDraft folder = at(root);
        for (String name : path.names()) {
            BlockAddress next =
                    folder.find(name).map(FileIdentifierRecord::target).orElse(null);
            folder = next == null ? null : held.get(next);
            if (folder == null) {
                if (next == null || !node(next).isDirectory()) {
                    return Optional.empty();
                }
                folder = at(next);
            }
        }
        last = new Found(path, folder);
        return Optional.of(folder);
    }

    /** Writes out the drafts beyond the limit. Call this only between operations, when no caller still uses a draft. */
    void trim() throws IOException {
        flushDownTo(MOST_HELD);
    }

    void flush() throws IOException {
        flushDownTo(0);
    }

    private void flushDownTo(int most) throws IOException {
        while (held.size() > most) {
            last = null;
            Iterator<DirectoryDraft> eldest = held.values().iterator();
            eldest.next().flush();
            eldest.remove();
        }
    }
}
