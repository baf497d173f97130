package org.pitland.udf.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.DamageException;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.EntryPath;

/** Counts the names that lead to entries, and frees an entry with its last. */
record LinkCounter(EditContext workspace, DirectoryCache folders) {
    void add(FileNode node) throws IOException {
        setCount(node, node.linkCount() + 1);
    }

    private void setCount(FileNode node, int count) throws IOException {
        node.form().linkCount.set(node.bytes(), count);
        NodeAttributes.touchAttributes(node, workspace.now());
        workspace.icbs().write(node.icb());
    }

    static void checkCanAddLink(FileNode node, EntryPath path, String what) throws FileSystemException {
        if (node.linkCount() == node.form().linkCount.maximum()) {
            throw path.refusal("it has " + (node.linkCount() - (node.isDirectory() ? 1 : 0)) + " " + what
                    + ", the most that UDF can count");
        }
    }

    /** Takes one name from an entry; with its last goes all that it owns. Streams are not counted as files. */
    void unlink(FileNode node, boolean counted, Set<BlockAddress> entered, int depth) throws IOException {
        if (counted) {
            workspace.integrity().count(node.isDirectory(), -1);
        }
        if (!node.isDirectory() && NodeAttributes.nameCount(node) > 1) {
            setCount(node, node.linkCount() - 1);
            return;
        }
        if (!node.isDirectory()
                && !workspace.volume().spansVolumes()
                && workspace
                        .data()
                        .isShared(workspace.volume().offsetOf(node.icb().location()))) {
            // Mastering tools do not always count links. A later edit finds the blocks free, once no name is left.
            return;
        }
        if (depth > 2 * EntryPath.MAX_DEPTH || (node.isDirectory() && !entered.add(node.address()))) {
            throw new DamageException(
                    "the folder at " + node.address() + " is recorded in two places, or nested too deep");
        }
        if (node.isDirectory()) {
            for (FileIdentifierRecord child : folders.at(node.address()).live()) {
                unlink(folders.node(child.target()), counted, entered, depth + 1);
            }
            folders.forget(node.address());
        }
        for (Optional<BlockAddress> owned : List.of(node.streamDirectory(), node.attributeFile())) {
            if (owned.isPresent()) {
                unlink(folders.node(owned.get()), false, entered, depth + 1);
            }
        }
        workspace.nodes().release(node);
    }
}
