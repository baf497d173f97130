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
    private final Map<PendingName.Place, PendingName> leaving = new HashMap<>();

    private int parked;

    TreeCommit(PendingTree tree, VolumeEditor editor) {
        this.tree = tree;
        this.editor = editor;
    }

    void run() throws IOException {
        List<PendingName> disturbed = new ArrayList<>();
        for (PendingName name : tree.disturbed()) {
            disturbed.add(name.deleted ? heirOf(name) : name);
        }
        // Deleting comes first to make room, except for the folders that something has yet to leave.
        Set<PendingName> awaited = new HashSet<>();
        for (PendingName name : disturbed) {
            if (!goes(name)) {
                for (PendingName.Place at = name.stored; at != null; at = at.folder().stored) {
                    awaited.add(at.folder());
                }
            }
        }
        Set<PendingName> late = new LinkedHashSet<>();
        Set<PendingName> early = new LinkedHashSet<>();
        for (PendingName name : disturbed) {
            if (goes(name) && !awaited.contains(name)) {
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
    private static PendingName heirOf(PendingName deleted) {
        for (PendingName name : deleted.node.names) {
            if (name.stored == null && deleted.node.written == null) {
                name.stored = deleted.stored;
                return name;
            }
        }
        return deleted;
    }

    private static boolean goes(PendingName name) {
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
            PendingName.Place place = requireNonNull(name.place);
            if (!place.equals(name.stored)) {
                vacate(place);
                if (name.stored == null) {
                    create(name, place.storedPath());
                    name.stored = place;
                } else {
                    move(name, place);
                }
                // The engine has just stamped the folder with the time of closing.
                folder.node.attributesChanged = true;
            }
            placeWithin(name);
        }
    }

    private void vacate(PendingName.Place place) throws IOException {
        PendingName occupant = leaving.get(place);
        if (occupant != null) {
            EntryPath folder = place.folder().storedPath();
            String unused = NumberedName.firstFree(
                    "tmp" + parked++, name -> editor.find(folder.child(name)).isPresent());
            PendingName.Place aside = new PendingName.Place(place.folder(), unused);
            move(occupant, aside);
            leaving.put(aside, occupant);
        }
    }

    private void move(PendingName name, PendingName.Place place) throws IOException {
        editor.move(name.storedPath(), place.storedPath());
        leaving.remove(name.stored);
        name.stored = place;
    }

    private void create(PendingName name, EntryPath path) throws IOException {
        PendingNode node = name.node;
        Optional<PendingName> twin =
                node.names.stream().filter(other -> other.stored != null).findFirst();
        Attributes attributes = node.attributes.withHidden(name.hidden);
        if (twin.isPresent()) {
            editor.createHardLink(path, twin.get().storedPath());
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
                files.put(requireNonNull(name.place).text(), name.node.written);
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
