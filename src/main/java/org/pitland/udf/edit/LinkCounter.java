package org.pitland.udf.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.entry.EntryPath;

/** Keeps the link counts of entries as names come and go, and frees an entry when its last name goes. */
record LinkCounter(EditContext context, DirectoryCache directories) {
    void add(FileNode node) throws IOException {
        setCount(node, node.linkCount() + 1);
    }

    private void setCount(FileNode node, int count) throws IOException {
        node.form().linkCount.set(node.bytes(), count);
        NodeAttributes.touchAttributes(node, context.now());
        context.nodes().write(node);
    }

    static void checkCanAddLink(FileNode node, EntryPath path, String what) throws FileSystemException {
        if (node.linkCount() == node.form().linkCount.maximum()) {
            throw path.refusal("it has " + (node.linkCount() - (node.isDirectory() ? 1 : 0)) + " " + what
                    + ", the most that UDF can count");
        }
    }

    /**
     * Takes one name from an entry. With its last name the entry is freed, together with its children, streams and
     * extended attribute file.
     *
     * @param counted whether the volume's counts include the entry; they do not include streams
     * @param entered the directories on the way here and those already deleted, by which a loop is detected
     */
    void unlink(FileNode node, boolean counted, Set<BlockAddress> entered, int depth) throws IOException {
        if (counted) {
            context.integrity().count(node.isDirectory(), -1);
        }
        if (!node.isDirectory() && NodeAttributes.nameCount(node) > 1) {
            setCount(node, node.linkCount() - 1);
            return;
        }
        // Until the gaps have been searched, freed blocks are only listed, which does no harm to other names.
        if (!node.isDirectory()
                && !context.volume().spansVolumes()
                && context.blocks().data().hasSearched()
                && hasUncountedNames(node)) {
            return;
        }
        if (depth > 2 * EntryPath.MAX_DEPTH || (node.isDirectory() && !entered.add(node.address()))) {
            throw new DamageException(
                    "the folder at " + node.address() + " is recorded in two places, or nested too deep");
        }
        if (node.isDirectory()) {
            for (FileIdentifierRecord child : directories.at(node.address()).live()) {
                unlink(directories.node(child.target()), counted, entered, depth + 1);
            }
            directories.forget(node.address());
        }
        for (Optional<BlockAddress> owned : List.of(node.streamDirectory(), node.attributeFile())) {
            if (owned.isPresent()) {
                unlink(directories.node(owned.get()), false, entered, depth + 1);
            }
        }
        context.nodes().release(node);
    }

    /**
     * Mastering tools do not always count hard links. Such an entry is left alone, and a later edit finds its blocks
     * free once no name leads to it.
     */
    boolean hasUncountedNames(FileNode node) throws IOException {
        ByteRange entry = new ByteRange(context.volume().offsetOf(node.icb().location()), 1);
        return !context.volume().spansVolumes() && context.blocks().data().isShared(entry);
    }
}
