package org.pitland.iso9660;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.edit.PathTableRepair;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoDirectory;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Violation;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.entry.Entry;

/** Checks the ISO 9660 side: descriptors, every tree with its path tables, and the boot catalog. */
public final class IsoChecker implements CheckResult {

    /** Writes to the device. */
    @FunctionalInterface
    private interface Fix {
        void apply() throws IOException;
    }

    private final IsoVolume volume;
    private final IsoImage image;
    private final OverlayDevice device;
    private final Map<Long, Entry> others;
    private final FindingLog findings = new FindingLog();
    private final List<Fix> fixes = new ArrayList<>();
    private boolean pathTablesWrong;
    private boolean dataMissing;

    /** {@code others} are the files of a file system beside it, by their first bytes. */
    public IsoChecker(IsoVolume volume, Map<Long, Entry> others, Progress progress) throws IOException {
        this.volume = volume;
        this.others = others;
        image = volume.image();
        device = image.device();

        for (Hierarchy hierarchy : image.hierarchies()) {
            hierarchy
                    .descriptors()
                    .forEach((sector, descriptor) -> checkFields(hierarchy.form().layout, descriptor, sector * SECTOR));
            checkTree(hierarchy, progress);
        }
        checkBoot();
        // Some writers declare padding that the image does not hold.
        boolean intact = !dataMissing && findings.firstError().isEmpty();
        volume.findings().forEach(finding -> findings.add(finding.harmlessIf(intact)));
    }

    private void add(Finding finding, String words, Fix fix) {
        if (findings.add(finding.withFix(words))) {
            fixes.add(fix);
        }
    }

    private void checkFields(Layout layout, Bytes bytes, long offset) {
        for (Violation violation : layout.violations(bytes)) {
            long place = offset + violation.bytes().start() - bytes.start();
            add(
                    IsoProblem.ISO_FIELD_VALUE
                            .at(place, layout.name() + ": " + violation.field() + " " + violation.problem())
                            .withClause(violation.clause()),
                    "set an allowed value",
                    () -> {
                        violation.fix().run();
                        device.write(place, violation.bytes().toArray());
                    });
        }
    }

    private void checkTree(Hierarchy hierarchy, Progress progress) throws IOException {
        Map<Long, Long> parents =
                new LinkedHashMap<>(Map.of(IsoImage.rootSector(hierarchy), IsoImage.rootSector(hierarchy)));
        boolean whole = true;
        for (Deque<Long> pending = new ArrayDeque<>(parents.keySet()); !pending.isEmpty(); ) {
            progress.update("Checking", parents.size(), 0);
            long sector = pending.removeFirst();
            try {
                IsoDirectory directory = image.directory(hierarchy, sector);
                checkOwnRecord(directory.items().get(0), sector);
                checkOwnRecord(directory.items().get(1), requireNonNull(parents.get(sector)));
                for (IsoEntry item :
                        directory.items().subList(2, directory.items().size())) {
                    checkFields(DirectoryRecord.LAYOUT, item.first(), item.offset());
                    if (!item.has(DirectoryRecord.DIRECTORY)) {
                        checkFile(item);
                    } else if (parents.putIfAbsent(item.directorySector(), sector) == null) {
                        pending.addLast(item.directorySector());
                    } else {
                        throw new DamageException(
                                "the folder '" + item.name() + "' is recorded in two places, or within itself");
                    }
                }
            } catch (UnreadableException e) {
                whole = false;
                findings.add(IsoProblem.ISO_DIRECTORY_DAMAGED.at(
                        Math.min(sector * SECTOR, device.size() - 1), hierarchy.title() + ": " + e.getMessage()));
            }
        }
        if (whole) {
            checkPathTables(hierarchy, parents);
        }
    }

    private void checkOwnRecord(IsoEntry item, long expected) {
        checkFields(DirectoryRecord.LAYOUT, item.first(), item.offset());
        if (item.hierarchy().rangeOf(item.first()).start() != expected * SECTOR) {
            add(
                    IsoProblem.ISO_PARENT_WRONG.at(
                            item.offset(), "a directory's record of itself or of its parent leads elsewhere"),
                    "point it there",
                    () -> {
                        DirectoryRecord.ATTRIBUTE_BLOCKS.set(item.first(), 0);
                        DirectoryRecord.LOCATION.set(
                                item.first(), expected - item.hierarchy().origin());
                        device.write(item.offset(), item.first().toArray());
                    });
        }
    }

    private void checkFile(IsoEntry item) {
        List<ByteRange> ranges = item.ranges();
        boolean pastEnd = ranges.stream().anyMatch(range -> range.end() > device.size());
        dataMissing |= pastEnd;
        Entry twin = ranges.isEmpty() || item.records().size() > 1
                ? null
                : others.get(ranges.get(0).start());
        if (twin != null
                && twin.size() != ranges.get(0).length()
                && twin.size() <= DirectoryRecord.SIZE.maximum()
                && twin.name().equalsIgnoreCase(item.name())) {
            add(
                    IsoProblem.BRIDGE_MISMATCH.at(
                            item.offset(),
                            twin.path() + ": UDF gives it " + twin.size() + " bytes, "
                                    + item.hierarchy().title() + " "
                                    + ranges.get(0).length()),
                    "take UDF's length",
                    () -> {
                        DirectoryRecord.SIZE.set(item.first(), twin.size());
                        device.write(item.offset(), item.first().toArray());
                    });
        } else if (pastEnd && volume.findings().isEmpty()) {
            findings.add(IsoProblem.ISO_EXTENT_OUT_OF_RANGE.at(
                    item.offset(),
                    item.hierarchy().title() + ": the data of '" + item.name() + "' lies past the image's end"));
        }
    }

    private void checkPathTables(Hierarchy hierarchy, Map<Long, Long> parents) throws IOException {
        IsoDescriptor form = hierarchy.form();
        long size = form.pathTableSize.get(hierarchy.descriptor());
        for (PathTable table : List.of(PathTable.LITTLE, PathTable.BIG)) {
            long offset = (hierarchy.origin()
                            + form.pathTables
                                    .get(table == PathTable.LITTLE ? 0 : 2)
                                    .get(hierarchy.descriptor()))
                    * SECTOR;
            boolean readable = size <= 16L * Content.CHUNK && offset + size <= device.size();
            List<Bytes> records =
                    readable ? table.records.elementsIn(Bytes.of(device.read(offset, (int) size))) : List.of();
            Map<Long, Long> listed = new HashMap<>();
            for (Bytes record : records) {
                int parent = table.parent.getInt(record) - 1;
                listed.put(
                        hierarchy.origin() + table.location.get(record),
                        parent < 0 || parent >= records.size()
                                ? -1
                                : hierarchy.origin() + table.location.get(records.get(parent)));
            }
            if (!listed.equals(parents)) {
                add(
                        IsoProblem.ISO_PATH_TABLE.at(
                                Math.min(offset, device.size() - 1),
                                hierarchy.title() + ": the " + table.layout.name() + " does not match the directories"),
                        "write the path tables again",
                        () -> pathTablesWrong = true);
            }
        }
    }

    private void checkBoot() throws IOException {
        try {
            BootCatalog catalog = BootCatalog.read(image).orElse(null);
            if (catalog == null) {
                return;
            }
            long offset = catalog.sector() * SECTOR;
            Bytes validation = catalog.bytes().slice(0, ElTorito.VALIDATION.size());
            if (ElTorito.CHECKSUM.get(validation) != ElTorito.checksum(validation)) {
                add(
                        IsoProblem.BOOT_CHECKSUM.at(
                                offset, "the boot catalog has a wrong checksum, so firmware may refuse it"),
                        "correct it",
                        () -> {
                            ElTorito.CHECKSUM.set(validation, ElTorito.checksum(validation));
                            device.write(offset, validation.toArray());
                        });
            }
            for (BootCatalog.Slot slot : catalog.slots()) {
                if (slot.start() >= device.size()) {
                    findings.add(IsoProblem.BOOT_DAMAGED.at(
                            offset + slot.bytes().start(), "a boot image lies past the image's end"));
                }
            }
        } catch (UnreadableException e) {
            findings.add(IsoProblem.BOOT_DAMAGED.at(
                    BootCatalog.recordSector(image).orElseThrow() * SECTOR, String.valueOf(e.getMessage())));
        }
    }

    @Override
    public List<Finding> findings() {
        return findings.all();
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        for (Fix fix : fixes) {
            fix.apply();
        }
        if (pathTablesWrong) {
            PathTableRepair.apply(IsoImage.read(device, image.start()).orElseThrow());
        }
        return !fixes.isEmpty();
    }
}
