package org.pitland.udf.video;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.pitland.io.Content;
import org.pitland.space.Extent;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.Revision;
import org.pitland.udf.icb.FileNode;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.video.DvdVideo;

/**
 * Stores new files, and takes care of those that video players need in particular places. The files of a VIDEO_TS
 * folder get the distances that {@link DvdVideo} works out. A Blu-ray stream becomes a real-time file that starts on a
 * cluster.
 */
public final class VideoLayout {
    /** A Blu-ray cluster, in blocks. */
    public static final int CLUSTER = 32;

    /**
     * A stream's extents are a multiple of this many blocks, so that they end both on a cluster and on a 6144-byte
     * unit.
     */
    private static final int STREAM_UNIT = 3 * CLUSTER;

    private static final Pattern STREAM = Pattern.compile("(?i).*\\.(m2ts|ssif|fmts)");

    private final EditContext context;
    private final Map<EntryPath, Extent> reserved = new HashMap<>();

    public VideoLayout(EditContext context) {
        this.context = context;
    }

    public static boolean isBluRayFolder(EntryPath path) {
        return path.depth() == 1 && path.name().equalsIgnoreCase("BDMV");
    }

    private static boolean isStream(EntryPath path) {
        return path.depth() >= 3
                && path.upTo(1).name().equalsIgnoreCase("BDMV")
                && path.upTo(2).name().equalsIgnoreCase("STREAM")
                && STREAM.matcher(path.name()).matches();
    }

    /** The most blocks that alignment and gaps can cost a folder's files. */
    public static long extraBlocks(EntryPath folder, Map<String, Content> files) throws IOException {
        if (DvdVideo.isFolder(folder)) {
            Collection<Extent> places = DvdVideo.plan(files).values();
            return DvdVideo.ECC_BLOCK
                    + DvdStorage.spanOf(places)
                    - places.stream().mapToLong(Extent::length).sum();
        }
        return CLUSTER
                * files.keySet().stream()
                        .filter(name -> isStream(folder.child(name)))
                        .count();
    }

    /** If a new folder is VIDEO_TS, takes the blocks for all its files at once, and keeps them for {@link #store}. */
    public void prepare(EntryPath folder, Map<String, Content> files) throws IOException {
        Map<String, Extent> places =
                DvdVideo.isFolder(folder) && context.blockSize() == DvdVideo.SECTOR ? DvdVideo.plan(files) : Map.of();
        if (places.isEmpty()) {
            return;
        }
        long origin = DvdStorage.take(context.blocks().data(), places.values());
        for (String name : new TreeSet<>(files.keySet())) {
            Extent place = places.remove(name.toUpperCase(Locale.ROOT));
            if (place != null) {
                reserved.put(folder.child(name), new Extent(origin + place.start(), place.length()));
            }
        }
    }

    public boolean hasReserved(EntryPath file) {
        return reserved.containsKey(file);
    }

    /** The type of a new file at a path: real-time for a Blu-ray stream. */
    public int fileTypeFor(EntryPath path) {
        boolean bluRay = context.blockSize() == DvdVideo.SECTOR
                && context.volume().revision().atLeast(Revision.V2_50);
        return bluRay && isStream(path) ? FileType.REAL_TIME : FileType.FILE;
    }

    /** Gives a new file its content, and writes its entry. */
    public void store(EntryPath path, FileNode node, Content content) throws IOException {
        int partition = context.blocks().dataPartitionFor(node.address());
        Extent place = reserved.remove(path);
        if (place != null) {
            context.nodes().storeIn(node, content, partition, List.of(place), 1);
        } else if (node.fileType() == FileType.REAL_TIME) {
            long blocks = Extent.blocksFor(content.size(), context.blockSize());
            List<Extent> runs = context.blocks().physical(partition).allocateAligned(blocks, STREAM_UNIT, CLUSTER);
            context.nodes().storeIn(node, content, partition, runs, STREAM_UNIT);
        } else {
            context.nodes().store(node, content);
        }
    }
}
