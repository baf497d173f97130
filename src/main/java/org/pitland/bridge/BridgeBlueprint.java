package org.pitland.bridge;

import java.io.IOException;
import java.util.List;
import org.pitland.io.Segment;
import org.pitland.iso9660.edit.EmptyIsoWriter;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.VolumePreview;
import org.pitland.volume.report.Report;

/** An empty UDF volume with empty ISO 9660 trees beside it. */
record BridgeBlueprint(UdfBlueprint udf) implements Blueprint {

    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        udf.writeTo(device);
        EmptyIsoWriter.write(device, udf.startSector(), udf.firstReservedSector(), udf.label(), udf.rootAttributes());
    }

    @Override
    public Report report() {
        return udf.report();
    }

    @Override
    public VolumePreview preview() {
        return udf.preview();
    }

    @Override
    public List<Segment> segments() {
        return udf.segments();
    }
}
