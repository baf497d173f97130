package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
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

/**
 * Turns the saved tree into the pending one, in one edit. Only the difference is applied, so a file that was written
 * and deleted again costs nothing. As it goes, {@link PendingName#stored} follows the volume.
 */
final class TreeCommit {
    private final PendingTree tree;
    private final VolumeEditor editor;

    /** The names that stand where they will not stay. */
    private final Map<PendingName.Location, PendingName> leaving = new HashMap<>();

    private int temporaryNames;

    TreeCommit(PendingTree tree, VolumeEditor editor) {
        this.tree = tree;
        this.editor = editor;
    }

    void run() throws IOException {
        List<PendingName> displaced = new ArrayList<>();
        for (PendingName name : tree.displaced()) {
            displaced.add(name.deleted ? successorOf(name) : name);
        }
        // Deleting comes first to make room, except for the folders that something has yet to leave.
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
        setAttributesFrom(tree.root());
    }

    /** A new hard link takes the place of a deleted name, which may have been the file's last. */
    private static PendingName successorOf(PendingName deleted) {
        for (PendingName name : deleted.node.names) {
            if (name.stored == null && deleted.node.written == null) {
                name.stored = deleted.stored;
                return name;
            }
        }
        return deleted;
    }

    private static boolean isRemoved(PendingName name) {
        return name.deleted || name.node.written != null;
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

    /** From the top down, so that no folder is ever moved into itself. */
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
                // The engine has just stamped the folder with the time of closing.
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

    /** Last, since every change within a folder changes its time. */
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
