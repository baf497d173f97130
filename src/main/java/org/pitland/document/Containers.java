package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.pitland.container.ContainerFormat;
import org.pitland.container.CueSheet;
import org.pitland.container.ImageSource;
import org.pitland.container.RawSectors;

/** The list of container formats, and the unwrapping of a source through them. */
final class Containers {
    private static final List<ContainerFormat> ALL = List.of(new CueSheet(), RawSectors::open);

    /** This ends the search in a container that holds itself, such as a cue sheet that names itself. */
    private static final int MAX_NESTING = 8;

    private Containers() {}

    /**
     * The sources in which a volume may be sought, the likeliest first. The last is not decoded, so it serves to show
     * the bytes of a file that holds no volume. If unwrapping fails, the source is closed.
     */
    static List<ImageSource> unwrap(ImageSource source) throws IOException {
        return unwrap(source, 0);
    }

    private static List<ImageSource> unwrap(ImageSource source, int depth) throws IOException {
        List<ImageSource> found = new ArrayList<>();
        try {
            for (int i = 0; i < ALL.size() && found.isEmpty() && depth < MAX_NESTING; i++) {
                for (ImageSource inner : ALL.get(i).open(source)) {
                    found.addAll(unwrap(inner, depth + 1));
                }
            }
        } catch (IOException | RuntimeException e) {
            source.close();
            throw e;
        }
        if (found.isEmpty() || found.get(found.size() - 1).outer().isPresent()) {
            found.add(source);
        }
        return found;
    }
}
