package org.pitland.iso9660.edit;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.RockRidge;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;

/** Writes the ISO 9660 side of a new bridge image: an empty Rock Ridge hierarchy and an empty Joliet hierarchy. */
public final class EmptyIsoWriter {
    private EmptyIsoWriter() {}

    /**
     * Writes the volume descriptors of the session at the sector {@code start}. The directories and path tables take a
     * few sectors from {@code first} on.
     */
    public static void write(OverlayDevice device, long start, long first, String label, Attributes root)
            throws IOException {
        SectorAllocator sectors = new SectorsFrom(first);
        long sector = start + IsoDescriptor.FIRST_SECTOR;
        for (IsoDescriptor form : List.of(IsoDescriptor.SINGLE_BYTE, IsoDescriptor.JOLIET)) {
            boolean joliet = form == IsoDescriptor.JOLIET;
            Bytes descriptor = describe(form, label, device.size() / SECTOR, root.modified());
            Hierarchy hierarchy = new Hierarchy(new TreeMap<>(Map.of(sector, descriptor)), 0, joliet ? -1 : 0);
            EditableEntry record = RecordBuilder.create(
                    hierarchy.withoutRockRidge(), Bytes.zeroed(1), EntryKind.FOLDER, List.of(), List.of());
            RecordBuilder.setAttributes(record.stored, root);
            hierarchy.rootRecord().put(0, record.stored.first());
            EditableHierarchy tree = new EditableHierarchy(
                    hierarchy, new EditableDirectory(hierarchy, root, joliet ? List.of() : RockRidge.rootEntries()));
            Arrangement.write(tree, device, sectors);
            device.write(sector++ * SECTOR, descriptor.array());
        }
        Bytes terminator = IsoDescriptor.create(IsoDescriptor.TERMINATOR);
        device.write(sector * SECTOR, terminator.array());
    }

    private static Bytes describe(IsoDescriptor form, String label, long sectors, Instant now) {
        boolean joliet = form == IsoDescriptor.JOLIET;
        Bytes descriptor = IsoDescriptor.create(joliet ? IsoDescriptor.SUPPLEMENTARY : IsoDescriptor.PRIMARY);
        form.texts.forEach(text -> text.set(descriptor, ""));
        form.volumeId.set(descriptor, label);
        form.application.set(descriptor, "PITLAND");
        form.escapes.set(descriptor, joliet ? "%/E" : "");
        form.spaceSize.set(descriptor, sectors);
        form.setSizeAndNumber.forEach(number -> number.set(descriptor, 1));
        form.blockSize.set(descriptor, SECTOR);
        for (int i = 0; i < form.times.size(); i++) {
            form.times.get(i).set(descriptor, i < 2 ? now : Instant.EPOCH);
        }
        form.structureVersion.set(descriptor, 1);
        return descriptor;
    }
}
