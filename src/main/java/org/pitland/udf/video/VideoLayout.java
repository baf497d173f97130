package org.pitland.udf.video;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.pitland.io.Content;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.allocation.PhysicalWriter;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.icb.FileNode;
import org.pitland.volume.entry.EntryPath;

/** Puts the files of video discs where players need them. */
public final class VideoLayout {
    /** A Blu-ray cluster, in blocks. */
    public static final int CLUSTER = 32;

    /** Extents of a stream end on a cluster and on a 6144-byte unit of its packets. */
    private static final int STREAM_UNIT = 3 * CLUSTER;

    public static final int DVD_ECC_BLOCK = 16;
    private static final Pattern STREAM = Pattern.compile("(?i).*\\.(m2ts|ssif|fmts)");

    private final EditContext workspace;
    private final Map<EntryPath, Extent> reserved = new HashMap<>();

    public VideoLayout(EditContext workspace) {
        this.workspace = workspace;
    }

    public static boolean isDvdFolder(EntryPath path) {
        return path.depth() == 1 && path.name().equalsIgnoreCase("VIDEO_TS");
    }

    public static boolean isBluRayFolder(EntryPath path) {
        return path.depth() == 1 && path.name().equalsIgnoreCase("BDMV");
    }

    private static boolean isStream(EntryPath path) {
        return path.depth() >= 3
                && path.names().get(0).equalsIgnoreCase("BDMV")
                && path.names().get(1).equalsIgnoreCase("STREAM")
                && STREAM.matcher(path.name()).matches();
    }

    /** The most blocks that alignment and gaps can cost a folder's files. */
    public static long extraBlocks(EntryPath folder, Map<String, Content> files) throws IOException {
        if (isDvdFolder(folder)) {
            Collection<Extent> places = DvdVideo.plan(files).values();
            return DVD_ECC_BLOCK
                    + spanOf(places)
                    - places.stream().mapToLong(Extent::length).sum();
        }
        return CLUSTER
                * files.keySet().stream()
                        .filter(name -> isStream(folder.child(name)))
                        .count();
    }

    private static long spanOf(Collection<Extent> places) {
        return places.stream().mapToLong(Extent::end).max().orElse(0);
    }

    /** Takes the blocks for a new VIDEO_TS folder's files, all at once. */
    public void prepare(EntryPath folder, Map<String, Content> files) throws IOException {
        Map<String, Extent> places =
                isDvdFolder(folder) && workspace.blockSize() == DvdVideo.SECTOR ? DvdVideo.plan(files) : Map.of();
        if (places.isEmpty()) {
            return;
        }
        PhysicalWriter data = workspace.data();
        long span = spanOf(places.values());
        Optional<Extent> run = data.tryRun(span, DVD_ECC_BLOCK);
        if (run.isEmpty()) {
            throw data.noSpaceFor(span);
        }
        FreeList gaps = new FreeList(run.get().end());
        gaps.mark(run.get(), true);
        for (String name : new TreeSet<>(files.keySet())) {
            Extent place = places.remove(name.toUpperCase(Locale.ROOT));
            if (place != null) {
                Extent blocks = new Extent(run.get().start() + place.start(), place.length());
                reserved.put(folder.child(name), blocks);
                gaps.mark(blocks, false);
            }
        }
        for (Extent gap : gaps.freeRuns(run.get())) {
            data.free(gap);
        }
    }

    /** The type of a new file at a path: real-time for a Blu-ray stream. */
    public int fileTypeFor(EntryPath path) {
        boolean bluRay = workspace.blockSize() == DvdVideo.SECTOR
                && workspace.volume().revision().atLeast(Revision.V2_50);
        return bluRay && isStream(path) ? FileType.REAL_TIME : FileType.FILE;
    }

    /** Gives a new file its content, where players need it if they care. */
    public void store(EntryPath path, FileNode node, Content content) throws IOException {
        int partition = workspace.dataPartitionFor(node.address());
        Extent place = reserved.remove(path);
        if (place != null) {
            workspace.nodes().storeIn(node, content, partition, List.of(place), 1);
        } else if (node.fileType() == FileType.REAL_TIME) {
            long blocks = Extent.blocksFor(content.size(), workspace.blockSize());
            workspace
                    .nodes()
                    .storeIn(
                            node,
                            content,
                            partition,
                            workspace.physical(partition).allocateAligned(blocks, STREAM_UNIT, CLUSTER),
                            STREAM_UNIT);
        } else {
            workspace.nodes().store(node, content);
        }
    }
}
