package org.pitland.iso9660.edit;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.nio.file.NotDirectoryException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Codec;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.ProtectionEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;
import org.pitland.volume.video.DvdPlacement;

/**
 * One edit of a plain ISO 9660 image. The {@linkplain IsoImage#preferred preferred} hierarchy leads, and the {@link
 * IsoWriter} keeps the others in step. A new file's data is placed at once, and the directories are written by {@link
 * #finish}.
 */
public final class IsoEditor implements VolumeEditor, EditedTree, Limits, SizeEditor, SectorAllocator {
    private static final int MAX_TARGET = 4095;

    private final OverlayDevice device;

    private final IsoAllocator sectors;
    private final EntryMatcher leading;
    private final IsoWriter writer;
    private final DvdPlacement dvd;
    private final boolean ignoresCase;
    private boolean moved;
    private boolean changed;
    private OptionalLong size = OptionalLong.empty();

    /** {@code saved} is the free space of the image as it was last saved, whose sectors are used first. */
    public IsoEditor(IsoImage image, IsoFreeSpace saved) throws IOException {
        device = image.device();

        sectors = new IsoAllocator(image, saved);
        EditableHierarchy tree = new EditableHierarchy(image, image.preferred());
        leading = new EntryMatcher(tree, this, true);
        writer = new IsoWriter(image, this, tree, this);
        dvd = new DvdPlacement(this, device, new FileSectors());
        ignoresCase = image.isMicrosofts();
        if (writer.hasReadAll() || sectors.shouldSearch()) {
            searchGaps();
        }
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        Optional<EditableEntry> entry =
                path.isRoot() ? Optional.of(leading.tree().root.selfEntry) : leading.entry(path);
        return entry.map(found -> found.stored.toEntry(path));
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return leading.directory(folder).stream()
                .flatMap(found -> found.entries().stream())
                .filter(entry -> entry.stored.isVisible())
                .map(entry -> entry.name)
                .toList();
    }

    @Override
    public List<ByteRange> dataRanges(EntryPath file) throws IOException {
        EditableEntry entry = leading.entry(file).orElseThrow(() -> Lookup.missing(file));
        return entry.stored.ranges();
    }

    @Override
    public long take(long count, long from) throws IOException {
        return sectors.take(count, from);
    }

    @Override
    public List<Extent> freeRuns() throws IOException {
        return sectors.freeRuns();
    }

    @Override
    public void searchGaps() throws IOException {
        sectors.searchGaps();
    }

    @Override
    public boolean tryTake(List<Extent> runs) throws IOException {
        return sectors.tryTake(runs, List.of());
    }

    @Override
    public Optional<DvdPlacement.Storage> storageOf(EntryPath file) {
        return Optional.of(new FileSectors());
    }

    @Override
    public void release(ByteRange range) throws IOException {
        sectors.release(range);
    }

    @Override
    public boolean claim(long sector) throws IOException {
        return !sectors.holdsUnnamedData(sector);
    }

    @Override
    public void checkName(EntryPath path) throws IOException {
        IsoNames.check(leading.tree().hierarchy, path);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        return IsoSizeEstimator.DATA;
    }

    @Override
    public long freeBytes() throws IOException {
        return sectors.freeBytes();
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        if (allowed && !device.isResizable()) {
            throw new RefusedException("the volume cannot change its size: it lies in a partition or on a device");
        }
        sectors.mayGrow = allowed;
        if (!allowed) {
            searchGaps();
        }
    }

    private IsoWriter.Insertion prepareInsertion(EntryPath path) throws IOException {
        if (find(path).isPresent()) {
            throw Lookup.taken(path);
        }
        if (!existing(path.parent()).isFolder()) {
            throw new NotDirectoryException(path.parent().toString());
        }
        checkName(path);
        return writer.prepareInsertion(path);
    }

    /**
     * The entry at a path, which must exist. Every change to the tree starts here, so this also notes that there is
     * one.
     */
    private Entry existing(EntryPath path) throws IOException {
        changed = true;
        return find(path).orElseThrow(() -> Lookup.missing(path));
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        prepareInsertion(path).insertFolder(attributes, contents);
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        IsoWriter.Insertion insertion = prepareInsertion(path);
        ByteRange range = new ByteRange(
                content.size() == 0
                        ? 0
                        : take(Extent.blocksFor(content.size(), SECTOR), insertion.firstSector()) * SECTOR,
                content.size());
        place(range, content);
        insertion.insert(EntryKind.FILE, content.size() == 0 ? List.of() : List.of(range), "", attributes);
        dvd.noteCreated(path, content);
    }

    /** Puts content in a range, and zeros in the rest of its last sector. */
    private void place(ByteRange range, Content content) throws IOException {
        device.place(range, content, 0);
        device.erase(ByteRange.between(range.end(), Extent.roundUp(range.end(), SECTOR)));
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        InPlace.checkIsFile(existing(path));
        List<ByteRange> sectors =
                dataRanges(path).stream().map(IsoImage::padded).toList();
        writer.checkOverwritable(path, sectors);
        InPlace.checkFits(path, content, ByteRange.totalLength(sectors));
        dvd.noteOverwriting(path);
        writer.setAttributes(path, attributes);
        List<ByteRange> ranges = ByteRange.slice(sectors, 0, content.size());
        long position = 0;
        for (ByteRange range : ranges) {
            place(range, ranges.size() == 1 ? content : new Slice(content, new ByteRange(position, range.length())));
            position += range.length();
        }
        leading.tree().droppedData.addAll(sectors);
        writer.setData(path, ranges);
    }

    /** Has this edit put the directories into the order that libarchive needs. */
    public void reorder() {
        changed = true;
        writer.reorder();
    }

    /** Has this edit move the files of a DVD that are not where its IFO files expect them. */
    public void repairDvd() {
        changed = true;
        dvd.repair();
    }

    /** Moves the data of files. The records follow afterwards, all at once. */
    private final class FileSectors implements DvdPlacement.Storage {
        @Override
        public void vacate(EntryPath file) throws IOException {
            searchGaps();
            for (ByteRange range : dataRanges(file)) {
                release(IsoImage.padded(range));
            }
        }

        @Override
        public boolean tryTake(List<Extent> runs, boolean overUnnamed) throws IOException {
            searchGaps();
            List<ByteRange> allowed = new ArrayList<>(writer.unreferencedData());
            allowed.addAll(overUnnamed ? sectors.unnamed() : List.of());
            return sectors.tryTake(runs, ByteRange.union(allowed));
        }

        @Override
        public long takeAnywhere(List<Extent> places) throws IOException {
            return take(places.get(places.size() - 1).end(), 0);
        }

        @Override
        public void store(EntryPath file, Content content, Extent sectors) throws IOException {
            place(new ByteRange(sectors.start() * SECTOR, content.size()), content);
        }
    }

    @Override
    public boolean ignoresCase() {
        return ignoresCase;
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        Optional<String> refusal = refusalOf(Feature.SYMBOLIC_LINK);
        if (refusal.isPresent()) {
            throw path.refusal(refusal.get());
        }
        if (target.isEmpty() || target.getBytes(UTF_8).length > MAX_TARGET) {
            throw path.refusal("a link's target has from 1 to " + MAX_TARGET + " bytes");
        }
        prepareInsertion(path).insert(EntryKind.SYMBOLIC_LINK, List.of(), target, attributes);
    }

    /** ISO 9660 has no hard links as such, so this makes a second record for the same data. */
    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        Entry entry = existing(existing);
        if (entry.isFolder()) {
            throw Lookup.linkedFolder(existing);
        }
        String target = RockRidge.target(leading.entry(existing).orElseThrow().stored);
        prepareInsertion(path)
                .linkedTo(existing)
                .insert(entry.kind(), dataRanges(existing), target, entry.attributes());
        dvd.noteNamed(path);
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        existing(from).path().checkMovable(to);
        prepareInsertion(to);
        dvd.noteRemoving(from);
        dvd.noteNamed(to);
        writer.move(from, to);
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        existing(path).path().checkDeletable();
        dvd.noteRemoving(path);
        writer.delete(path);
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        writer.setAttributes(existing(path).path(), attributes);
    }

    @Override
    public void changeLabels(Map<String, String> changes) {
        changed = true;
        changes.forEach((key, value) -> {
            IsoSetting setting = IsoSetting.of(key);
            int bytes = setting.primaryField().size();
            OptionException.check(
                    value.length() <= bytes, "--" + key, "is too long: ISO 9660 allows " + bytes + " characters");
            OptionException.parse(
                    "--" + key, value, text -> Codec.padded(ISO_8859_1, ' ').parse(text, bytes));
            writer.setText(setting.field(), value);
        });
    }

    @Override
    public Optional<BootSpace> bootSpace() {
        changed = true;
        return Optional.of(writer);
    }

    @Override
    public void resize(long bytes, boolean moved) throws IOException {
        setGrowth(true);
        searchGaps();
        writer.readAll();
        changed = true;
        size = OptionalLong.of(bytes);
        this.moved = moved;
    }

    @Override
    public void finish() throws IOException {
        if (changed) {
            changed = false;
            writer.followData(dvd.settle());
            releaseDeleted();
            writer.writeTrees();
            if (size.isPresent()) {
                sectors.resize(size.getAsLong(), moved);
            } else {
                sectors.growToFit(writer.directoriesEnd());
            }
            writer.finish(sectors.usedEnd());
            // The boot entries change after this edit, so their images are listed while they may still be in use.
            if (writer.hasReadAll()) {
                writer.deletedBootData().forEach(sectors::noteFreed);
            }
            writer.bootSectors.forEach(sectors::noteFreed);
            sectors.writeFreed();
        }
    }

    /**
     * It takes every directory to prove that nothing else leads to a deleted file's data. That can be left to the edit that wants
     * the sectors, unless the data was never saved and so must not be written.
     */
    private void releaseDeleted() throws IOException {
        List<ByteRange> dropped = writer.droppedData();
        if (writer.hasReadAll()
                || dropped.stream()
                        .anyMatch(range -> !device.changedRanges(range).isEmpty())) {
            for (ByteRange range : writer.unreferencedData()) {
                searchGaps();
                release(range);
            }
        } else {
            dropped.forEach(sectors::noteFreed);
        }
    }

    @Override
    public Limits limits() {
        return this;
    }

    @Override
    public SizeEditor size() {
        return this;
    }

    @Override
    public ProtectionEditor protection() {
        return ProtectionEditor.NONE;
    }

    @Override
    public boolean growsByItself() throws IOException {
        return device.isResizable();
    }

    @Override
    public boolean hasFreedEnd() {
        return false;
    }

    /** ISO 9660 keeps no record of a deleted entry. */
    @Override
    public void forgetDeleted() {}

    @Override
    public Optional<String> refusalOf(Feature feature) {
        return feature == Feature.SYMBOLIC_LINK && !leading.tree().hierarchy.hasRockRidge()
                ? Optional.of("a symbolic link needs Rock Ridge, which this image lacks; convert it first")
                : Optional.empty();
    }
}
