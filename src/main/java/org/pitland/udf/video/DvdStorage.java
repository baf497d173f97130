package org.pitland.udf.video;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import org.pitland.io.Content;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.PhysicalWriter;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.video.DvdPlacement;
import org.pitland.volume.video.DvdVideo;

/** Moves the data of a DVD's files within a UDF volume's data partition. */
public record DvdStorage(EditContext context, Nodes nodes) implements DvdPlacement.Storage {
    /** Finds a file's entry as the edit has left it. */
    @FunctionalInterface
    public interface Nodes {
        FileNode at(EntryPath file) throws IOException;
    }

    /** Whether a DVD's sector numbers have a meaning on a volume. They have none in a set, or where packets were spared. */
    public static boolean suits(LogicalVolume volume) {
        return volume.blockSize() == DvdVideo.SECTOR
                && !volume.spansVolumes()
                && volume.session()
                        .primaryVolume()
                        .flatMap(primary -> Membership.of(primary.bytes()))
                        .isEmpty()
                && volume.dataPartition().sparing().replacedPackets().isEmpty();
    }

    /** The partition's blocks for sectors of the image. They are negative for sectors before the partition. */
    private Extent blocksOf(Extent sectors) {
        return new Extent(
                sectors.start() - context.volume().dataPartition().sectors().start(), sectors.length());
    }

    /** Whether all of a file's data is recorded, and belongs to no other file. */
    public boolean canVacate(EntryPath file) throws IOException {
        FileNode node = nodes.at(file);
        return node.allocation(context.volume()).extents().stream().allMatch(FileExtent::isRecorded)
                && !context.nodes().sharesData(node);
    }

    @Override
    public void vacate(EntryPath file) throws IOException {
        if (!canVacate(file)) {
            throw file.refusal(
                    "it would have to move to the sector where the IFO files expect it, but it is sparse or shares its"
                            + " data with another file; replace it as well");
        }
        context.nodes().releaseContent(nodes.at(file));
    }

    @Override
    public boolean tryTake(List<Extent> sectors, boolean overUnnamed) throws IOException {
        List<Extent> runs = sectors.stream().map(this::blocksOf).toList();
        if (runs.stream().anyMatch(run -> run.start() < 0)) {
            return false;
        }
        PhysicalWriter data = context.blocks().data();
        data.searchGaps();
        if (overUnnamed) {
            data.releaseUnowned();
        }
        return data.tryReclaim(runs);
    }

    @Override
    public long takeAnywhere(List<Extent> places) throws IOException {
        return context.volume().dataPartition().sectorOf(take(context.blocks().data(), places));
    }

    /** Takes blocks at these distances from the start of an ECC block, and returns that start. */
    static long take(PhysicalWriter data, Collection<Extent> places) throws IOException {
        Extent run = data.allocateRun(spanOf(places), DvdVideo.ECC_BLOCK);
        FreeList gaps = new FreeList(run.end());
        gaps.mark(run, true);
        places.forEach(place -> gaps.mark(new Extent(run.start() + place.start(), place.length()), false));
        data.giveBack(gaps.freeRuns(run));
        return run.start();
    }

    static long spanOf(Collection<Extent> places) {
        return places.stream().mapToLong(Extent::end).max().orElse(0);
    }

    @Override
    public void store(EntryPath file, Content content, Extent sectors) throws IOException {
        context.nodes()
                .storeIn(
                        nodes.at(file),
                        content,
                        context.volume().dataPartition().reference(),
                        List.of(blocksOf(sectors)),
                        1);
    }

    /**
     * Takes the free blocks among some sectors for the moment, so that a file's entry does not land where its data belongs.
     *
     * @param choices the first that leaves room for the entry is taken
     */
    public List<Extent> hold(List<Extent> choices) throws IOException {
        PhysicalWriter data = context.blocks().data();
        for (Extent sectors : choices) {
            Extent blocks = blocksOf(sectors);
            List<Extent> held = data.hold(Extent.between(Math.max(0, blocks.start()), Math.max(0, blocks.end())));
            if (data.hasRoomForAnEntry()) {
                return held;
            }
            data.giveBack(held);
        }
        return List.of();
    }
}
