package org.pitland.bridge;

import java.io.IOException;
import org.pitland.iso9660.edit.EmptyIsoWriter;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.report.Report;

/** An empty UDF volume with empty ISO 9660 trees beside it. */
public record BridgeBlueprint(UdfBlueprint udf) implements Blueprint {
    /** The blueprint for a UDF volume's options: a bridge if they ask for one. */
    public static Blueprint ifAskedFor(UdfBlueprint udf) {
        return udf.profile().bridge() ? new BridgeBlueprint(udf) : udf;
    }

    @Override
    public long size() {
        return udf.size();
    }

    @Override
    public void writeTo(OverlayDevice device) throws IOException {
        udf.writeTo(device);
        EmptyIsoWriter.write(device, udf.startSector(), udf.firstReservedSector(), udf.label(), udf.rootAttributes());
    }

    @Override
    public Report report() {
        return udf.report();
    }
}
