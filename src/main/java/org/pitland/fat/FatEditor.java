package org.pitland.fat;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.PlainEditor;
import org.pitland.volume.edit.SizeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** One edit of a sound volume that starts with its device. Nothing is written before {@link #finish}. */
final class FatEditor implements PlainEditor, SizeEditor {
    private final FatImage image;
    private final FatWriter writer;
    private final Instant now;
    private boolean finished;

    /** The edit changes what {@code image} has cached, so nothing else may use that. */
    FatEditor(FatImage image, Instant now) throws IOException {
        this.image = image;
        this.now = now;
        writer = new FatWriter(image);
    }

    @Override
    public Optional<Entry> find(EntryPath path) throws IOException {
        return image.entryAt(path);
    }

    @Override
    public Limits limits() {
        return new FatLimits(image.geometry.clusterSize(), writer::freeBytes, writer.grows);
    }

    /** The directory in which a path can be made. */
    private FatDirectory parentOfNew(EntryPath path) throws IOException {
        if (find(path).isPresent()) {
            throw Lookup.taken(path);
        }
        FatNames.check(path);
        return image.directoryAt(path.parent());
    }

    private void add(FatDirectory parent, EntryPath path, Bytes entry) throws IOException {
        parent.add(path.name(), entry);
        writer.changed(parent, path);
    }

    private long clusterOf(EntryPath folder) throws IOException {
        return folder.isRoot()
                ? FatImage.ROOT
                : image.directoryAt(folder).chain.get(0).start();
    }

    @Override
    public void createFolder(EntryPath path, Attributes attributes, FolderContents contents) throws IOException {
        FatDirectory parent = parentOfNew(path);
        FatDirectory directory = FatDirectory.create(writer.resize(List.of(), 1), clusterOf(path.parent()), attributes);
        image.register(directory);
        writer.changed(directory, path);
        add(
                parent,
                path,
                DirectoryEntry.create(
                        DirectoryEntry.FOLDER, directory.chain.get(0).start(), attributes));
    }

    @Override
    public void createFile(EntryPath path, Content content, Attributes attributes) throws IOException {
        FatDirectory parent = parentOfNew(path);
        if (content.size() > DirectoryEntry.LENGTH.maximum()) {
            throw path.refusal("a file on FAT must be smaller than 4 GiB");
        }
        Bytes entry = DirectoryEntry.create(DirectoryEntry.ARCHIVE, 0, attributes);
        writer.store(entry, List.of(), content);
        add(parent, path, entry);
    }

    @Override
    public void replaceInPlace(EntryPath path, Content content, Attributes attributes) throws IOException {
        InPlace.checkIsFile(find(path).orElseThrow(() -> Lookup.missing(path)));
        FatDirectory.Child file = image.require(path).child();
        List<Extent> chain = image.chainOf(file);
        InPlace.checkFits(
                path, content, Math.min(DirectoryEntry.LENGTH.maximum(), ByteRange.totalLength(image.rangesOf(chain))));
        writer.store(file.fields(), chain, content);
        setAttributes(path, attributes);
    }

    @Override
    public void move(EntryPath from, EntryPath to) throws IOException {
        from.checkMovable(to);
        FatImage.Found source = image.require(from);
        source.path()
                .checkMovable(find(to.parent())
                        .orElseThrow(() -> Lookup.missing(to.parent()))
                        .path()
                        .child(to.name()));
        Bytes entry = source.child().fields().copy();
        // The old name goes first, so that the new one may differ from it only in case.
        source.parent().remove(source.child());
        writer.changed(source.parent(), from);
        add(parentOfNew(to), to, entry);
        if (source.child().isFolder()) {
            FatDirectory moved = image.directoryAt(to);
            long parent = clusterOf(to.parent());
            moved.parentEntry().ifPresent(dots -> DirectoryEntry.setCluster(dots, parent));
            writer.changed(moved, to);
        }
    }

    @Override
    public void delete(EntryPath path) throws IOException {
        path.checkDeletable();
        FatImage.Found found = image.require(path);
        release(found.child());
        found.parent().remove(found.child());
        writer.changed(found.parent(), path);
    }

    private void release(FatDirectory.Child child) throws IOException {
        if (child.isFolder()) {
            FatDirectory directory = image.directoryOf(child);
            for (FatDirectory.Child within : directory.children()) {
                release(within);
            }
            writer.release(directory);
        } else {
            writer.store(child.fields().copy(), image.chainOf(child), ImportNode.NO_CONTENT);
        }
    }

    @Override
    public void forgetDeleted() throws IOException {
        image.root().forgetDeleted();
        writer.changed(image.root(), EntryPath.ROOT);
    }

    @Override
    public void setAttributes(EntryPath path, Attributes attributes) throws IOException {
        if (path.isRoot()) {
            throw path.refusal("FAT records nothing about the root folder");
        }
        FatImage.Found found = image.require(path);
        DirectoryEntry.setAttributes(found.child().fields(), attributes);
        writer.changed(found.parent(), path);
    }

    @Override
    public void changeLabels(Map<String, String> changes) throws IOException {
        for (Map.Entry<String, String> change : changes.entrySet()) {
            OptionException.check(
                    change.getKey().equals("label"), "--" + change.getKey(), "FAT has no such identifier");
            String label = change.getValue().stripTrailing();
            FatNames.checkLabel(label);
            image.root().setLabel(label, now);
            writer.changed(image.root(), EntryPath.ROOT);
            if (image.hasIdentity()) {
                BootSector.LABEL.set(image.identity(), label.isEmpty() ? BootSector.NO_LABEL : label);
            }
        }
    }

    @Override
    public SizeEditor size() {
        return this;
    }

    @Override
    public void setGrowth(boolean allowed) throws RefusedException {
        if (allowed && !image.device.isResizable()) {
            throw new RefusedException("the volume cannot grow: it lies in a partition or on a device");
        }
        writer.grows = allowed;
    }

    @Override
    public void resize(long size, boolean moved) throws RefusedException {
        throw new RefusedException(FatLimits.NO_RESIZING);
    }

    @Override
    public boolean hasFreedEnd() {
        return false;
    }

    @Override
    public void finish() throws IOException {
        if (!finished) {
            finished = true;
            writer.write();
        }
    }
}
