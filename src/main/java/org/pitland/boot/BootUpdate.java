package org.pitland.boot;

import static java.util.Objects.requireNonNull;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.disk.Disk;
import org.pitland.disk.DiskPartition;
import org.pitland.fat.FatVolume;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.edit.BootSpace;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Shift;

/**
 * Keeps everything that points into a volume true through one run of an editor, and changes boot entries on request.
 *
 * <ol>
 * <li>{@link #begin} reads each pointer as a reference to content: a file by its path, an extent that no file names, or
 * the {@link Tail}. It takes the tail off the device.
 * <li>The format edits its volume, and patches no table.
 * <li>{@link #finish} looks up where each content lies now, puts the tail back, and writes every address afresh.
 * </ol>
 *
 * <p>A boot file that is deleted keeps its sectors and its entry. A file that takes its path before the image is saved
 * takes over the entry, and any partition that covered it.
 */
public final class BootUpdate {
    /** isohybrid makes an image a whole number of cylinders of this size. */
    private static final int CYLINDER = 1 << 20;

    private final OverlayDevice device;
    private final Volume volume;
    private final ChangeLog log;
    private final BootReferences old;
    private final List<EntryReference> references = new ArrayList<>();
    /** The entries that the image had, even if they have been removed since. */
    private final List<EntryReference> original;
    /** The files that a partition covers although no boot entry leads to them, by their first byte. */
    private final Map<Long, Entry> coveredFiles = new HashMap<>();

    private final IsoPointerWriter isoPointers;
    private final int firstChange;
    private final Tail tail;
    private boolean catalogRebuilt;
    private boolean exactSize;
    /** The entry whose image the MBR's code loads, and how many bytes into that image it starts. */
    private @Nullable EntryReference mbrEntry;

    private long mbrPointerExcess;
    private boolean backupToEnd;
    /** The boot entry that a partition is to cover from now on, by the partition's old start. */
    private final Map<Long, EntryReference> correctedPartitions = new HashMap<>();

    private BootUpdate(OverlayDevice device, Volume volume, ChangeLog log, List<ChangeLog.BootFileGone> gone)
            throws IOException {
        this.device = device;
        this.volume = volume;
        this.log = log;
        firstChange = log.changes().size();
        old = BootReferences.read(device, volume);
        for (BootEntry entry : old.entries()) {
            EntryReference reference = new EntryReference();
            reference.old = entry;
            reference.slot = old.catalog().orElseThrow().slots().get(references.size());
            reference.image = entry.image();
            reference.wasFat = entry.platform() == BootEntry.Platform.UEFI && holdsFat(entry.image());
            reference.since = firstChange - 1;
            reference.file = entry.path()
                    .or(() -> gone.stream()
                            .filter(lost -> lost.start() == entry.image().start())
                            .map(ChangeLog.BootFileGone::path)
                            .findAny())
                    .orElse(null);
            references.add(reference);
        }
        original = List.copyOf(references);
        isoPointers = new IsoPointerWriter(device, old);
        old.entryOfMbr()
                .ifPresent(index -> pointMbrAt(
                        index,
                        old.disk().loaderPointer()
                                - old.entries().get(index).image().start()));
        List<Long> others = old.partitions(BootReferences.Role.INNER)
                .map(partition -> partition.range().start())
                .filter(start -> entryAt(start).isEmpty())
                .toList();
        if (!others.isEmpty()) {
            coveredFiles.putAll(TreeWalk.filesByStart(volume));
            coveredFiles.keySet().retainAll(others);
        }
        tail = Tail.detach(device, old.tail());
    }

    /**
     * Reads the references of a volume that nothing else is using, and takes the tail off its device.
     *
     * @param log gets the changes of this run
     * @param gone the boot files that earlier unsaved edits have deleted
     */
    public static BootUpdate begin(
            OverlayDevice device, Volume volume, ChangeLog log, List<ChangeLog.BootFileGone> gone) throws IOException {
        return new BootUpdate(device, volume, log, gone);
    }

    /** The entry that a partition at a byte belongs to. Of several it is UEFI's, since only that boots from partitions. */
    private Optional<EntryReference> entryAt(long start) {
        return original.stream()
                .filter(reference -> requireNonNull(reference.old).image().start() == start)
                .min(Comparator.comparing(
                        reference -> requireNonNull(reference.old).platform() != BootEntry.Platform.UEFI));
    }

    /** Has the MBR's code load a boot entry's image, from so many bytes into it. */
    void pointMbrAt(int index, long excess) {
        mbrEntry = original.get(index);
        mbrPointerExcess = excess;
    }

    /** Has the partitions that start at a byte cover a boot entry's image. */
    void pointPartitionsAt(int index, long start) {
        correctedPartitions.put(start, original.get(index));
    }

    void moveBackupGptToEnd() {
        backupToEnd = true;
    }

    /** The size that the volume must have for the image to have exactly this size. */
    public long volumeSizeFor(long imageSize) {
        exactSize = true;
        return imageSize - old.tail().length();
    }

    /** Changes boot entries, with the space that a volume gives. */
    public BootEditor editor(BootSpace space) {
        return new BootEditor() {
            @Override
            public void set(int index, BootEntry.Request request, EntryPath file) throws IOException {
                EntryReference reference = requested(index, request);
                log.add(new ChangeLog.BootSet(index, file, null));
                reference.file = file;
                reference.since = log.changes().size() - 1;
            }

            @Override
            public void set(int index, BootEntry.Request request, Content image) throws IOException {
                if (image.size() == 0) {
                    throw new RefusedException("a boot image cannot be empty");
                }
                boolean overwrites =
                        index >= 0 && index < references.size() && mayOverwrite(references.get(index), image);
                EntryReference reference = requested(index, request);
                log.add(new ChangeLog.BootSet(index, null, image));
                if (appendedPartitionOf(reference).isPresent()) {
                    reference.appended = image;
                    return;
                }
                if (!overwrites) {
                    reference.image =
                            new ByteRange(space.take(Extent.blocksFor(image.size(), SECTOR)) * SECTOR, image.size());
                }
                device.erase(IsoImage.padded(reference.image));
                device.place(reference.image, image, 0);
            }

            @Override
            public void remove(int index) throws IOException {
                checkIndex(index, references.size());
                log.add(new ChangeLog.BootRemoved(index));
                references.remove(index);
                catalogRebuilt = true;
            }

            @Override
            public void makeDefault(int index) throws IOException {
                checkIndex(index, references.size());
                log.add(new ChangeLog.BootMadeDefault(index));
                references.add(0, references.remove(index));
                catalogRebuilt = true;
            }
        };
    }

    private void checkIndex(int index, int limit) throws RefusedException {
        if (index < 0 || index >= limit) {
            throw new RefusedException(
                    "there is no boot entry " + (index + 1) + "; the image has " + references.size());
        }
    }

    /** A UEFI image that nothing else leads to gives its sectors to one of the same size, so that edits within it take no room. */
    private boolean mayOverwrite(EntryReference reference, Content image) {
        ByteRange place = reference.image;
        return reference.isUefi()
                && reference.file == null
                && place.length() == image.size()
                && place.end() <= old.tail().start()
                && references.stream()
                                .filter(other -> other.image.overlaps(place))
                                .count()
                        == 1;
    }

    /** The first entry for a platform takes over the EFI partition or the MBR's pointer, so that a USB stick does not boot an older loader than the disc. */
    private EntryReference added(BootEntry.Request request) {
        EntryReference added = new EntryReference();
        if (references.stream().anyMatch(other -> other.platform() == request.platform())) {
            return added;
        }
        Loader expected = Loader.expectedBy(old.disk().bootCode());
        if (request.platform() == BootEntry.Platform.UEFI) {
            added.adopted = old.appendedEfiPartition().orElse(null);
            added.image = added.adopted == null ? added.image : added.adopted;
            old.partitions(BootReferences.Role.INNER)
                    .filter(partition -> partition.kind() == DiskPartition.Kind.EFI_SYSTEM)
                    .findFirst()
                    .ifPresent(partition ->
                            correctedPartitions.put(partition.range().start(), added));
        } else if (request.platform() == BootEntry.Platform.BIOS
                && expected != Loader.OTHER
                && old.disk().loaderPointer() > 0) {
            mbrEntry = added;
            mbrPointerExcess = expected.mbrEntryPoint();
        }
        return added;
    }

    private EntryReference requested(int index, BootEntry.Request request) throws IOException {
        checkIndex(index, references.size() + 1);
        if (index == references.size()) {
            references.add(added(request));
        }
        EntryReference reference = references.get(index);
        reference.request = request;
        reference.file = null;
        reference.appended = null;
        catalogRebuilt = true;
        return reference;
    }

    /** The appended partition that an entry led to. A BIOS entry that leads to the EFI image is astray, and has none. */
    private Optional<ByteRange> appendedPartitionOf(EntryReference reference) {
        BootEntry entry = reference.old;
        if (entry == null) {
            return Optional.ofNullable(reference.adopted);
        }
        return old.partitions(BootReferences.Role.APPENDED)
                .map(DiskPartition::range)
                .filter(range -> range.start() == entry.image().start())
                .filter(range ->
                        requireNonNull(entryAt(range.start()).orElseThrow().old).platform() == entry.platform())
                .findFirst();
    }

    /** Adds or removes the boot record, if the entries call for that. The editor has not finished yet. */
    public void prepareCatalog(BootSpace space) throws IOException {
        if (catalogRebuilt && old.catalog().isEmpty() != references.isEmpty()) {
            space.setCatalog(references.isEmpty() ? OptionalLong.empty() : OptionalLong.of(space.take(1)));
        }
    }

    /** Writes every address afresh, once the editor has finished. {@code shift} says where the volume's data has moved. */
    public void finish(Shift shift) throws IOException {
        if (old.isEmpty() && references.isEmpty()) {
            return;
        }
        Volume edited = volume.reopened();
        List<EntryReference> all =
                Stream.concat(original.stream(), references.stream()).distinct().toList();
        List<EntryReference> inTail = new ArrayList<>();
        for (EntryReference reference : all) {
            if (!locateInVolume(reference, edited, shift)) {
                inTail.add(reference);
            }
            renewAppendedCopy(reference);
            if (reference.wasFat
                    && references.contains(reference)
                    && !inTail.contains(reference)
                    && !holdsFat(reference.image)) {
                log.add(new ChangeLog.Warning(
                        "the new EFI boot image is not a FAT volume, so the disc will no longer boot by UEFI"));
            }
        }
        warnOfStick();
        padToCylinder(edited);
        tail.attach();
        for (EntryReference reference : inTail) {
            reference.image = new ByteRange(
                    tail.newPlaceOf(reference.image.start()),
                    reference.appended == null ? reference.image.length() : reference.appended.size());
        }
        OptionalLong backupEnd = backupToEnd
                ? OptionalLong.of(device.size() / Disk.SECTOR * Disk.SECTOR)
                : tail.placeBackupGpt(old.disk(), !exactSize);
        if (old.iso().isPresent()) {
            IsoImage iso = IsoImage.read(device, old.iso().get().start()).orElseThrow();
            isoPointers.write(iso, references, catalogRebuilt, tail);
            if (old.superblock().isPresent()) {
                old.superblock().get().follow(iso);
            }
        }
        if (old.disk().hasBootRecord()
                || !old.disk().entries().isEmpty()
                || old.disk().backupGpt().isPresent()) {
            long pointer = mbrEntry != null
                    ? mbrEntry.image.start() + mbrPointerExcess
                    : old.disk().loaderPointer();
            old.disk()
                    .write(
                            device,
                            PartitionPlaces.of(
                                    old, tail, device, range -> followInner(range, edited, shift), backupEnd),
                            pointer,
                            backupEnd);
        }
    }

    /** Warns where the edit leaves a USB stick to boot otherwise than the disc, or not at all. */
    private void warnOfStick() throws IOException {
        for (DiskPartition partition : old.disk().entries()) {
            long start = partition.range().start();
            boolean removed = entryAt(start)
                    .map(entry -> !references.contains(entry))
                    .orElse(original.stream().anyMatch(EntryReference::isUefi)
                            && references.stream().noneMatch(EntryReference::isUefi));
            boolean takenOver =
                    references.stream().anyMatch(entry -> partition.range().equals(entry.adopted))
                            || correctedPartitions.containsKey(start);
            if (partition.kind() == DiskPartition.Kind.EFI_SYSTEM && removed && !takenOver) {
                log.add(new ChangeLog.Warning(
                        "the EFI partition stays, so a USB stick still boots the removed entry's image by UEFI"));
            }
        }
        if (mbrEntry != null && mbrEntry.request != null) {
            Loader expected = Loader.expectedBy(old.disk().bootCode());
            Loader loader = Loader.at(device, mbrEntry.image.start());
            if (expected != Loader.OTHER && loader != Loader.OTHER && loader != expected) {
                log.add(new ChangeLog.Warning(
                        "the MBR's code is for another loader, so a USB stick will not boot by BIOS"));
            }
        }
    }

    private boolean holdsFat(ByteRange image) throws IOException {
        try {
            return image.end() <= device.size() && FatVolume.open(device, image).isPresent();
        } catch (UnreadableException damaged) {
            return false;
        }
    }

    /** Finds where an entry's image lies now. Returns false if it lies in the tail. */
    private boolean locateInVolume(EntryReference reference, Volume edited, Shift shift) throws IOException {
        EntryPath path = reference.file == null
                ? null
                : log.fateOf(reference.file, reference.since).path();
        Optional<Entry> file = path == null ? Optional.empty() : edited.find(path);
        if (file.isPresent()) {
            reference.image = imageIn(edited, file.get());
            return true;
        }
        if (path != null && reference.request != null) {
            throw Lookup.missing(path);
        }
        boolean stored = reference.request != null && reference.appended == null;
        if (!stored && reference.image.start() >= old.tail().start()) {
            return false;
        }
        reference.image = stored ? reference.image : reference.image.moved(-shift.distance(reference.image.start()));
        if (path != null) {
            log.add(new ChangeLog.BootFileGone(reference.image.start(), path));
            if (requireNonNull(reference.old).path().isPresent() && references.contains(reference)) {
                log.add(new ChangeLog.Warning(path
                        + " is a boot image, so its data stays and the image still boots from it;"
                        + " remove its boot entry to free that"));
            }
        }
        return true;
    }

    private static ByteRange imageIn(Volume volume, Entry file) throws IOException {
        List<ByteRange> ranges = file.kind() == EntryKind.FILE ? volume.dataRanges(file) : List.of();
        if (ranges.size() != 1
                || ranges.get(0).start() % SECTOR != 0
                || ranges.get(0).length() != file.size()) {
            throw file.path().refusal("a boot image must be a file that is not empty, and lies in one piece");
        }
        return ranges.get(0);
    }

    /** A USB stick boots from the appended partition, so that must get a new image too, wherever the entry leads. */
    private void renewAppendedCopy(EntryReference reference) throws IOException {
        BootEntry entry = reference.old;
        Optional<ByteRange> own = appendedPartitionOf(reference);
        if (own.isEmpty() && (entry == null || entry.platform() != BootEntry.Platform.UEFI)) {
            return;
        }
        ByteRange partition = own.or(old::appendedEfiPartition).orElse(null);
        if (partition != null
                && (entry == null || reference.request != null || isReplacedCopy(reference, entry, partition))) {
            tail.replace(
                    partition,
                    reference.appended != null ? reference.appended : new Slice(device.snapshot(), reference.image));
        }
    }

    /** A partition that did not hold the old image has content of its own, which only an explicit request replaces. */
    private boolean isReplacedCopy(EntryReference reference, BootEntry entry, ByteRange partition) throws IOException {
        boolean replaced = entry.path().isPresent()
                ? log.fateOf(entry.path().get(), reference.since).deleted()
                : reference.file != null;
        ByteRange image = entry.image();
        return replaced
                && image.length() <= partition.length()
                && new Slice(tail.before(), image)
                        .sameAs(
                                new Slice(tail.before(), new ByteRange(partition.start(), image.length())),
                                Progress.NONE);
    }

    /** A plain ISO image that ended, or whose tail started, on a cylinder does so again when it has grown. */
    private void padToCylinder(Volume edited) throws IOException {
        long growth = device.size() - old.tail().start();
        boolean aligned = old.tail().end() % CYLINDER == 0 || old.tail().start() % CYLINDER == 0;
        if (growth > 0
                && aligned
                && !exactSize
                && old.disk().hasBootRecord()
                && edited.layout().partitions().isEmpty()) {
            device.resize(old.tail().start() + Extent.roundUp(growth, CYLINDER));
        }
    }

    /** A partition within the volume follows the boot image or the file that it covered. */
    private ByteRange followInner(ByteRange range, Volume edited, Shift shift) throws IOException {
        EntryReference corrected = correctedPartitions.get(range.start());
        if (corrected != null) {
            return covering(range, new ByteRange(0, -1), corrected.image);
        }
        Optional<EntryReference> reference = entryAt(range.start());
        if (reference.isPresent()) {
            return covering(range, requireNonNull(reference.get().old).image(), reference.get().image);
        }
        Entry file = coveredFiles.get(range.start());
        Optional<Entry> now = file == null || range.length() > Extent.roundUp(file.size(), SECTOR)
                ? Optional.empty()
                : edited.find(log.fateOf(file.path(), firstChange - 1).path());
        return now.isPresent() && file != null
                ? covering(range, new ByteRange(range.start(), file.size()), imageIn(edited, now.get()))
                : range.moved(-shift.distance(range.start()));
    }

    private static ByteRange covering(ByteRange partition, ByteRange before, ByteRange now) {
        return new ByteRange(
                now.start(),
                now.length() == before.length() ? partition.length() : Extent.roundUp(now.length(), Disk.SECTOR));
    }
}
