package org.pitland.boot;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.pitland.disk.Disk;
import org.pitland.disk.DiskPartition;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.IsoUsedSpace;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.Shift;
import org.pitland.volume.structure.Structure;

/**
 * Checks that everything which points into a volume from outside leads where it should. A repair tells a {@link
 * BootUpdate} what is to change, so that every address is written by the same code as in an edit.
 */
public final class BootCheck implements CheckResult {
    @FunctionalInterface
    private interface Fix {
        void apply(BootUpdate update) throws IOException;
    }

    /** A repair never stores an image or adds a catalog. */
    private static final BootSpace NO_SPACE = new BootSpace() {
        @Override
        public long take(long count) throws IOException {
            throw new NoSpaceException(count * SECTOR);
        }

        @Override
        public void setCatalog(OptionalLong sector) {}
    };

    /** No more of a boot image than this is searched for a partition table. */
    private static final long MOST_SEARCHED = 64L << 20;

    private final OverlayDevice device;
    private final Volume volume;
    private final BootReferences references;
    private final List<Finding> findings = new ArrayList<>();
    private final List<Fix> fixes = new ArrayList<>();

    private BootCheck(OverlayDevice device, Volume volume, BootReferences references) {
        this.device = device;
        this.volume = volume;
        this.references = references;
    }

    /** Damage that hides the references gives no finding here, since the volume's own check reports it. */
    public static CheckResult of(OverlayDevice device, Volume volume, Progress progress) throws IOException {
        try {
            BootCheck check = new BootCheck(device, volume, BootReferences.read(device, volume));
            if (check.references.iso().isPresent()
                    && !check.references.isEmpty()
                    && volume.findings().stream().noneMatch(Finding::isError)) {
                check.run(progress);
            }
            return check;
        } catch (UnreadableException reportedElsewhere) {
            return CheckResult.of(List.of());
        }
    }

    private void run(Progress progress) throws IOException {
        for (int i = 0; i < references.entries().size(); i++) {
            checkEntry(i);
        }
        checkMbrPointer();
        checkEfiPartitions(progress);
        checkTables();
        checkOverlaps(progress);
    }

    private void add(Finding finding, String words, Fix fix) {
        findings.add(finding.withFix(words));
        fixes.add(fix);
    }

    private static BootEntry.Request requestLike(BootEntry entry, boolean infoTable) {
        return new BootEntry.Request(
                entry.platform(),
                entry.emulation(),
                entry.platform() == BootEntry.Platform.UEFI ? 0 : entry.loadSectors(),
                infoTable);
    }

    private void checkEntry(int index) throws IOException {
        BootEntry entry = references.entries().get(index);
        long start = entry.image().start();
        if (start >= device.size() || !entry.bootable()) {
            return;
        }
        String title = "boot entry " + (index + 1);
        Optional<String> astray = entry.path().isPresent() ? Optional.empty() : whereAstray(entry);
        if (astray.isPresent()) {
            Finding finding = BootProblem.BOOT_ENTRY_ASTRAY.at(
                    start, title + " leads to " + astray.get() + ", not to a boot image");
            List<EntryPath> loaders = entry.platform() == BootEntry.Platform.BIOS ? unusedLoaders() : List.of();
            if (loaders.size() == 1) {
                add(
                        finding,
                        "point it at " + loaders.get(0),
                        update -> update.editor(NO_SPACE).set(index, requestLike(entry, true), loaders.get(0)));
            } else {
                findings.add(finding);
            }
        } else if (entry.path().isPresent() && hasStaleInfoTable(entry)) {
            add(
                    BootProblem.BOOT_INFO_TABLE_WRONG.at(
                            start,
                            entry.path().get()
                                    + ": its boot info table does not fit its place or its content, so it will not"
                                    + " boot"),
                    "write the table again",
                    update -> update.editor(NO_SPACE)
                            .set(index, requestLike(entry, true), entry.path().get()));
        }
        if (astray.isEmpty() && references.disk().backupGpt().isPresent()) {
            searchForGpt(entry.image(), entry.path().map(EntryPath::toString).orElse("the image of " + title));
        }
    }

    private void searchForGpt(ByteRange image, String name) throws IOException {
        ByteRange searched =
                image.intersect(new ByteRange(image.start(), MOST_SEARCHED)).intersect(device.whole());
        ByteRange backup = references.disk().backupGpt().orElseThrow();
        for (long at = searched.start(); at < searched.end(); at += Content.CHUNK) {
            Bytes chunk = Bytes.read(device, at, (int) Math.min(Content.CHUNK, searched.end() - at));
            for (int within = 0; within < chunk.length(); within += Disk.SECTOR) {
                // The length of an image that no file names may be a guess, which reaches into the true backup.
                if (Disk.isGptHeader(chunk.from(within), at + within)
                        && (!backup.contains(at + within) || backup.start() < references.volumeEnd())) {
                    findings.add(BootProblem.GPT_WITHIN_FILE.at(
                            at + within, "a backup GPT has been written into " + name + "; replace that image"));
                }
            }
        }
    }

    /** What an entry that no file names leads to, if that cannot be its image. */
    private Optional<String> whereAstray(BootEntry entry) throws IOException {
        long start = entry.image().start();
        boolean efiImage = references
                        .appendedEfiPartition()
                        .filter(range -> range.contains(start))
                        .isPresent()
                || references.entries().stream()
                        .anyMatch(other -> other.platform() == BootEntry.Platform.UEFI
                                && other.image().contains(start)
                                && other.image().start() != start);
        if (entry.platform() == BootEntry.Platform.BIOS && entry.emulation().equals("none") && efiImage) {
            return Optional.of("the EFI image");
        }
        long loaded = (long) entry.loadSectors() * Disk.SECTOR;
        if (references
                .appendedEfiPartition()
                .filter(range -> range.start() == start && loaded > range.length() + SECTOR)
                .isPresent()) {
            return Optional.of("a partition that is shorter than what it loads");
        }
        if (references.disk().backupGpt().filter(range -> range.contains(start)).isPresent()) {
            return Optional.of("the backup GPT");
        }
        List<Structure> owners = new IsoUsedSpace(references.iso().orElseThrow()).ownersIn(new ByteRange(start, 1));
        if (!owners.isEmpty()
                && owners.stream()
                        .noneMatch(owner -> owner.use() == BlockUse.DATA
                                && owner.bytes().get(0).start() == start)) {
            return Optional.of("the middle of " + owners.get(0).describe());
        }
        return device.isBlank(new ByteRange(start, SECTOR)) ? Optional.of("blank sectors") : Optional.empty();
    }

    /** The files whose info table gives their own place, although no entry leads to them. */
    private List<EntryPath> unusedLoaders() throws IOException {
        List<EntryPath> found = new ArrayList<>();
        for (Map.Entry<Long, Entry> file : TreeWalk.filesByStart(volume).entrySet()) {
            Bytes head = Bytes.readAtMost(device, file.getKey(), ElTorito.INFO_TABLE.size());
            if (ElTorito.INFO_LOCATION.get(head) * SECTOR == file.getKey()
                    && ElTorito.INFO_LENGTH.get(head) == file.getValue().size()
                    && references.entries().stream()
                            .noneMatch(entry -> entry.image().start() == file.getKey())) {
                found.add(file.getValue().path());
            }
        }
        return found;
    }

    private boolean hasStaleInfoTable(BootEntry entry) throws IOException {
        long session = references.iso().orElseThrow().start();
        Bytes head = Bytes.readAtMost(device, entry.image().start(), ElTorito.INFO_TABLE.size());
        // Without a table, isolinux still finds itself on a disc, but not on a USB stick.
        Loader loader = Loader.at(device, entry.image().start());
        if (!entry.infoTable() && entry.emulation().equals("none") && loader.needsInfoTable()) {
            return loader == Loader.GRUB
                    || references.disk().loaderPointer() > 0
                    || ElTorito.INFO_LOCATION.get(head) != 0;
        }
        if (ElTorito.INFO_DESCRIPTOR.get(head) != session + IsoDescriptor.FIRST_SECTOR
                || ElTorito.INFO_LENGTH.get(head) != entry.image().length()
                || entry.image().length() > BootInfoTable.MAX_IMAGE) {
            return false;
        }
        Bytes right = BootInfoTable.stamped(device, session, entry.image(), false);
        // Only isolinux verifies the checksum, and xorriso computes it before it writes GRUB's pointer.
        return ElTorito.INFO_LOCATION.get(head) != ElTorito.INFO_LOCATION.get(right)
                || (loader == Loader.ISOLINUX && ElTorito.INFO_CHECKSUM.get(head) != ElTorito.INFO_CHECKSUM.get(right));
    }

    private OptionalInt firstEntryFor(BootEntry.Platform platform) {
        return IntStream.range(0, references.entries().size())
                .filter(i -> references.entries().get(i).platform() == platform)
                .findFirst();
    }

    private void checkMbrPointer() {
        Disk disk = references.disk();
        Loader expected = Loader.expectedBy(disk.bootCode());
        OptionalInt bios = firstEntryFor(BootEntry.Platform.BIOS);
        if (expected != Loader.OTHER
                && disk.loaderPointer() > 0
                && bios.isPresent()
                && references.entryOfMbr().isEmpty()) {
            add(
                    BootProblem.MBR_POINTER_WRONG.at(
                            0,
                            "the MBR loads other sectors than the BIOS boot image, so the image will not boot from a"
                                    + " USB stick"),
                    "point it at that image",
                    update -> update.pointMbrAt(bios.getAsInt(), expected.mbrEntryPoint()));
        }
    }

    private void checkEfiPartitions(Progress progress) throws IOException {
        OptionalInt first = firstEntryFor(BootEntry.Platform.UEFI);
        Set<ByteRange> seen = new HashSet<>();
        for (DiskPartition partition : references.disk().entries()) {
            ByteRange range = partition.range();
            if (first.isEmpty()
                    || partition.kind() != DiskPartition.Kind.EFI_SYSTEM
                    || !seen.add(range)
                    || holdsAnEntry(range, progress)) {
                continue;
            }
            BootEntry entry = references.entries().get(first.getAsInt());
            Finding finding = BootProblem.EFI_PARTITION_DIFFERS.at(
                    Math.min(range.start(), device.size() - 1),
                    partition.title()
                            + " does not hold the UEFI boot image, so a USB stick will not boot as the disc does");
            if (references.roleOf(partition) == BootReferences.Role.INNER
                    && entry.image().end() <= references.tail().start()) {
                add(
                        finding,
                        "point it at that image",
                        update -> update.pointPartitionsAt(first.getAsInt(), range.start()));
            } else {
                // An appended partition may hold the newer image, or the user's own files.
                findings.add(finding);
            }
        }
    }

    /** Whether a partition holds all of some UEFI entry's image, or a copy of it that nothing else owns. */
    private boolean holdsAnEntry(ByteRange partition, Progress progress) throws IOException {
        for (BootEntry entry : references.entries()) {
            ByteRange image = entry.image();
            // The length of an image that no file names may be a guess.
            boolean fits = image.length() <= partition.length() || entry.path().isEmpty();
            ByteRange copy = new ByteRange(partition.start(), Math.min(image.length(), partition.length()));
            if (entry.platform() == BootEntry.Platform.UEFI
                    && fits
                    && (image.start() == partition.start()
                            || (copy.start() >= references.tail().start()
                                    && copy.end() <= device.size()
                                    && new Slice(device, copy)
                                            .sameAs(
                                                    new Slice(device, new ByteRange(image.start(), copy.length())),
                                                    progress)))) {
                return true;
            }
        }
        return false;
    }

    private void checkTables() throws IOException {
        Disk disk = references.disk();
        references
                .partitions(BootReferences.Role.VOLUME)
                .filter(partition -> partition.range().end() < references.volumeEnd())
                .findFirst()
                .ifPresent(partition -> add(
                        BootProblem.PARTITION_TOO_SHORT.at(
                                0,
                                partition.title()
                                        + " ends before the volume does, so some files cannot be read from a USB"
                                        + " stick"),
                        "lengthen it",
                        update -> {}));
        ByteRange backup = disk.backupGpt().orElse(null);
        // On a device, the backup lies where the image that was written there ended.
        if (backup == null || !device.isResizable()) {
            return;
        }
        if (backup.start() < references.volumeEnd() || !disk.hasSoundBackupGpt()) {
            add(
                    BootProblem.GPT_BACKUP_MISPLACED.at(
                            Math.min(backup.start(), device.size() - 1),
                            "the backup GPT is missing, or lies within the volume"),
                    "write it at the image's end",
                    update -> {});
        } else if (device.size() - backup.end() >= Disk.SECTOR) {
            Finding finding = BootProblem.GPT_BACKUP_MISPLACED
                    .at(backup.start(), "the backup GPT is not at the image's end")
                    .withSeverity(Finding.Severity.WARNING);
            if (device.isBlank(ByteRange.between(
                    Math.max(backup.end(), device.size() - backup.length() - Disk.SECTOR), device.size()))) {
                add(finding, "write it there", BootUpdate::moveBackupGptToEnd);
            } else {
                findings.add(finding);
            }
        }
    }

    /** Several names may share the same data, but on a bootable image no file lies over a part of another. */
    private void checkOverlaps(Progress progress) throws IOException {
        Map<ByteRange, EntryPath> extents =
                new TreeMap<>(Comparator.comparingLong(ByteRange::start).thenComparingLong(ByteRange::length));
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            progress.update("Checking", extents.size(), 0);
            (entry.kind() == EntryKind.FILE ? volume.dataRanges(entry) : List.<ByteRange>of())
                    .forEach(range -> extents.putIfAbsent(range, entry.path()));
            return true;
        });
        Map.Entry<ByteRange, EntryPath> furthest = null;
        for (Map.Entry<ByteRange, EntryPath> extent : extents.entrySet()) {
            if (furthest != null && furthest.getKey().overlaps(extent.getKey())) {
                findings.add(BootProblem.FILES_OVERLAP.at(
                        extent.getKey().start(),
                        furthest.getValue() + " and " + extent.getValue()
                                + " lie over each other, so one has been overwritten; replace it from a good copy"));
                return;
            }
            furthest = furthest == null
                            || extent.getKey().end() > furthest.getKey().end()
                    ? extent
                    : furthest;
        }
    }

    @Override
    public List<Finding> findings() {
        return findings;
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        if (!fixes.isEmpty()) {
            BootUpdate update = BootUpdate.begin(device, volume.reopened(), new ChangeLog(), List.of());
            for (Fix fix : fixes) {
                fix.apply(update);
            }
            update.finish(Shift.NONE);
        }
        return !fixes.isEmpty();
    }
}
