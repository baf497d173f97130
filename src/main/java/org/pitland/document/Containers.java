package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.container.Compressed;
import org.pitland.container.ContainerFormat;
import org.pitland.container.Cso;
import org.pitland.container.CueSheet;
import org.pitland.container.ImageSource;
import org.pitland.container.Nrg;
import org.pitland.container.RawSectors;
import org.pitland.container.RescueMaps;
import org.pitland.container.SplitFiles;
import org.pitland.io.Progress;

/** The list of container formats, and the unwrapping of a source through them. */
final class Containers {
    /** This ends the search in a container that holds itself, such as a cue sheet that names itself. */
    private static final int MAX_NESTING = 8;

    private final List<ContainerFormat> formats;
    private final Progress progress;

    private Containers(OpenOptions options) {
        progress = options.progress();
        RescueMaps maps = new RescueMaps(options.map());
        // A map counts the bytes that ddrescue wrote: after any splitting or packing, and with raw sectors' headers.
        formats = List.of(
                new SplitFiles(),
                new Compressed(Compressed.LIMIT),
                Cso::open,
                new CueSheet(maps),
                maps,
                new Nrg(),
                RawSectors::open);
    }

    /** The sources in which a volume may be sought, the likeliest first. If unwrapping fails, the source is closed. */
    static List<ImageSource> unwrap(ImageSource source, OpenOptions options) throws IOException {
        return new Containers(options).unwrap(source, 0);
    }

    private List<ImageSource> unwrap(ImageSource source, int depth) throws IOException {
        List<ImageSource> found = new ArrayList<>();
        try {
            for (int i = 0; i < formats.size() && found.isEmpty() && depth < MAX_NESTING; i++) {
                for (ImageSource inner : formats.get(i).open(source, progress)) {
                    found.addAll(unwrap(inner, depth + 1));
                }
            }
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
        return found.isEmpty() ? List.of(source) : found;
    }
}
