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
import org.pitland.io.DamageException;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.PathTable;
import org.pitland.iso9660.edit.PathTableRepair;
import org.pitland.iso9660.edit.ReadingOrder;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoDirectory;
import org.pitland.iso9660.read.IsoEntry;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.layout.Layout;
import org.pitland.layout.Violation;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.FileLengths;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.entry.Entry;

/**
 * Checks an ISO 9660 volume: for each hierarchy its volume descriptors, directories and path tables, and then the boot
 * catalog. The check changes nothing, and collects fixes that a repair then applies.
 */
public final class IsoChecker implements CheckResult {

    /** Repairs one finding by writing to the device. */
    @FunctionalInterface
    private interface Fix {
        void apply() throws IOException;
    }

    /** Runs an edit that puts the directories into the order that libarchive needs. */
    @FunctionalInterface
    public interface Reordering {
        void run(Instant now) throws IOException;
    }

    /** The findings of one hierarchy that have the same cause. They are reported as one. */
    private static final class Group {
        final Finding first;
        int count;

        Group(Finding first) {
            this.first = first;
        }

        Finding merged(Hierarchy hierarchy) {
            String message = hierarchy.treeName() + ": " + first.message()
                    + (count > 1 ? " (the first of " + count + " such places)" : "");
            return new Finding(first.code(), first.severity(), first.offset(), first.clause(), message, first.fix());
        }
    }

    private final IsoVolume volume;
    private final IsoImage image;
    private final OverlayDevice device;
    private final FileLengths udfFiles;
    private final FindingLog findings = new FindingLog();
    private final List<Fix> fixes = new ArrayList<>();
    private final Reordering reordering;

    /** The findings of the hierarchy that is being checked, by their code and cause. */
    private final Map<String, Group> groups = new LinkedHashMap<>();

    private boolean outOfOrder;
    private boolean pathTablesWrong;
    private boolean dataMissing;

    /**
     * Runs the check. On a bridge image, {@code udfFiles} holds the UDF side's files.
     */
    public IsoChecker(IsoVolume volume, FileLengths udfFiles, Reordering reordering, Progress progress)
            throws IOException {
        this.volume = volume;
        this.reordering = reordering;
        this.udfFiles = udfFiles;
        image = volume.image();
        device = image.device();

        for (Hierarchy hierarchy : image.hierarchies()) {
            Layout layout = hierarchy.form().layout;
            hierarchy.descriptors().forEach((sector, descriptor) -> checkFields(layout, descriptor, sector * SECTOR));
            checkTree(hierarchy, progress);
            groups.values().forEach(group -> findings.add(group.merged(hierarchy)));
            groups.clear();
        }
        checkBoot();
        // Some writers declare padding that they do not write, so a short image is harmless if nothing else is wrong.
        boolean intact = !dataMissing && findings.firstError().isEmpty();
        volume.findings().forEach(finding -> findings.add(finding.harmlessIf(intact)));
    }

    /** Notes a finding of the hierarchy that is being checked. {@code cause} tells apart the findings that have one code. */
    private void note(Finding finding, String cause) {
        groups.computeIfAbsent(finding.code() + cause, key -> new Group(finding)).count++;
    }

    /** A fix that changes a structure in memory, and then writes the structure to its offset. */
    private Fix writing(Bytes structure, long offset, Runnable change) {
        return () -> {
            change.run();
            device.write(offset, structure.toArray());
        };
    }

    private void checkFields(Layout layout, Bytes bytes, long offset) {
        for (Violation violation : layout.violations(bytes)) {
            long place = offset + violation.bytes().start() - bytes.start();
            String message = layout.name() + ": " + violation.field() + " " + violation.problem();
            Finding finding = IsoProblem.ISO_FIELD_VALUE.at(place, message).withClause(violation.clause());
            note(finding.withFix("set an allowed value"), layout.name() + violation.field());
            fixes.add(writing(violation.bytes(), place, violation.fix()));
        }
    }

    private void checkTree(Hierarchy hierarchy, Progress progress) throws IOException {
        // For each directory's sector, the sector of its parent. The root is its own parent.
        Map<Long, Long> parents = new LinkedHashMap<>(Map.of(hierarchy.rootSector(), hierarchy.rootSector()));
        boolean whole = true;
        for (Deque<Long> pending = new ArrayDeque<>(parents.keySet()); !pending.isEmpty(); ) {
            progress.update("Checking", parents.size(), 0);
            long sector = pending.removeFirst();
            try {
                IsoDirectory directory = image.directory(hierarchy, sector);
                checkDotRecord(directory.entries().get(0), sector, sector);
                checkDotRecord(directory.entries().get(1), sector, requireNonNull(parents.get(sector)));
                for (IsoEntry entry :
                        directory.entries().subList(2, directory.entries().size())) {
                    checkFields(DirectoryRecord.LAYOUT, entry.first(), entry.offset());
                    if (!entry.has(DirectoryRecord.DIRECTORY)) {
                        checkFile(entry);
                    } else if (parents.putIfAbsent(entry.directorySector(), sector) == null) {
                        pending.addLast(entry.directorySector());
                    } else {
                        throw new DamageException(
                                "the folder '" + entry.name() + "' is recorded in two places, or within itself");
                    }
                }
            } catch (UnreadableException e) {
                whole = false;
                String message = String.valueOf(e.getMessage());
                note(
                        IsoProblem.ISO_DIRECTORY_DAMAGED.at(Math.min(sector * SECTOR, device.size() - 1), message),
                        message.replaceAll("'.*'|\\d+", ""));
            }
        }
        if (whole) {
            checkPathTables(hierarchy, parents);
            checkOrder(hierarchy);
        }
    }

    /** libarchive reads only one hierarchy unless it is told otherwise, so disorder in the others is harmless. */
    private void checkOrder(Hierarchy hierarchy) throws IOException {
        try {
            boolean streamed = hierarchy.equals(ReadingOrder.streamed(image));
            for (ReadingOrder.Fault fault : ReadingOrder.faultsOf(image, hierarchy)) {
                IsoProblem problem = switch (fault.kind()) {
                    case DIRECTORY, ROOT, RELOCATION -> IsoProblem.ISO_DIRECTORY_ORDER;
                    case AREA, DATA -> IsoProblem.ISO_CONTINUATION_ORDER;
                };
                note(
                        problem.at(fault.offset(), fault.message())
                                .harmlessIf(!streamed)
                                .withFix("put the directories in order"),
                        fault.kind().name());
                outOfOrder = true;
            }
        } catch (UnreadableException e) {
            note(
                    IsoProblem.ISO_DIRECTORY_DAMAGED.at(
                            hierarchy.rootSector() * SECTOR, String.valueOf(e.getMessage())),
                    "relocation");
        }
    }

    /** Checks that the "." or ".." record of the directory at the sector {@code own} leads to the sector {@code expected}. */
    private void checkDotRecord(IsoEntry entry, long own, long expected) {
        Bytes record = entry.first();
        checkFields(DirectoryRecord.LAYOUT, record, entry.offset());
        Hierarchy hierarchy = entry.hierarchy();
        long target = hierarchy.rangeOf(record).start();
        if (target == expected * SECTOR) {
            return;
        }
        // xorriso 1.5.4 writes every tree but the primary one in this way, and readers go by the path instead.
        boolean usual =
                target == own * SECTOR && !hierarchy.equals(image.hierarchies().get(0));
        Finding finding = usual
                ? IsoProblem.ISO_PARENT_WRONG
                        .at(
                                entry.offset(),
                                "a directory names itself as its parent, which is usual with xorriso and does no harm")
                        .withSeverity(Finding.Severity.NOTE)
                : IsoProblem.ISO_PARENT_WRONG.at(
                        entry.offset(), "a directory's record of itself or of its parent leads elsewhere");
        note(finding.withFix("point it there"), finding.message());
        fixes.add(writing(record, entry.offset(), () -> hierarchy.pointAt(record, expected)));
    }

    private void checkFile(IsoEntry entry) throws IOException {
        List<ByteRange> ranges = entry.ranges();
        boolean pastEnd = ranges.stream().anyMatch(range -> range.end() > device.size());
        dataMissing |= pastEnd;
        Entry udfFile = ranges.isEmpty() || entry.records().size() > 1
                ? null
                : udfFiles.differingFrom(ranges.get(0)).orElse(null);
        if (udfFile != null
                && udfFile.size() <= DirectoryRecord.SIZE.maximum()
                && udfFile.name().equalsIgnoreCase(entry.name())) {
            String message = udfFile.path() + ": UDF gives it " + udfFile.size() + " bytes, this tree "
                    + ranges.get(0).length();
            Finding finding = IsoProblem.BRIDGE_MISMATCH.at(entry.offset(), message);
            Runnable resize = () -> DirectoryRecord.SIZE.set(entry.first(), udfFile.size());
            note(finding.withFix("take UDF's length"), "");
            fixes.add(writing(entry.first(), entry.offset(), resize));
        } else if (pastEnd && volume.findings().isEmpty()) {
            note(
                    IsoProblem.ISO_EXTENT_OUT_OF_RANGE.at(
                            entry.offset(), "the data of '" + entry.name() + "' lies past the image's end"),
                    "");
        }
    }

    /** Checks that both mandatory path tables list the directories and parents that the walk found. */
    private void checkPathTables(Hierarchy hierarchy, Map<Long, Long> parents) throws IOException {
        for (Hierarchy.PathTableCopy copy : hierarchy.pathTables()) {
            if (!copy.optional() && !parentsIn(copy, hierarchy.origin()).equals(parents)) {
                String message = "the " + copy.type().layout.name() + " does not match the directories";
                Finding finding =
                        IsoProblem.ISO_PATH_TABLE.at(Math.min(copy.range().start(), device.size() - 1), message);
                note(finding.withFix("write the path tables again"), "");
                pathTablesWrong = true;
            }
        }
    }

    /** For each directory in a path table, the sector of its parent, or -1 if the parent's number is out of range. */
    private Map<Long, Long> parentsIn(Hierarchy.PathTableCopy copy, long origin) throws IOException {
        PathTable table = copy.type();
        ByteRange range = copy.range();
        if (range.length() > PathTable.MAX_BYTES || range.end() > device.size()) {
            return Map.of();
        }
        List<Bytes> records = table.records.elementsIn(Bytes.read(device, range.start(), (int) range.length()));
        Map<Long, Long> parents = new HashMap<>();
        for (Bytes record : records) {
            int parent = table.parent.getInt(record) - 1;
            boolean listed = parent >= 0 && parent < records.size();
            parents.put(
                    origin + table.location.get(record),
                    listed ? origin + table.location.get(records.get(parent)) : -1);
        }
        return parents;
    }

    private void checkBoot() throws IOException {
        try {
            BootCatalog catalog = BootCatalog.read(image).orElse(null);
            if (catalog == null) {
                return;
            }
            long offset = catalog.sector() * SECTOR;
            Bytes validation = catalog.bytes().slice(0, ElTorito.VALIDATION.size());
            long checksum = ElTorito.checksum(validation);
            if (ElTorito.CHECKSUM.get(validation) != checksum) {
                Finding finding = IsoProblem.BOOT_CHECKSUM.at(
                        offset, "the boot catalog has a wrong checksum, so firmware may refuse it");
                findings.add(finding.withFix("correct it"));
                fixes.add(writing(validation, offset, () -> ElTorito.CHECKSUM.set(validation, checksum)));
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
        boolean mended = !fixes.isEmpty() || pathTablesWrong;
        // Directories are moved only once they are sound, which the next round of checking shows.
        if (outOfOrder && !mended) {
            reordering.run(now);
        }
        return mended || outOfOrder;
    }
}
