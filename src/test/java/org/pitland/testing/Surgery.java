package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.layout.FieldValue;
import org.pitland.ops.edit.RawEdits;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.volume.Lookup;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** Changes named fields of a good image, to make a damaged or unusual one. */
public final class Surgery {
    private final Path image;
    private final int blockSize;

    public Surgery(Path image) throws IOException {
        this.image = image;
        try (Document document = Pitland.open(image)) {
            blockSize = document.volume().summary().blockSize();
        }
    }

    public int blockSize() {
        return blockSize;
    }

    /** The offsets of all nodes of the descriptor tree with a title, in the tree's order. */
    public List<Long> all(String title) throws IOException {
        try (Document document = Pitland.open(image)) {
            List<Long> offsets = new ArrayList<>();
            Deque<Structure> pending =
                    new ArrayDeque<>(document.volume().layout().structures());
            while (!pending.isEmpty()) {
                Structure node = pending.removeFirst();
                if (node.title().equals(title)) {
                    offsets.add(node.offset().orElseThrow());
                }
                pending.addAll(node.children());
            }
            assertThat(offsets).as(title).isNotEmpty();
            return offsets;
        }
    }

    public long first(String title) throws IOException {
        return all(title).get(0);
    }

    private List<Structure> lineage(String path) throws IOException {
        try (Document document = Pitland.open(image)) {
            return document.volume()
                    .layout()
                    .structureOf(Lookup.entry(document.volume(), EntryPath.parse(path)))
                    .lineage();
        }
    }

    public long entry(String path) throws IOException {
        List<Structure> lineage = lineage(path);
        return lineage.get(lineage.size() - 1).offset().orElseThrow();
    }

    public long identifier(String path) throws IOException {
        List<Structure> lineage = lineage(path);
        return lineage.get(lineage.size() - 2).offset().orElseThrow();
    }

    public long partitionStart() throws IOException {
        return PartitionDescriptor.START.get(read(first("Partition Descriptor")));
    }

    /** A block's worth of bytes from an offset. */
    public Bytes read(long offset) throws IOException {
        try (FileDevice file = FileDevice.openForReading(image)) {
            return Bytes.of(file.read(offset, blockSize));
        }
    }

    public void write(long offset, Bytes bytes) throws IOException {
        try (FileDevice file = FileDevice.openForWriting(image)) {
            file.write(offset, bytes.toArray());
        }
    }

    public void zero(long offset) throws IOException {
        write(offset, Bytes.zeroed(blockSize));
    }

    /** Changes a descriptor and leaves its tag as it was. */
    public void spoil(long offset, Consumer<Bytes> change) throws IOException {
        Bytes bytes = read(offset);
        change.accept(bytes);
        write(offset, bytes);
    }

    /** Changes a descriptor and seals it again. */
    public void change(long offset, Consumer<Bytes> change) throws IOException {
        spoil(offset, change.andThen(bytes -> Tag.seal(bytes, Tag.LOCATION.get(bytes))));
    }

    public void changeEntry(String path, BiConsumer<FileEntry, Bytes> change) throws IOException {
        changeEntry(entry(path), change);
    }

    public void changeEntry(long offset, BiConsumer<FileEntry, Bytes> change) throws IOException {
        change(offset, bytes -> change.accept(FileEntry.formOf(bytes).orElseThrow(), bytes));
    }

    /** Gives a name other characters, which must take as many bytes. */
    public void rename(String path, String name) throws IOException {
        change(identifier(path), identifier -> {
            assertThat(OstaText.encodedLength(name)).isEqualTo(FileIdentifier.NAME_LENGTH.getInt(identifier));
            FileIdentifier.NAME.in(identifier).put(0, OstaText.encode(name));
        });
    }

    /** Replaces an entry's allocation descriptors. */
    public void setExtents(String path, AllocationDescriptor form, long size, FileExtent... extents)
            throws IOException {
        changeEntry(path, (entry, bytes) -> {
            IcbTag.setFormCode(bytes, form.code());
            entry.informationLength.set(bytes, size);
            entry.descriptorsLength.set(bytes, (long) extents.length * form.size());
            entry.descriptors.in(bytes).clear();
            for (int i = 0; i < extents.length; i++) {
                form.write(entry.descriptors.in(bytes).from((long) i * form.size()), extents[i]);
            }
        });
    }

    public FileExtent firstExtent(String path) throws IOException {
        Bytes bytes = read(entry(path));
        return AllocationDescriptor.of(IcbTag.formCode(bytes))
                .orElseThrow()
                .read(FileEntry.formOf(bytes).orElseThrow().descriptors.in(bytes), 0);
    }

    public List<String> findingCodes() throws IOException {
        try (Document document = Pitland.open(image)) {
            StructureIndex.complete(document.volume().layout());
            return document.findings().stream().map(Finding::code).distinct().toList();
        }
    }

    public long size() throws IOException {
        return Files.size(image);
    }

    public void cutTo(long size) throws IOException {
        try (FileDevice file = FileDevice.openForWriting(image)) {
            file.resize(size);
        }
    }

    /** Changes every copy of a descriptor. */
    public void changeAll(String title, Consumer<Bytes> change) throws IOException {
        for (long offset : all(title)) {
            change(offset, change);
        }
    }

    /** Types a value into a named field of the descriptor at an offset. */
    public void setField(long offset, String name, String text) throws IOException {
        try (Document document = Pitland.open(image)) {
            StructureIndex index = StructureIndex.complete(document.volume().layout());
            for (Structure descriptor : index.descriptorsIn(new ByteRange(offset, 1))) {
                for (FieldValue field : descriptor.fields()) {
                    if (field.name().equals(name)) {
                        RawEdits.setField(document, descriptor, field, text, index);
                        document.save(Progress.NONE);
                        return;
                    }
                }
            }
        }
        throw new AssertionError("no field " + name + " at " + offset);
    }

    /** The offset of a path's record in the ISO 9660 tree. */
    public long isoRecord(String path) throws IOException {
        try (Document document = Document.open(
                image, new OpenOptions(true, VolumeChoice.NEWEST.withTree(VolumeChoice.Tree.ISO)), Clock.systemUTC())) {
            return document.volume()
                    .layout()
                    .placeOf(Lookup.entry(document.volume(), EntryPath.parse(path)))
                    .start();
        }
    }
}
