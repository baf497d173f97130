package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.Content;
import org.pitland.text.NumberedName;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/**
 * Turns the saved tree into the pending tree, in one edit. Only the difference is applied, so a file that was written
 * and deleted again costs nothing.
 *
 * <p>Two invariants hold between the steps. {@link PendingName#stored} says where the volume has a name at this moment,
 * so {@link PendingName#storedPath} is a path that the editor knows. And {@code leaving} holds every name that still
 * occupies a location which it will not keep.
 *
 * <p>The steps are:
 *
 * <ol>
 * <li>Rewritten files are emptied, so that they keep their entries. Where the format cannot do that, they are deleted and
 *     made again.
 * <li>Where a file lost a saved name and gained a new hard link, the pair becomes a move, so that the file is never
 *     without a name.
 * <li>Deleted names are removed, which frees space for what follows. A deleted folder
 *     waits while it holds a name that is to be moved out.
 * <li>From the root down, each name is moved to its location or created there. A name that still occupies the location
 *     is first given a temporary name, which is how swaps work.
 * <li>The folders that waited are deleted, and the emptied files get their content.
 * <li>Attributes are set, from the leaves up.
 * </ol>
 */
final class TreeCommit {
    private final PendingTree tree;
    private final VolumeEditor editor;

    /** The names that stand where they will not stay. */
    private final Map<PendingName.Location, PendingName> leaving = new HashMap<>();

    private final Set<PendingNode> emptied = new LinkedHashSet<>();
    private int temporaryNames;

    TreeCommit(PendingTree tree, VolumeEditor editor) {
        this.tree = tree;
        this.editor = editor;
    }

    void run() throws IOException {
        emptyRewrittenFiles();
        List<PendingName> displaced = new ArrayList<>();
        for (PendingName name : tree.displaced()) {
            if (name.deleted || !requireNonNull(name.location).equals(name.stored) || !emptied.contains(name.node)) {
                displaced.add(name.deleted ? successorOf(name) : name);
            }
        }
        // These folders hold a name that is to be moved out, and so cannot be deleted yet.
        Set<PendingName> stillNeeded = new HashSet<>();
        for (PendingName name : displaced) {
            if (!isRemoved(name)) {
                for (PendingName.Location at = name.stored; at != null; at = at.folder().stored) {
                    stillNeeded.add(at.folder());
                }
            }
        }
        Set<PendingName> late = new LinkedHashSet<>();
        Set<PendingName> early = new LinkedHashSet<>();
        for (PendingName name : displaced) {
            if (isRemoved(name) && !stillNeeded.contains(name)) {
                early.add(name);
                continue;
            }
            leaving.put(requireNonNull(name.stored), name);
            if (name.deleted) {
                late.add(name);
            }
        }
        delete(early);
        placeWithin(tree.root());
        delete(late);
        fillEmptiedFiles();
        setAttributesFrom(tree.root());
    }

    /** Lets a new hard link take over a deleted name's stored location. Returns the link, or else the deleted name. */
    private PendingName successorOf(PendingName deleted) {
        for (PendingName name : deleted.node.names) {
            if (name.stored == null && !isMadeAgain(deleted.node)) {
                name.stored = deleted.stored;
                return name;
            }
        }
        return deleted;
    }

    private boolean isMadeAgain(PendingNode node) {
        return node.written != null && !emptied.contains(node);
    }

    private boolean isRemoved(PendingName name) {
        return name.deleted || isMadeAgain(name.node);
    }

    private void emptyRewrittenFiles() throws IOException {
        Map<PendingNode, List<EntryPath>> files = new LinkedHashMap<>();
        for (PendingName name : tree.displaced()) {
            if (name.node.written != null && !name.node.isDeleted()) {
                files.computeIfAbsent(name.node, node -> new ArrayList<>()).add(name.storedPath());
            }
        }
        for (Map.Entry<PendingNode, List<EntryPath>> file : files.entrySet()) {
            if (editor.rewrite(file.getValue(), ImportNode.NO_CONTENT)) {
                emptied.add(file.getKey());
            }
        }
    }

    private void fillEmptiedFiles() throws IOException {
        for (PendingNode file : List.copyOf(emptied)) {
            file.attributesChanged = true;
            // A file that has moved into a video disc's folder must be made again after all.
            if (!editor.rewrite(
                    file.names.stream().map(PendingName::storedPath).toList(), requireNonNull(file.written))) {
                delete(new LinkedHashSet<>(file.names));
                for (PendingName name : file.names) {
                    create(name, name.path());
                    name.stored = name.location;
                }
            }
        }
    }

    private void delete(Set<PendingName> names) throws IOException {
        for (PendingName name : names) {
            PendingName folder = requireNonNull(name.stored).folder();
            if (!names.contains(folder)) {
                editor.delete(name.storedPath());
            }
        }
        names.forEach(name -> name.stored = null);
    }

    /** Moves or creates the names in a folder. Parents come before children, so no folder is moved into itself. */
    private void placeWithin(PendingName folder) throws IOException {
        if (folder.children == null) {
            return;
        }
        for (PendingName name : folder.children.values()) {
            PendingName.Location location = requireNonNull(name.location);
            if (!location.equals(name.stored)) {
                vacate(location);
                if (name.stored == null) {
                    create(name, location.storedPath());
                    name.stored = location;
                } else {
                    move(name, location);
                }
                // The editor has just given the folder the time of closing, which the last step puts right.
                folder.node.attributesChanged = true;
            }
            placeWithin(name);
        }
    }

    private void vacate(PendingName.Location location) throws IOException {
        PendingName occupant = leaving.get(location);
        if (occupant != null) {
            EntryPath folder = location.folder().storedPath();
            String unused = NumberedName.firstFree(
                    "tmp" + temporaryNames++,
                    name -> editor.find(folder.child(name)).isPresent());
            PendingName.Location aside = new PendingName.Location(location.folder(), unused);
            move(occupant, aside);
            leaving.put(aside, occupant);
        }
    }

    private void move(PendingName name, PendingName.Location location) throws IOException {
        editor.move(name.storedPath(), location.storedPath());
        leaving.remove(name.stored);
        name.stored = location;
    }

    private void create(PendingName name, EntryPath path) throws IOException {
        PendingNode node = name.node;
        Optional<PendingName> otherLink =
                node.names.stream().filter(other -> other.stored != null).findFirst();
        Attributes attributes = node.attributes.withHidden(name.hidden);
        if (otherLink.isPresent()) {
            editor.createHardLink(path, otherLink.get().storedPath());
        } else if (node.isFolder()) {
            editor.createFolder(path, attributes, new FolderContents(newFilesIn(name), null));
        } else if (node.kind == EntryKind.SYMBOLIC_LINK) {
            editor.createSymbolicLink(path, tree.linkTarget(node), attributes);
            node.attributesChanged = false;
        } else {
            editor.createFile(path, requireNonNull(node.written), attributes);
            node.attributesChanged = false;
        }
    }

    private Map<String, Content> newFilesIn(PendingName folder) throws IOException {
        Map<String, Content> files = new HashMap<>();
        for (PendingName name : tree.children(folder).values()) {
            if (name.node.kind == EntryKind.FILE && name.node.written != null) {
                files.put(requireNonNull(name.location).text(), name.node.written);
            }
        }
        return files;
    }

    /** Attributes are set last, since every change within a folder changes the folder's time. */
    private void setAttributesFrom(PendingName name) throws IOException {
        if (name.children != null) {
            for (PendingName child : name.children.values()) {
                setAttributesFrom(child);
            }
        }
        if (name.node.attributesChanged) {
            editor.setAttributes(name.storedPath(), name.node.attributes.withHidden(name.hidden));
        }
    }
}
