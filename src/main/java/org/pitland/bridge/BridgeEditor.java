package org.pitland.bridge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.edit.IsoSetting;
import org.pitland.iso9660.edit.IsoWriter;
import org.pitland.iso9660.edit.SectorAllocator;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.space.Extent;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.BootSpace;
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
import org.pitland.volume.video.DvdPlacement;

/**
 * Edits a bridge. Each change is made in UDF, which holds the data and hands out all space, and is passed on to the ISO
 * 9660 side.
 *
 * <p>The ISO 9660 side finds its own entries by comparing with the UDF tree, so it must hear of a change before UDF
 * makes it. For a new entry it therefore gives a slot first, which is filled once UDF has placed the data.
 */
final class BridgeEditor implements VolumeEditor, SizeEditor, SectorAllocator {
    private final UdfEditor udf;
    private final IsoImage image;
    private @Nullable IsoWriter iso;

    BridgeEditor(UdfEditor udf, IsoImage image) {
        this.udf = udf;
        this.image = image;
    }

    private IsoWriter iso() throws IOException {
        if (iso == null) {
            // Lending starts from what has an owner before the edit, and asking for it once UDF has finished would
            // start a new edit.
            udf.sharedSpace();
            iso = IsoWriter.following(image, udf, this);
        }
        return iso;
    }

    @Override
    public long take(long count, long from) throws IOException {
        return udf.sharedSpace().take(count, from);
    }

    @Override
    public List<Extent> freeRuns() throws IOException {
        return udf.sharedSpace().freeRuns();
    }

    @Override
    public void searchGaps() throws IOException {
        udf.sharedSpace().searchGaps();
    }

    @Override
    public List<Extent> lastResort() throws IOException {
        return udf.sharedSpace().freeBeforeAnchor();
    }

    @Override
    public boolean tryTake(List<Extent> runs) throws IOException {
        return udf.sharedSpace().tryTake(runs);
    }

    @Override
    public long firstDataSector() throws IOException {
        return udf.sharedSpace().partitionStart();
    }

    @Override
    public Optional<DvdPlacement.Storage> storageOf(EntryPath file) throws IOException {
        return udf.storageOf(file);
    }

    @Override
    public void release(ByteRange range) throws IOException {
        udf.sharedSpace().release(range);
    }

    @Override
    public boolean claim(long sector) throws IOException {
        return udf.sharedSpace().isClear(sector);
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        return udf.find(path);
    }

    @Override
    public void setGrowth(boolean allowed) throws IOException {
        udf.size().setGrowth(allowed);
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        IsoWriter.Insertion slot = iso().prepareInsertion(path);
        udf.createFolder(path, attributes, contents);
        slot.insertFolder(attributes, contents);
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        IsoWriter.Insertion slot = iso().prepareInsertion(path);
        slot.insert(EntryKind.FILE, udf.createAndLocate(path, content, attributes), "", attributes);
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        InPlace.checkIsFile(udf.find(path).orElseThrow(() -> Lookup.missing(path)));
        List<ByteRange> old = udf.dataRanges(path);
        iso().checkOverwritable(path, old);
        iso().setAttributes(path, attributes);
        udf.replaceInPlace(path, content, attributes);
        iso().setData(path, udf.dataRanges(path));
    }

    @Override
    public boolean rewrite(List<EntryPath> names, Content content) throws IOException {
        if (!udf.hasMoreThanContent(names.get(0))) {
            return false;
        }
        Attributes attributes = udf.find(names.get(0)).orElseThrow().attributes();
        List<IsoWriter.Insertion> slots = new ArrayList<>();
        for (EntryPath name : names) {
            iso().delete(name);
            slots.add(iso().prepareInsertion(name));
        }
        if (!udf.rewrite(names, content)) {
            throw names.get(0).refusal("it has names that its entry does not count, so its streams cannot be kept");
        }
        for (IsoWriter.Insertion slot : slots) {
            slot.insert(EntryKind.FILE, udf.dataRanges(names.get(0)), "", attributes);
        }
        return true;
    }

    void reorderIso() throws IOException {
        iso().reorder();
    }

    void repairDvd() throws IOException {
        iso();
        udf.repairDvd();
    }

    @Override
    public void createSymbolicLink(EntryPath path, String target, Attributes attributes) throws IOException {
        IsoWriter.Insertion slot = iso().prepareInsertion(path);
        udf.createSymbolicLink(path, target, attributes);
        slot.insert(EntryKind.SYMBOLIC_LINK, List.of(), target, attributes);
    }

    @Override
    public void createHardLink(EntryPath path, EntryPath existing) throws IOException {
        IsoWriter.Insertion slot = iso().prepareInsertion(path).linkedTo(existing);
        udf.createHardLink(path, existing);
        Entry entry = udf.find(path).orElseThrow();
        boolean link = entry.kind() == EntryKind.SYMBOLIC_LINK;
        List<ByteRange> data = link ? List.of() : udf.dataRanges(path);
        if (!link
                && (ByteRange.totalLength(data) != entry.size()
                        || data.stream().anyMatch(range -> range.start() % IsoDescriptor.SECTOR != 0))) {
            throw existing.refusal("it is embedded or sparse, so ISO 9660 cannot share it; copy it instead");
        }
        slot.insert(entry.kind(), data, link ? udf.linkTarget(path) : "", entry.attributes());
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        iso().move(from, to);
        udf.move(from, to);
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        iso().delete(path);
        udf.delete(path);
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        iso().setAttributes(path, attributes);
        udf.setAttributes(path, attributes);
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        udf.changeLabels(changes);
        for (String key : List.of("label", "lvid")) {
            if (changes.containsKey(key)) {
                iso().setText(IsoSetting.LABEL.field(), changes.get(key));
            }
        }
    }

    @Override
    public Optional<BootSpace> bootSpace() throws IOException {
        return Optional.of(iso());
    }

    @Override
    public void resize(long size, boolean moved) throws IOException {
        udf.size().resize(size, moved);
        // The ISO 9660 side records the new size. It starts second, since lending space fixes whether UDF may grow.
        iso().readAll();
    }

    @Override
    public void finish() throws IOException {
        IsoWriter writer = iso;
        iso = null;
        if (writer == null) {
            udf.finish();
            return;
        }
        writer.followData(udf.settleDvd());
        writer.writeTrees();
        udf.finish();
        writer.finish(udf.sharedSpace().partitionEnd());
    }

    @Override
    public boolean hasFreedEnd() {
        return udf.size().hasFreedEnd();
    }

    @Override
    public void forgetDeleted() throws IOException {
        udf.forgetDeleted();
    }

    @Override
    public Limits limits() {
        return new BridgeLimits(udf.limits(), image);
    }

    @Override
    public SizeEditor size() {
        return this;
    }

    @Override
    public ProtectionEditor protection() {
        return udf.protection();
    }

    @Override
    public List<String> namesIn(EntryPath folder) throws IOException {
        return udf.namesIn(folder);
    }
}
