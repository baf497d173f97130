package org.pitland.overlay;

import java.io.IOException;
import java.util.List;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;

/**
 * A device whose writes stay in memory, so that it also knows the bytes as they were last saved. Formats read and edit
 * only such devices: an {@link Overlay}, or a part of one.
 */
public interface OverlayDevice extends BlockDevice {
    /** The bytes as they are now. Later writes to this device do not change them. */
    OverlayDevice snapshot();

    /** This device without its unsaved writes. Callers only read it. */
    OverlayDevice saved();

    /** The sorted parts of a range that have been written since the last save. */
    List<ByteRange> changedRanges(ByteRange within);

    /** Records that the bytes at {@code position} were copied from {@code content}, so Save fails if that changes. */
    void dependOn(long position, Content content);

    /** Forgets the unsaved writes in a range whose bytes no longer matter. The saved bytes show there again. */
    void discard(ByteRange range);

    /** Stores bytes with the unsaved writes, but outside the image, so that they need not stay in memory. */
    Content putAside(byte[] bytes) throws IOException;
}
