package org.pitland.volume.format;

import java.io.IOException;
import java.util.List;
import org.pitland.io.Segment;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.report.Report;

/** An empty volume, planned and checked but not yet written. */
public interface Blueprint {
    /** Writes every structure. Blocks that the volume leaves free are not touched. */
    void writeTo(OverlayDevice device) throws IOException;

    /** The facts and regions that {@code pitland format} prints. */
    Report report() throws IOException;

    VolumePreview preview() throws IOException;

    /** The members of a volume set, as parts of the one device that they are written to; none for a single image. */
    List<Segment> segments();
}
