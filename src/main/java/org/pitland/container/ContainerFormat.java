package org.pitland.container;

import java.io.IOException;
import java.util.List;
import org.pitland.io.Progress;

/** One kind of wrapping around an image. To add a kind, implement this and list it in {@code document.Containers}. */
@FunctionalInterface
public interface ContainerFormat {
    /**
     * The ways in which a source may be read as this kind of container, the likeliest first; none if it is not of this
     * kind. The first way that holds a volume is used. Closing any of the results must release all that is still open.
     */
    List<ImageSource> open(ImageSource source, Progress progress) throws IOException;
}
