package org.pitland.volume.edit;

import java.io.IOException;
import java.util.List;
import org.pitland.io.ByteRange;
import org.pitland.overlay.OverlayDevice;

/**
 * The bytes of an image that belong to something other than the volume, such as another file system, and must be left
 * alone.
 */
public interface ForeignExtents {
    ForeignExtents NONE = filling(0);

    /**
     * Finds the foreign extents beside the session that starts at a byte. It should read little until the result is
     * used.
     */
    @FunctionalInterface
    interface Finder {
        ForeignExtents on(OverlayDevice device, long sessionStart) throws IOException;
    }

    /** For a file system that Pitland cannot read, and that may therefore use any byte of the image. */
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

    /** The sorted ranges that are needed even when the file that names them is deleted, such as a boot image. */
    List<ByteRange> pinned() throws IOException;
}
