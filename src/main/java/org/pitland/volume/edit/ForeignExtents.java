package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.overlay.OverlayDevice;

/** What shares an image with a volume, and must be left alone. */
public interface ForeignExtents {
    ForeignExtents NONE = filling(0);

    /** Finds the neighbours of the session that starts at a byte. It should read little until they are asked. */
    @FunctionalInterface
    interface Finder {
        ForeignExtents on(OverlayDevice device, long sessionStart) throws IOException;
    }

    /** A file system that Pitland cannot read, and that may therefore use any of the image's bytes. */
    static ForeignExtents filling(long size) {
        return new ForeignExtents() {
            @Override
            public List<ByteRange> occupied() {
                return size == 0 ? List.of() : List.of(new ByteRange(0, size));
            }

            @Override
            public List<ByteRange> pinned() {
                return List.of();
            }
        };
    }

    /** The structures and data of other file systems, sorted. */
    List<ByteRange> occupied() throws IOException;

    /** What is needed even when the file that names it is deleted, such as a boot image; sorted. */
    List<ByteRange> pinned() throws IOException;
}
