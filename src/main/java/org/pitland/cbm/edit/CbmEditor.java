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
import org.pitland.cbm.descriptor.SystemArea;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.read.CbmEntry;
import org.pitland.cbm.read.CbmImage;
import org.pitland.cbm.read.CmdPartition;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.io.Content;
import org.pitland.layout.Bytes;
import org.pitland.text.NumberedName;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/** One edit of a Commodore image. It works in memory, and the device is written at the end. */
public final class CbmEditor implements VolumeEditor, Limits {
    private static final int WRITABLE = 0200;

    private final CbmImage image;
    private final CbmFreeSpace free;
    private final DirectoryEdits places;
    private final DosFileScratcher scratcher;

    public CbmEditor(CbmImage image) {
        this.image = image;
        free = new CbmFreeSpace(image);
        places = new DirectoryEdits(image, free);
        scratcher = new DosFileScratcher(free);
    }

    /** Turns a value's refusal into one that names the path. */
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

    /** A GEOS file is known to other programs by the name within it, which the host's name seldom spells. */
    @Override
    public String nameFor(String name, Content content) throws IOException {
        CbmName given = CbmName.parse(name);
        if (!given.extension().equals(CbmName.CVT) || content.size() < CvtFile.HEADER_SIZE) {
            return name;
        }
        return CvtFile.entryIn(Bytes.of(content.read(0, CvtFile.HEADER_SIZE)))
                .map(entry -> CbmName.ofFile(DosEntry.NAME.get(entry), CbmName.CVT, 0)
                        .withCopy(given.copy())
                        .toString())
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
        DosDirectory parent = places.parentOf(path);
        CbmName name = CbmName.parse(path.name());
        String raw = checked(path, name::rawOfFile);
        places.checkNameFree(parent, path, raw, null);
        long slot = places.slotFor(parent, path);
        Bytes entry = DirectorySlots.at(parent.disk(), slot);
        new DosFileWriter(free, parent.disk(), path, entry).write(name, content, attributes.modified());
        DosEntry.NAME.set(entry, raw);
        // A lock comes along from another disk. The host's files, which have owners, are often read-only by chance.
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
        DosFolderWriter maker = new DosFolderWriter(free, path, raw, need);
        if (path.parent().isRoot()
                && image.table().isPresent()
                && maker.createPartition(image.sectors(), image.table().get())) {
            free.recount();
            return;
        }
        DosDirectory parent = places.parentOf(path);
        places.checkNameFree(parent, path, raw, null);
        long slot = places.slotFor(parent, path);
        Bytes entry = DirectorySlots.at(parent.disk(), slot);
        maker.createSubdirectory(parent, entry, name.number(), attributes.modified());
        DosEntry.NAME.set(entry, raw);
        places.updateFolderHeader(parent.addEntry(slot));
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        throw path.refusal(refusalOf(Feature.SYMBOLIC_LINK).orElseThrow());
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        throw path.refusal(refusalOf(Feature.HARD_LINK).orElseThrow());
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        CbmEntry source = places.entryAt(from);
        DosFileMover mover = new DosFileMover(image, free, places, scratcher);
        if (source instanceof DosFile file) {
            mover.move(file, to);
        } else {
            mover.rename((CmdPartition) source, to);
        }
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        CbmEntry member = places.entryAt(path);
        scratcher.checkUnlocked(member);
        if (member instanceof DosFile file) {
            scratcher.scratch(file);
            places.noteVacated(path, file);
        } else if (member instanceof CmdPartition partition) {
            SystemArea.TYPE.set(partition.bytes(), 0);
            image.table().orElseThrow().removeEntry(partition);
            free.recount();
        }
    }

    /** A file without write permission is locked. A folder takes a time where it can, and the rest is passed over. */
    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        if (path.isRoot() || !(places.entryAt(path) instanceof DosFile file)) {
            return;
        }
        Attributes old = file.entry().attributes();
        boolean retimed = !attributes.modified().equals(old.modified());
        boolean timed = file.isGeos()
                || file.disk().dos() == Dos.NATIVE
                || !old.modified().equals(Instant.EPOCH);
        if (!file.isFolder()) {
            if (attributes.uid() != old.uid()
                    || attributes.gid() != old.gid()
                    || attributes.hidden()
                    || (retimed && !timed)) {
                throw path.refusal("a Commodore disk keeps no owner and no hidden flag"
                        + (timed ? "" : ", and this file no time"));
            }
            long type = DosEntry.TYPE.get(file.bytes()) & ~DosEntry.LOCKED;
            boolean locked = (attributes.mode() & WRITABLE) == 0;
            // An unclosed DEL file that lost its lock would read as scratched.
            DosEntry.TYPE.set(file.bytes(), locked ? type | DosEntry.LOCKED : type == 0 ? DosEntry.CLOSED : type);
        }
        if (retimed && timed) {
            DosEntry.TIME.set(file.bytes(), attributes.modified());
        }
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        DiskLabel.change(
                image.defaultDirectory()
                        .orElseThrow(() -> new IOException("the disk has no partition that could have a label")),
                changes);
    }

    @Override
    public void forgetDeleted() throws IOException {
        List<Long> slots = image.table().isPresent()
                ? image.table().get().slots()
                : image.roots().get(0).slots();
        for (long slot : slots) {
            if (DosEntry.TYPE.get(image.sectors().from(slot)) == 0) {
                image.sectors().from(slot).slice(0, DosEntry.LAYOUT.size()).clear();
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
    public ProtectionEditor protection() {
        return ProtectionEditor.NONE;
    }

    @Override
    public Optional<BootEditor> boot() {
        return Optional.empty();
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

    /** A folder depends on the kind of disk and on its free tracks. An editor that is never finished writes nothing. */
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
}
