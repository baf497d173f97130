package org.pitland.host;

import java.nio.file.FileSystemException;
import java.nio.file.Path;

/** An open image is no longer what was opened, so nothing more can be read from it or saved to it. */
public final class ImageChangedException extends FileSystemException {
    private static final long serialVersionUID = 1;

    public ImageChangedException(Path image) {
        super(image.toString(), null, "another program has changed the image since it was opened; open it again");
    }
}
