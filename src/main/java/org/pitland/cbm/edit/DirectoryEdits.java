package org.pitland.cbm.edit;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NotDirectoryException;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosFile;
import org.pitland.layout.Bytes;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Finds the directory entries that an edit works on, and those that new names go into. */
final class DirectoryEdits {
    private final CbmImage image;
    private final CbmFreeSpace free;

    /** The entries that this edit has emptied, by the path that led there, so that a replacement keeps the place. */
    private final Map<EntryPath, Long> vacated = new HashMap<>();

    DirectoryEdits(CbmImage image, CbmFreeSpace free) {
        this.image = image;
        this.free = free;
    }

    CbmEntry entryAt(EntryPath path) throws IOException {
        return image.find(path).orElseThrow(() -> Lookup.missing(path));
    }

    /** The directory that a new entry at a path goes into. */
    DosDirectory parentOf(EntryPath path) throws IOException {
        path.checkStorable();
        if (path.parent().isRoot()) {
            return image.defaultDirectory()
                    .orElseThrow(() -> path.refusal("the disk has no partition; make a folder first"));
        }
        DosDirectory parent = entryAt(path.parent())
                .directory()
                .orElseThrow(() -> new NotDirectoryException(path.parent().toString()));
        if (parent.owner().orElseThrow() instanceof DosFile area && free.usage().isShared(area)) {
            throw parent.path().refusal("this partition shares blocks with something else; check the image");
        }
        return parent;
    }

    /** A drive knows a file by its name alone. A number after {@code ~} says that a second of one name is meant. */
    void checkNameFree(DosDirectory parent, EntryPath path, String rawName, @Nullable CbmEntry self)
            throws IOException {
        Optional<CbmEntry> holder = image.find(path).filter(other -> other != self);
        if (holder.isPresent()) {
            throw Lookup.taken(holder.get().path());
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

    long slotFor(DosDirectory parent, EntryPath path) throws IOException {
        Long own = vacated.remove(path);
        if (own != null
                && parent.slots().contains(own)
                && DosEntry.TYPE.get(image.sectors().from(own)) == 0) {
            DirectorySlots.at(parent.disk(), own).clear();
            return own;
        }
        return free.slotIn(parent, path);
    }

    /** Makes what a folder records of itself agree with its new entry. */
    void updateFolderHeader(DosFile file) throws IOException {
        if (file.form() == DosFile.Form.SUBDIRECTORY && file.directory().isPresent()) {
            Bytes header = file.directory().get().headerBytes();
            DiskHeader.NATIVE.name.set(header, file.rawName());
            DiskHeader.NATIVE_TREE_LINKS.in(header).put(0, DirectorySlots.treeLinksOf(file));
        } else if (file.isFolder()) {
            free.recount();
        }
    }

    void noteVacated(EntryPath path, DosFile file) {
        vacated.put(path, file.place().start());
    }
}
