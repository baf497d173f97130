package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Fill;
import org.pitland.io.RefusedException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;

/**
 * Writes an edited hierarchy, in four steps.
 *
 * <ol>
 *   <li>Each directory and each new continuation area gets its sectors. A directory stays where it is if it fits.
 *   <li>With every position known, each record that leads to a directory is pointed there.
 *   <li>The directories and areas are written where they differ from the image.
 *   <li>The path tables are written if a directory was added, removed, renamed or moved.
 * </ol>
 *
 * <p>The volume descriptors are updated only in memory, and the caller writes them.
 */
final class HierarchyWriter {
    private final EditableHierarchy tree;
    private final OverlayDevice device;
    private final SectorAllocator sectors;
    private final Hierarchy hierarchy;
    private final ByteRange vacated;
    private final Map<EditableDirectory, Bytes> directories;
    private final Map<EditableDirectory, Long> subdirectoryCounts = new HashMap<>();

    /** Directories and path tables move out of {@code vacated}, which a new boot record needs. */
    HierarchyWriter(EditableHierarchy tree, OverlayDevice device, SectorAllocator sectors, ByteRange vacated) {
        this.tree = tree;
        this.device = device;
        this.sectors = sectors;
        this.vacated = vacated;
        hierarchy = tree.hierarchy;
        directories = tree.directories();
    }

    void write() throws IOException {
        for (ByteRange dropped : tree.droppedDirectories) {
            sectors.release(dropped);
        }
        for (EditableDirectory directory : directories.keySet()) {
            ByteRange old = directory.extent;
            directory.extent = refit(old, directory.content().length());
            tree.pathTablesStale |= directory.extent.start() != old.start();
            placeAreas(directory);
        }
        for (EditableDirectory directory : directories.keySet()) {
            link(directory);
        }
        for (EditableDirectory directory : directories.keySet()) {
            device.update(directory.extent.start(), directory.content().toArray());
            for (EditableEntry entry : directory.withDotEntries(directory.entries())) {
                writeAreas(entry);
            }
        }
        writePathTables();
    }

    /**
     * The sectors for {@code length} bytes: the old ones if the bytes still fit there, or else new ones. The rest is
     * released.
     */
    private ByteRange refit(ByteRange old, long length) throws IOException {
        long needed = Extent.roundUp(length, SECTOR);
        boolean stays = needed <= old.length() && !old.overlaps(vacated);
        ByteRange released = stays ? ByteRange.between(old.start() + needed, old.end()) : old;
        if (released.length() > 0 && !released.overlaps(vacated)) {
            sectors.release(released);
        }
        return new ByteRange(stays ? old.start() : sectors.take(needed / SECTOR) * SECTOR, needed);
    }

    /**
     * Packs a directory's new continuation areas into sectors that are taken right after the directory's own. Readers
     * that cannot seek expect them there.
     */
    private void placeAreas(EditableDirectory directory) throws IOException {
        long sector = 0;
        int used = SECTOR;
        for (EditableEntry entry : directory.withDotEntries(directory.changed ? directory.sorted() : List.of())) {
            for (Map.Entry<Bytes, List<Bytes>> area : entry.newAreas.entrySet()) {
                if (used + area.getKey().length() > SECTOR) {
                    sector = sectors.take(1);
                    device.place(new ByteRange(sector * SECTOR, SECTOR), Fill.ZEROS, 0);
                    used = 0;
                }
                for (Bytes pointer : area.getValue()) {
                    SystemUse.AREA_BLOCK.set(pointer, sector - hierarchy.origin());
                    SystemUse.AREA_OFFSET.set(pointer, used);
                    SystemUse.AREA_LENGTH.set(pointer, area.getKey().length());
                }
                used += area.getKey().length();
            }
        }
    }

    private void writeAreas(EditableEntry entry) throws IOException {
        for (Map.Entry<ByteRange, Bytes> area : entry.stored.areas().entrySet()) {
            device.update(area.getKey().start(), area.getValue().toArray());
        }
        for (Map.Entry<Bytes, List<Bytes>> area : entry.newAreas.entrySet()) {
            ByteRange range = hierarchy.areaOf(area.getValue().get(0));
            device.write(range.start(), area.getKey().toArray());
        }
    }

    private long blockOf(EditableDirectory directory) {
        return directory.extent.start() / SECTOR - hierarchy.origin();
    }

    private void link(EditableDirectory directory) {
        point(directory.selfEntry.stored, directory);
        point(directory.parentEntry.stored, directory.parent == null ? directory : directory.parent);
        EditableDirectory shownIn = directory.shownIn;
        if (shownIn != null) {
            IsoEntry dotDot = directory.parentEntry.stored;
            dotDot.field(SystemUse.PL).ifPresent(link -> SystemUse.DIRECTORY.set(link, blockOf(shownIn)));
        }
        for (EditableEntry entry : directory.entries()) {
            EditableDirectory child = entry.directory;
            if (child != null) {
                point(entry.stored, child);
            }
        }
    }

    private void point(IsoEntry stored, EditableDirectory directory) {
        Optional<Bytes> link = stored.field(SystemUse.CL);
        if (link.isPresent()) {
            SystemUse.DIRECTORY.set(link.get(), blockOf(directory));
        } else {
            point(stored.first(), directory);
        }
        if (directory.changed && stored.field(SystemUse.PL).isEmpty()) {
            // As in POSIX, a directory has two links and one more for each subdirectory.
            long subdirectories = subdirectoryCounts.computeIfAbsent(
                    directory, any -> directory.subdirectories().count());
            stored.field(SystemUse.PX).ifPresent(posix -> SystemUse.LINKS.set(posix, 2 + subdirectories));
        }
    }

    private void point(Bytes record, EditableDirectory directory) {
        if (directory.changed || hierarchy.rangeOf(record).start() != directory.extent.start()) {
            hierarchy.pointAt(record, directory.extent.start() / SECTOR);
            DirectoryRecord.SIZE.set(record, directory.extent.length());
        }
    }

    private void writePathTables() throws IOException {
        IsoDescriptor form = hierarchy.form();
        for (Hierarchy.PathTableCopy copy : hierarchy.pathTables()) {
            ByteRange old = copy.recorded()
                    ? IsoImage.padded(copy.range())
                    : new ByteRange(copy.range().start(), 0);
            if ((tree.pathTablesStale || old.overlaps(vacated)) && (copy.recorded() || !copy.optional())) {
                Bytes table = pathTable(copy.type());
                ByteRange place = refit(old, table.length());
                device.update(place.start(), Arrays.copyOf(table.toArray(), (int) place.length()));
                for (Bytes descriptor : hierarchy.descriptors().values()) {
                    copy.pointer().set(descriptor, place.start() / SECTOR - hierarchy.origin());
                    form.pathTableSize.set(descriptor, table.length());
                }
            }
        }
        hierarchy.descriptors().values().forEach(descriptor -> point(form.root.in(descriptor), tree.root));
    }

    private Bytes pathTable(PathTable form) throws IOException {
        Map<EditableDirectory, Integer> numbers = new HashMap<>();
        List<Bytes> records = new ArrayList<>();
        for (Map.Entry<EditableDirectory, Bytes> directory : directories.entrySet()) {
            numbers.put(directory.getKey(), numbers.size() + 1);
            int parent = numbers.getOrDefault(directory.getKey().parent, 1);
            if (parent > form.parent.maximum()) {
                throw new RefusedException(
                        "ISO 9660 can number only " + form.parent.maximum() + " folders that hold folders");
            }
            Bytes identifier = directory.getValue();
            Bytes record = Bytes.zeroed((int) Extent.roundUp((long) form.record.size() + identifier.length(), 2));
            form.identifierLength.set(record, identifier.length());
            form.location.set(record, blockOf(directory.getKey()));
            form.parent.set(record, parent);
            form.identifier.in(record).put(0, identifier);
            records.add(record);
        }
        return Bytes.joining(records);
    }
}
