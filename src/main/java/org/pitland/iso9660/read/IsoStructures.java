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
import java.util.function.ToLongFunction;
import org.pitland.io.ByteRange;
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

/**
 * Builds the descriptor tree of an ISO 9660 volume. Each node's children are read only when they are asked for. A node
 * also knows how to move its pointers, which is how a resize updates the volume.
 */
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
        return node(parent, layout, range, origin, range.length());
    }

    /** From the offset {@code entries} on, the bytes are system use entries that the layout does not reach. */
    private Structure node(Structure parent, Layout layout, ByteRange range, long origin, long entries) {
        Pointer.Resolver resolver = pointer -> {
            long offset = (pointer.block() + (pointer.space() == Pointer.OWN ? origin : 0)) * SECTOR;
            return pointer.block() > 0 && offset < device.size() ? OptionalLong.of(offset) : OptionalLong.empty();
        };
        return new Structure(parent, layout.name())
                .withBytes(List.of(range))
                .withFields(() -> layout.describe(Bytes.read(device, range.start(), (int) range.length()), resolver))
                .withMover(shift -> {
                    long start = range.start() - shift.distance(range.start());
                    Bytes bytes = Bytes.read(device, start, (int) range.length());
                    ToLongFunction<Pointer> moved = pointer -> pointer.block()
                            - shift.distance(resolver.offsetOf(pointer).orElse(0)) / SECTOR;
                    layout.movePointers(bytes.slice(0, entries), moved);
                    SystemUse.AREA.movePointers(bytes.from(entries), moved);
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
            Structure node = owner(parent, layout, new ByteRange(sector * SECTOR, SECTOR), origin, BlockUse.VOLUME);
            nodes.put(sector, node.withDetail(last ? "terminator" : layout.summaryOf(bytes)));
        });
        add.accept(image.descriptors(), 0L);
        image.hierarchies().forEach(hierarchy -> add.accept(hierarchy.descriptors(), hierarchy.origin()));
        return List.copyOf(nodes.values());
    }

    /** These nodes move no pointer, since the {@code boot} package works all those out again after an edit. */
    private List<Structure> boot(Structure parent) throws IOException {
        BootCatalog catalog = BootCatalog.read(image).orElseThrow();
        List<Structure> nodes = new ArrayList<>(List.of(
                owner(parent, ElTorito.CATALOG, new ByteRange(catalog.sector() * SECTOR, SECTOR), 0, BlockUse.VOLUME)
                        .withMover(shift -> {})));
        for (BootCatalog.Slot slot : catalog.slots()) {
            long size = BootCatalog.knownLength(device, slot).orElse(BootCatalog.loadedBytes(slot));
            BootEntry entry = BootCatalog.describe(device, slot, size, Optional.empty());

            nodes.add(new Structure(parent, "Boot Image")
                    .withDetail(entry.platform().toString())
                    .withBytes(List.of(entry.image()))
                    .withBlocks(BlockUse.RESERVED, List.of(IsoImage.padded(entry.image()))));
        }
        return nodes;
    }

    private Structure tree(Hierarchy hierarchy) {
        return new Structure(null, hierarchy.title() + " Tree").withChildren(parent -> {
            List<Structure> nodes = new ArrayList<>();
            for (Hierarchy.PathTableCopy copy : hierarchy.pathTables()) {
                ByteRange range =
                        copy.range().intersect(new ByteRange(copy.range().start(), PathTable.MAX_BYTES));
                if (copy.recorded()) {
                    nodes.add(owner(parent, copy.type().layout, range, hierarchy.origin(), BlockUse.VOLUME));
                }
            }
            nodes.add(root(parent, hierarchy));
            return nodes;
        });
    }

    private Structure root(Structure parent, Hierarchy hierarchy) throws IOException {
        return directory(parent, hierarchy, hierarchy.rootSector())
                .withPath(EntryPath.ROOT)
                .withScan(claims -> IsoEntryScan.ofDirectory(device, hierarchy, hierarchy.rootSector(), claims));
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
                    for (IsoEntry entry : directory.entries()) {
                        for (int i = 0; i < entry.records().size(); i++) {
                            nodes.add(record(self, entry, i));
                        }
                    }
                    return nodes;
                });
    }

    private Structure record(Structure parent, IsoEntry entry, int index) {
        Bytes bytes = entry.records().get(index);
        Hierarchy hierarchy = entry.hierarchy();
        ByteRange range =
                new ByteRange(entry.offset() + bytes.start() - entry.first().start(), bytes.length());
        int behindSkipped =
                hierarchy.skipped() > 0 ? hierarchy.rockRidgeIn(bytes).length() : 0;
        Structure node =
                node(parent, DirectoryRecord.LAYOUT, range, hierarchy.origin(), range.length() - behindSkipped);
        boolean isDot = DirectoryRecord.isSelfOrParent(bytes);
        if (isDot) {
            node.withDetail(DirectoryRecord.IDENTIFIER.in(bytes).isZero() ? "this directory" : "parent");
        } else {
            node.withDetail(entry.name())
                    .withPath(parent.path().orElse(EntryPath.ROOT).child(entry.name()));
        }
        return isDot && entry.areas().isEmpty() ? node : node.withChildren(self -> belowRecord(self, entry, index));
    }

    /** The children of a record: its continuation areas, and the directory or the data that it leads to. */
    private List<Structure> belowRecord(Structure parent, IsoEntry entry, int index) throws IOException {
        Hierarchy hierarchy = entry.hierarchy();
        List<Structure> nodes = new ArrayList<>();
        for (ByteRange area : index == 0 ? entry.areas().keySet() : Set.<ByteRange>of()) {
            nodes.add(owner(parent, SystemUse.AREA, area, hierarchy.origin(), BlockUse.DIRECTORY));
        }
        Bytes record = entry.records().get(index);
        ByteRange data = hierarchy.rangeOf(record);
        if (DirectoryRecord.isSelfOrParent(record)) {
            return nodes;
        } else if (entry.kind() == EntryKind.FOLDER) {
            nodes.add(directory(parent, hierarchy, entry.directorySector()));
        } else if (data.length() > 0) {

            nodes.add(new Structure(parent, "Data")
                    .withDetail(Sizes.rounded(data.length()))
                    .withBytes(List.of(data))
                    .withBlocks(BlockUse.DATA, List.of(hierarchy.sectorsOf(record))));
        }
        return nodes;
    }

    /** The node of one entry, given the entries on the path from a hierarchy's root to it. */
    public Structure of(Hierarchy hierarchy, List<IsoEntry> entriesAlong) throws IOException {
        // The caller may see the hierarchy without Rock Ridge, but the descriptor tree shows all that is recorded.
        Hierarchy recorded = image.hierarchies().stream()
                .filter(other -> other.descriptors().equals(hierarchy.descriptors()))
                .findFirst()
                .orElseThrow();
        Structure node = root(tree(recorded), recorded);
        for (int i = 0; i < entriesAlong.size(); i++) {
            IsoEntry entry = entriesAlong.get(i);
            node = record(node, IsoDirectory.readEntry(device, recorded, entry.offset(), entry.records()), 0);
            node = i + 1 < entriesAlong.size() ? directory(node, recorded, entry.directorySector()) : node;
        }
        return node;
    }
}
