package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.pitland.disk.Disk;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Pointer;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.Sizes;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Structure;

/** The descriptor tree of the ISO 9660 side. */
public final class IsoStructures {
    private final IsoImage image;
    private final OverlayDevice device;

    public IsoStructures(IsoImage image) {
        this.image = image;
        device = image.device();
    }

    public List<Structure> all() {
        List<Structure> top = new ArrayList<>();
        top.add(new Structure(null, "ISO 9660 Volume Descriptors").withChildren(this::descriptors));
        if (BootCatalog.recordSector(image).isPresent()) {
            top.add(new Structure(null, "El Torito").withChildren(this::boot));
        }
        image.hierarchies().forEach(hierarchy -> top.add(tree(hierarchy)));
        return top;
    }

    private Structure node(Structure parent, Layout layout, ByteRange range, long origin) {
        Pointer.Resolver resolver = pointer -> {
            long offset = (pointer.block() + (pointer.space() == Pointer.OWN ? origin : 0)) * SECTOR;
            return pointer.block() > 0 && offset < device.size() ? OptionalLong.of(offset) : OptionalLong.empty();
        };
        return new Structure(parent, layout.name())
                .withBytes(List.of(range))
                .withFields(() -> layout.describe(Bytes.of(device.read(range.start(), (int) range.length())), resolver))
                .withMover(shift -> {
                    long start = range.start() - shift.distance(range.start());
                    Bytes bytes = Bytes.of(device.read(start, (int) range.length()));
                    layout.movePointers(
                            bytes,
                            pointer -> pointer.block()
                                    - shift.distance(resolver.offsetOf(pointer).orElse(0)) / SECTOR);
                    device.update(start, bytes.array());
                });
    }

    private Structure owner(Structure parent, Layout layout, ByteRange range, long origin, BlockUse use) {
        return node(parent, layout, range, origin).withBlocks(use, List.of(IsoImage.padded(range)));
    }

    private List<Structure> descriptors(Structure parent) {
        SortedMap<Long, Structure> nodes = new TreeMap<>();
        BiConsumer<SortedMap<Long, Bytes>, Long> add = (descriptors, origin) -> descriptors.forEach((sector, bytes) -> {
            Layout layout = IsoDescriptor.layoutOf(bytes);
            boolean last = IsoDescriptor.TYPE.get(bytes) == IsoDescriptor.TERMINATOR;
            nodes.put(
                    sector,
                    owner(parent, layout, new ByteRange(sector * SECTOR, SECTOR), origin, BlockUse.VOLUME)
                            .withDetail(last ? "terminator" : layout.summaryOf(bytes)));
        });
        add.accept(image.descriptors(), 0L);
        image.hierarchies().forEach(hierarchy -> add.accept(hierarchy.descriptors(), hierarchy.origin()));
        return List.copyOf(nodes.values());
    }

    private List<Structure> boot(Structure parent) throws IOException {
        BootCatalog catalog = BootCatalog.read(image).orElseThrow();
        List<Structure> nodes = new ArrayList<>(List.of(
                owner(parent, ElTorito.CATALOG, new ByteRange(catalog.sector() * SECTOR, SECTOR), 0, BlockUse.VOLUME)));
        for (BootCatalog.Slot slot : catalog.slots()) {
            BootEntry entry = BootCatalog.describe(
                    device,
                    slot,
                    BootCatalog.knownLength(device, slot).orElse(BootCatalog.loadedBytes(slot)),
                    Optional.empty());
            boolean grub = BootInfoTable.isGrub(device, slot.start());
            nodes.add(new Structure(parent, "Boot Image")
                    .withDetail(entry.platform().toString())
                    .withBytes(List.of(entry.image()))
                    .withBlocks(BlockUse.RESERVED, List.of(IsoImage.padded(entry.image())))
                    .withMover(shift -> {
                        ByteRange moved = shift.apply(List.of(entry.image())).get(0);
                        if (entry.infoTable() && !moved.equals(entry.image())) {
                            long length = ElTorito.INFO_LENGTH.get(
                                    Bytes.of(device.read(moved.start(), ElTorito.INFO_TABLE.size())));
                            BootInfoTable.write(device, image.start(), new ByteRange(moved.start(), length), grub);
                        }
                        new Disk(device).followImage(slot.start(), moved.start(), OptionalLong.empty());
                    }));
        }
        return nodes;
    }

    private Structure tree(Hierarchy hierarchy) {
        return new Structure(null, hierarchy.title() + " Tree").withChildren(parent -> {
            List<Structure> nodes = new ArrayList<>();
            IsoDescriptor form = hierarchy.form();
            long size = Math.min(form.pathTableSize.get(hierarchy.descriptor()), 16L * Content.CHUNK);
            for (int i = 0; i < form.pathTables.size(); i++) {
                long block = form.pathTables.get(i).get(hierarchy.descriptor());
                if (block > 0) {
                    Layout layout = (i < 2 ? PathTable.LITTLE : PathTable.BIG).layout;
                    nodes.add(owner(
                            parent,
                            layout,
                            new ByteRange((hierarchy.origin() + block) * SECTOR, size),
                            hierarchy.origin(),
                            BlockUse.VOLUME));
                }
            }
            nodes.add(root(parent, hierarchy));
            return nodes;
        });
    }

    private Structure root(Structure parent, Hierarchy hierarchy) throws IOException {
        return directory(parent, hierarchy, IsoImage.rootSector(hierarchy)).withPath(EntryPath.ROOT);
    }

    private Structure directory(Structure parent, Hierarchy hierarchy, long sector) throws IOException {
        parent.path().orElse(EntryPath.ROOT).checkDepth();
        IsoDirectory directory = image.directory(hierarchy, sector);
        List<ByteRange> ranges = List.of(directory.range());
        return new Structure(parent, "Directory")
                .withDetail(Sizes.rounded(directory.range().length()))
                .withBytes(ranges)
                .withBlocks(BlockUse.DIRECTORY, ranges)
                .withChildren(self -> {
                    List<Structure> nodes = new ArrayList<>();
                    for (IsoEntry item : directory.items()) {
                        for (int i = 0; i < item.records().size(); i++) {
                            nodes.add(record(self, item, i));
                        }
                    }
                    return nodes;
                });
    }

    private Structure record(Structure parent, IsoEntry item, int index) {
        Bytes bytes = item.records().get(index);
        Hierarchy hierarchy = item.hierarchy();
        Structure node = node(
                parent,
                DirectoryRecord.LAYOUT,
                new ByteRange(item.offset() + bytes.start() - item.first().start(), bytes.length()),
                hierarchy.origin());
        boolean own = DirectoryRecord.isSelfOrParent(bytes);
        if (own) {
            node.withDetail(DirectoryRecord.IDENTIFIER.in(bytes).isZero() ? "this directory" : "parent");
        } else {
            node.withDetail(item.name())
                    .withPath(parent.path().orElse(EntryPath.ROOT).child(item.name()));
        }
        return own && item.areas().isEmpty()
                ? node
                : node.withChildren(self -> {
                    List<Structure> nodes = new ArrayList<>();
                    for (ByteRange area : index == 0 ? item.areas().keySet() : Set.<ByteRange>of()) {
                        nodes.add(owner(self, SystemUse.AREA, area, hierarchy.origin(), BlockUse.DIRECTORY));
                    }
                    ByteRange data = hierarchy.rangeOf(bytes);
                    if (!own && item.kind() == EntryKind.FOLDER) {
                        nodes.add(directory(self, hierarchy, item.directorySector()));
                    } else if (!own && data.length() > 0) {
                        ByteRange whole = ByteRange.between(
                                data.start() - DirectoryRecord.ATTRIBUTE_BLOCKS.get(bytes) * SECTOR, data.end());
                        nodes.add(new Structure(self, "Data")
                                .withDetail(Sizes.rounded(data.length()))
                                .withBytes(List.of(data))
                                .withBlocks(BlockUse.DATA, List.of(IsoImage.padded(whole))));
                    }
                    return nodes;
                });
    }

    /** The node of the last of the items that lead from a tree's root. */
    public Structure of(Hierarchy hierarchy, List<IsoEntry> lineage) throws IOException {
        Hierarchy recorded = image.hierarchies().stream()
                .filter(other -> other.descriptors().equals(hierarchy.descriptors()))
                .findFirst()
                .orElseThrow();
        Structure node = root(tree(recorded), recorded);
        for (int i = 0; i < lineage.size(); i++) {
            IsoEntry item = lineage.get(i);
            node = record(node, IsoDirectory.item(device, recorded, item.offset(), item.records()), 0);
            node = i + 1 < lineage.size() ? directory(node, recorded, item.directorySector()) : node;
        }
        return node;
    }
}
