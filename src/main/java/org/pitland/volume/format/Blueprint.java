package org.pitland.volume.format;

import java.io.IOException;
import java.util.List;
import org.pitland.io.Segment;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.report.Report;

/** An empty volume, planned and checked but not yet written. */
public interface Blueprint {
    /** The image's size in bytes. */
    long size();

    /** Writes every structure. Blocks that the volume leaves free are not touched. */
    void writeTo(OverlayDevice device) throws IOException;

    Report report();

    /** The images that it lies on, if it is a volume set. */
    default List<Segment> segments() {
        return List.of();
    }
}
