package org.pitland.udf.edit;

import java.io.IOException;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.DamageException;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.volume.entry.EntryPath;

/** The directories that an edit is working on. Those not used for a while are written out, to bound memory. */
final class DirectoryCache {
    private static final int MOST_HELD = 2 * EntryPath.MAX_DEPTH;

    private final EditContext workspace;
    private final BlockAddress root;
    private final boolean repairing;
    private final Map<BlockAddress, DirectoryDraft> held = new LinkedHashMap<>(16, 0.75f, true);

    /** Only repair takes damaged entries and directories. */
    DirectoryCache(EditContext workspace, BlockAddress root, boolean repairing) {
        this.repairing = repairing;
        this.workspace = workspace;
        this.root = root;
    }

    /** An entry as the edit has left it. One that is damaged is refused, since sealing it would hide that. */
    FileNode node(BlockAddress address) throws IOException {
        DirectoryDraft draft = held.get(address);
        FileNode node = draft != null ? draft.node() : FileNode.read(workspace.volume(), address);
        if (draft == null && !repairing && !Tag.hasValidCrc(node.bytes())) {
            throw new DamageException("the file entry at " + address + " is damaged");
        }
        return node;
    }

    DirectoryDraft at(BlockAddress address) throws IOException {
        DirectoryDraft draft = held.get(address);
        return draft != null ? draft : hold(DirectoryDraft.read(workspace, node(address), repairing));
    }

    DirectoryDraft hold(DirectoryDraft draft) {
        held.put(draft.node().address(), draft);
        return draft;
    }

    /** Notes that an entry has changed, if it is held here and so will be written. */
    boolean noteChange(BlockAddress address) {
        Optional.ofNullable(held.get(address)).ifPresent(DirectoryDraft::noteEntryChange);
        return held.containsKey(address);
    }

    void forget(BlockAddress address) {
        held.remove(address);
    }

    /** The folder at a path; empty if the path leads nowhere, or to something else. */
    Optional<DirectoryDraft> find(EntryPath path) throws IOException {
        DirectoryDraft folder = at(root);
        for (String name : path.names()) {
            Optional<FileIdentifierRecord> next = folder.find(name);
            if (next.isEmpty() || !node(next.get().target()).isDirectory()) {
                return Optional.empty();
            }
            folder = at(next.get().target());
        }
        return Optional.of(folder);
    }

    /** Call between operations, when nobody holds a draft. */
    void trim() throws IOException {
        flushDownTo(MOST_HELD);
    }

    void flush() throws IOException {
        flushDownTo(0);
    }

    private void flushDownTo(int most) throws IOException {
        for (Iterator<DirectoryDraft> eldest = held.values().iterator(); held.size() > most; ) {
            eldest.next().flush();
            eldest.remove();
        }
    }
}
