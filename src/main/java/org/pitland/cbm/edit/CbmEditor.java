package org.pitland.cbm.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.CvtFile;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.text.NumberedName;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.PlainEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/**
 * One edit of a Commodore image. All changes are made to the blocks in memory, and {@link #finish} writes them to the
 * device.
 */
public final class CbmEditor implements PlainEditor, Limits {
    private static final int WRITABLE = 0200;

    private final CbmImage image;
    private final CbmFreeSpace free;
    private final DirectoryEdits directories;

    public CbmEditor(CbmImage image) {
        this.image = image;
        free = new CbmFreeSpace(image);
        directories = new DirectoryEdits(image, free);
    }

    /** Computes a value, and turns its {@link IllegalArgumentException} into a refusal that names the path. */
    static <T> T checked(EntryPath path, Supplier<T> value) throws FileSystemException {
        try {
            return value.get();
        } catch (IllegalArgumentException e) {
            FileSystemException named = path.refusal(String.valueOf(e.getMessage()));
            named.initCause(e);
            throw named;
        }
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        return image.entryAt(path);
    }

    /** A CVT file gets the name that is stored within it, since other GEOS programs look for the file by that name. */
    @Override
    public String nameFor(String name, Content content) throws IOException {
        CbmName given = CbmName.parse(name);
        if (!given.extension().equals(CbmName.CVT) || content.size() < CvtFile.HEADER_SIZE) {
            return name;
        }
        return CvtFile.entryIn(Bytes.read(content, 0, CvtFile.HEADER_SIZE))
                .map(entry -> CbmName.ofFile(DosEntry.NAME.get(entry), CbmName.CVT, 0))
                .map(stored -> stored.withCopy(given.copy()).toString())
                .orElse(name);
    }

    @Override
    public void checkName(EntryPath path) throws IOException {
        path.checkStorable();
        checked(path, CbmName.parse(path.name())::rawOfFile);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        return CbmSizeEstimator.NATIVE;
    }

    @Override
    public long freeBytes() throws IOException {
        long blocks = 0;
        for (DosDisk disk : free.usage().disks()) {
            blocks += free.allocatorOf(disk).spare();
        }
        return blocks * ChainBlock.SIZE;
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        DosDirectory parent = directories.parentOf(path);
        CbmName name = CbmName.parse(path.name());
        String raw = checked(path, name::rawOfFile);
        directories.checkNameFree(parent, path, raw, null);
        long slot = directories.slotFor(parent, path);
        Bytes entry = image.sectors().entryAt(slot);
        new DosFileWriter(free, parent.disk(), path, entry).write(name, content, attributes.modified());
        DosEntry.NAME.set(entry, raw);
        // A read-only file from another Commodore disk stays locked. Host files, which have an owner, are often read-
        // only by chance, and are not locked.
        if ((attributes.mode() & WRITABLE) == 0 && attributes.uid() == Attributes.NO_ID) {
            DosEntry.TYPE.set(entry, DosEntry.TYPE.get(entry) | DosEntry.LOCKED);
        }
        if (parent.addEntry(slot).isFolder()) {
            free.recount();
        }
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        ToLongFunction<SizeEstimator> need =
                Objects.requireNonNullElse(contents.size(), any -> DosFolderWriter.DEFAULT_BYTES);
        path.checkStorable();
        CbmName name = CbmName.parseFolder(path.name());
        String raw = checked(path, name::rawOfFolder);
        if (image.find(path).isPresent()) {
            throw Lookup.taken(path);
        }
        DosFolderWriter writer = new DosFolderWriter(free, path, raw, need);
        if (path.parent().isRoot()
                && image.table().isPresent()
                && writer.createPartition(image.sectors(), image.table().get())) {
            free.recount();
            return;
        }
        DosDirectory parent = directories.parentOf(path);
        directories.checkNameFree(parent, path, raw, null);
        long slot = directories.slotFor(parent, path);
        Bytes entry = image.sectors().entryAt(slot);
        writer.createSubdirectory(parent, entry, name.number(), attributes.modified());
        DosEntry.NAME.set(entry, raw);
        directories.updateFolderHeader(parent.addEntry(slot));
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        CbmEntry source = image.entryOf(from);
        DosFileMover mover = new DosFileMover(image, free, directories);
        if (source instanceof DosFile file) {
            mover.move(file, to);
        } else {
            mover.rename((CmdPartition) source, to);
        }
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        directories.delete(path);
    }

    /**
     * A file without write permission becomes locked. A folder takes only the time, where it can store one, and ignores
     * the rest.
     */
    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        if (path.isRoot() || !(image.entryOf(path) instanceof DosFile file)) {
            return;
        }
        Attributes old = file.entry().attributes();
        boolean retimed = !attributes.modified().equals(old.modified());
        boolean timed = file.isGeos()
                || file.disk().dos() == Dos.NATIVE
                || !old.modified().equals(Instant.EPOCH);
        if (!file.isFolder()) {
            boolean reowned = attributes.uid() != old.uid() || attributes.gid() != old.gid();
            if (reowned || attributes.hidden() || (retimed && !timed)) {
                throw path.refusal("a Commodore disk keeps no owner and no hidden flag"
                        + (timed ? "" : ", and this file no time"));
            }
            long type = DosEntry.TYPE.get(file.bytes()) & ~DosEntry.LOCKED;
            boolean locked = (attributes.mode() & WRITABLE) == 0;
            // Without its lock, an unclosed DEL file would have the type 0, which means scratched.
            DosEntry.TYPE.set(file.bytes(), locked ? type | DosEntry.LOCKED : type == 0 ? DosEntry.CLOSED : type);
        }
        if (retimed && timed) {
            DosEntry.TIME.set(file.bytes(), attributes.modified());
        }
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        String reason = "the disk has no partition that could have a label";
        DiskLabel.change(image.defaultDirectory().orElseThrow(() -> new RefusedException(reason)), changes);
    }

    @Override
    public void forgetDeleted() throws IOException {
        List<Long> slots = image.table().isPresent()
                ? image.table().get().slots()
                : image.roots().get(0).slots();
        for (long slot : slots) {
            if (DosEntry.isFree(image.sectors().entryAt(slot))) {
                image.sectors().entryAt(slot).clear();
            }
        }
    }

    @Override
    public void finish() throws IOException {
        image.sectors().flush();
    }

    @Override
    public Limits limits() {
        return this;
    }

    @Override
    public SizeEditor size() {
        return SizeEditor.FIXED;
    }

    @Override
    public boolean growsByItself() throws IOException {
        return false;
    }

    @Override
    public Optional<String> refusalOf(Feature feature) throws IOException {
        return switch (feature) {
            case SYMBOLIC_LINK -> Optional.of("a Commodore disk has no symbolic links");
            case HARD_LINK -> Optional.of("a Commodore disk has no hard links");
            case FOLDER -> folderRefusal();
        };
    }

    /**
     * Whether a folder is possible depends on the kind of disk and on its free tracks, so this tries to make one. The
     * trial's editor is never finished, and so writes nothing.
     */
    private Optional<String> folderRefusal() throws IOException {
        String name = NumberedName.firstFree(
                "tmp", taken -> find(EntryPath.ROOT.child(taken)).isPresent());
        try {
            new CbmEditor(image.reopened())
                    .createFolder(EntryPath.ROOT.child(name), Attributes.of(0755, Instant.EPOCH));
            return Optional.empty();
        } catch (NoSpaceException full) {
            // Deleting files would make room.
            return Optional.empty();
        } catch (FileSystemException refusal) {
            return Optional.ofNullable(refusal.getReason());
        }
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        throw InPlace.refusal(path, "Pitland does not do that on Commodore disks");
    }
}
