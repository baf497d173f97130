package org.pitland.udf.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.ExtentContent;
import org.pitland.io.ExtentDevice;
import org.pitland.layout.Bytes;
import org.pitland.layout.NumberField;
import org.pitland.overlay.OverlayDevice;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.udf.disc.VolumeDescriptorUpdate;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.partition.MetadataFile;
import org.pitland.udf.partition.MetadataPartition;
import org.pitland.udf.partition.PhysicalPartition;
import org.pitland.volume.check.Finding;

/** Checks that the metadata file and its mirror both have an entry, and that a duplicate has blocks of its own. */
record MirrorCheck(LogicalVolume volume, MetadataPartition partition, Defects defects, ClaimedBlocks claims) {
    void run() throws IOException {
        List<MetadataFile> files = partition.files();
        if (files.size() == 1) {
            checkLost(files.get(0));
        } else if (partition.isDuplicated()
                && !ByteRange.common(placeOf(files.get(0)), placeOf(files.get(1)))
                        .isEmpty()) {
            checkShared(files.get(0), files.get(1));
        }
    }

    private List<ByteRange> placeOf(MetadataFile file) throws DamageException {
        List<ByteRange> ranges = new ArrayList<>();
        for (FileExtent extent : file.allocation().extents()) {
            if (extent.isAllocated() && claims.isWithinPartition(extent)) {
                ranges.addAll(volume.locate(extent));
            }
        }
        return ByteRange.union(ranges);
    }

    /** Reports that the entry of the metadata file or of its mirror is lost, if it can be restored from the other. */
    private void checkLost(MetadataFile survivor) throws IOException {
        boolean mainLost = survivor.node().address().block() != PartitionMap.METADATA_FILE.get(partition.map());
        NumberField pointer = mainLost ? PartitionMap.METADATA_FILE : PartitionMap.MIRROR_FILE;
        BlockAddress lost = partition.underlying().address(pointer.get(partition.map()));
        if (claims.isUnowned(lost) && survivor.allocation().continuations().isEmpty()) {
            claims.claim(lost);
            UdfProblem problem = mainLost ? UdfProblem.METADATA_DAMAGED : UdfProblem.MIRROR_DAMAGED;
            String message = "the entry of the metadata " + (mainLost ? "file" : "mirror") + " is damaged";
            int type = mainLost ? FileType.METADATA : FileType.METADATA_MIRROR;
            defects.addRaw(
                    problem.at(volume.offsetOf(lost), message),
                    "restore it from its twin",
                    now -> restore(survivor, lost, type));
        }
    }

    /** The file that lies further from the shared blocks is the one that has lost its own. */
    private void checkShared(MetadataFile main, MetadataFile mirror) throws IOException {
        BlockAddress mainEntry = main.node().address();
        BlockAddress mirrorEntry = mirror.node().address();
        long shared = main.allocation().extents().get(0).start().block();
        boolean mainMoves = Math.abs(mainEntry.block() - shared) > Math.abs(mirrorEntry.block() - shared);
        MetadataFile kept = mainMoves ? mirror : main;
        String message = "the metadata mirror should be a second copy, but shares blocks with the metadata file";
        Finding finding = UdfProblem.MIRROR_SHARED.at(volume.offsetOf(mirrorEntry), message);
        if (mainEntry.equals(mirrorEntry) || !kept.allocation().continuations().isEmpty()) {
            defects.add(finding);
        } else {
            defects.addRaw(
                    finding,
                    "give it blocks of its own",
                    now -> restore(
                            kept,
                            mainMoves ? mainEntry : mirrorEntry,
                            mainMoves ? FileType.METADATA : FileType.METADATA_MIRROR));
        }
    }

    /**
     * Writes a copy of one file's entry as the other's. A duplicate also gets a copy of the blocks. If there is no room
     * for that, both entries share the blocks, and the map is changed to say so.
     */
    private void restore(MetadataFile source, BlockAddress lost, int fileType) throws IOException {
        FileEntry form = source.node().form();
        Bytes entry = source.node().bytes().copy();
        Optional<FileExtent> room = partition.isDuplicated() ? roomFor(source, lost) : Optional.empty();
        if (room.isPresent()) {
            OverlayDevice device = volume.disc().device();
            Content blocks = new ExtentContent(device.snapshot(), source.node().dataRanges(partition.underlying()));
            new ExtentDevice(device, volume.locate(room.get()))
                    .place(0, room.get().length(), blocks);
            form.descriptors.in(entry).clear();
            form.descriptorsLength.set(entry, AllocationDescriptor.SHORT.size());
            AllocationDescriptor.SHORT.write(form.descriptors.in(entry), room.get());
        } else if (partition.isDuplicated()) {
            VolumeDescriptorUpdate descriptors = new VolumeDescriptorUpdate(volume.session());
            descriptors.change(DescriptorType.LOGICAL_VOLUME, logical -> {
                List<Bytes> maps = LogicalVolumeDescriptor.MAPS.elementsIn(logical);
                PartitionMap.DUPLICATED.set(maps.get(partition.reference()), 0);
            });
            descriptors.flush();
        }
        IcbTag.FILE_TYPE.set(IcbTag.of(entry), fileType);
        volume.write(lost, Tag.seal(entry, lost.block()));
    }

    /**
     * Unowned blocks for a copy of a file, as near to its entry as possible. They must be the file's former place, or
     * blank, since other blocks may hold data that no file names.
     */
    private Optional<FileExtent> roomFor(MetadataFile source, BlockAddress entry) throws IOException {
        PhysicalPartition underlying = partition.underlying();
        long size = source.node().size();
        if (size == 0
                || size > FileExtent.maxLength(volume.blockSize())
                || IcbTag.formCode(source.node().bytes()) != AllocationDescriptor.SHORT.code()
                || ByteRange.totalLength(source.node().dataRanges(underlying)) != size) {
            return Optional.empty();
        }
        long blocks = Extent.blocksFor(size, volume.blockSize());
        long unit = partition.alignment();
        List<Extent> places = new ArrayList<>();
        for (Extent run : claims.unownedIn(underlying).freeRuns(underlying.allBlocks())) {
            for (long start : List.of(Extent.roundUp(run.start(), unit), (run.end() - blocks) / unit * unit)) {
                if (start >= run.start() && start + blocks <= run.end()) {
                    places.add(new Extent(start, blocks));
                }
            }
        }
        ToLongFunction<Extent> distance = place -> Math.max(place.start() - entry.block(), entry.block() - place.end());
        places.sort(Comparator.comparingLong(distance));
        for (Extent place : places) {
            FileExtent extent = FileExtent.recorded(size, underlying.address(place.start()));
            if (distance.applyAsLong(place) <= 2 * unit || isBlankOrDuplicate(extent)) {
                return Optional.of(extent);
            }
        }
        return Optional.empty();
    }

    private boolean isBlankOrDuplicate(FileExtent extent) throws IOException {
        boolean blank = true;
        for (ByteRange range : volume.locate(extent)) {
            blank = blank && volume.disc().device().isBlank(range);
        }
        return blank || volume.read(extent.start()).sameAs(volume.read(partition.address(0)));
    }
}
