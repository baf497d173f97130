package org.pitland.cbm.edit;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.read.BlockUsage;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.layout.Bytes;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Finds, adds and removes directory entries during one edit. */
final class DirectoryEdits {
    private final CbmImage image;
    private final CbmFreeSpace free;

    /**
     * The slots that this edit has emptied, by their old paths, so that a replaced file keeps its place in the listing.
     */
    private final Map<EntryPath, Long> vacated = new HashMap<>();

    DirectoryEdits(CbmImage image, CbmFreeSpace free) {
        this.image = image;
        this.free = free;
    }

    /** The directory that a new entry at a path goes into. */
    DosDirectory parentOf(EntryPath path) throws IOException {
        path.checkStorable();
        if (path.parent().isRoot()) {
            return image.defaultDirectory()
                    .orElseThrow(() -> path.refusal("the disk has no partition; make a folder first"));
        }
        DosDirectory parent = image.entryOf(path.parent())
                .directory()
                .orElseThrow(() -> new NotDirectoryException(path.parent().toString()));
        if (parent.owner().orElseThrow() instanceof DosFile partition
                && free.usage().isShared(partition)) {
            throw parent.path().refusal("this partition shares blocks with something else; check the image");
        }
        return parent;
    }

    /**
     * Refuses a name that is taken. A drive finds a file by its raw name alone, so a file of another type also takes
     * the name. A second entry is allowed only if the path asks for one, as {@code name~2} does, or replaces one.
     *
     * @param self the entry that is being renamed, if any
     */
    void checkNameFree(DosDirectory parent, EntryPath path, String rawName, @Nullable CbmEntry self)
            throws IOException {
        Optional<CbmEntry> existing = image.find(path).filter(other -> other != self);
        if (existing.isPresent()) {
            throw Lookup.taken(existing.get().path());
        }
        Optional<DosFile> namesake =
                parent.named(rawName).stream().filter(other -> other != self).findFirst();
        if (namesake.isPresent() && CbmName.parse(path.name()).copy() == 1 && !vacated.containsKey(path)) {
            throw new FileAlreadyExistsException(
                    path.toString(),
                    null,
                    "already exists as " + namesake.get().name() + ", and a drive does not tell files apart by type");
        }
    }

    /**
     * A blank slot for a new entry: the one that the same path had earlier in this edit, or else the first free one.
     */
    long slotFor(DosDirectory parent, EntryPath path) throws IOException {
        Long previous = vacated.remove(path);
        if (previous != null
                && parent.slots().contains(previous)
                && DosEntry.isFree(image.sectors().from(previous))) {
            image.sectors().entryAt(previous).clear();
            return previous;
        }
        return DirectorySlots.claim(parent, free.allocatorOf(parent.disk()))
                .orElseThrow(() -> path.refusal("the directory is full: it has no space for more than "
                        + parent.files().size() + " entries"));
    }

    /**
     * After a folder has got a new entry, updates the name and the links in its header. For a 1581, recounts the
     * blocks.
     */
    void updateFolderHeader(DosFile file) throws IOException {
        if (file.form() == DosFile.Form.SUBDIRECTORY && file.directory().isPresent()) {
            Bytes header = file.directory().get().headerBytes();
            DiskHeader.NATIVE.name.set(header, file.rawName());
            DiskHeader.NATIVE_TREE_LINKS.in(header).put(0, DirectorySlots.treeLinksOf(file));
        } else if (file.isFolder()) {
            free.recount();
        }
    }

    /** Deletes a file, folder or partition, unless a locked file would go with it. */
    void delete(EntryPath path) throws IOException {
        CbmEntry entry = image.entryOf(path);
        checkUnlocked(entry);
        if (entry instanceof DosFile file) {
            scratch(file);
            vacated.put(path, file.place().start());
        } else if (entry instanceof CmdPartition partition) {
            SystemArea.TYPE.set(partition.bytes(), 0);
            image.table().orElseThrow().removeEntry(partition);
            free.recount();
        }
    }

    private void checkUnlocked(CbmEntry entry) throws IOException {
        List<DosFile> files = new ArrayList<>(entry instanceof DosFile file ? List.of(file) : List.of());
        if (entry.directory().isPresent()) {
            free.recount();
            for (DosDirectory directory : free.usage().directories()) {
                files.addAll(directory.path().startsWith(entry.path()) ? directory.files() : List.of());
            }
        }
        for (DosFile file : files) {
            if (file.isLocked() && !file.isFolder()) {
                throw file.path().refusal("it is locked; give it write permission first (mode 644)");
            }
        }
    }

    /**
     * Scratches a file as the drive does: it clears only the entry's type and frees the blocks, so the file can still
     * be recovered. A block that something else uses stays allocated.
     */
    void scratch(DosFile file) throws IOException {
        DosDisk disk = file.disk();
        BlockUsage before = free.usage();
        free.allocatorOf(disk).release(file.blocks());
        DosEntry.TYPE.set(file.bytes(), 0);
        file.parent().removeEntry(file);
        if (file.isFolder()) {
            // The blocks of a folder's content are those that had a user before, and have none after a fresh count.
            free.recount();
            BlockUsage after = free.usage();
            for (int block : disk.blocksWhere(each -> before.usersOf(disk, each) > 0 && after.isUnused(disk, each))) {
                disk.bam().mark(block, true);
            }
        }
    }
}
