package org.pitland.bridge;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import org.pitland.iso9660.edit.IsoSizeEstimator;
import org.pitland.udf.format.InheritedSettings;
import org.pitland.udf.format.UdfOptions;
import org.pitland.udf.format.UdfPlanner;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.ImagePlan;

/** Plans UDF volumes, alone or as bridges. It is the formatter of every image for which no other is asked. */
public final class UdfFormatter implements Formatter {
    @Override
    public List<FormatOption<?>> options() {
        return UdfOptions.TABLE;
    }

    @Override
    public boolean isAskedFor(FormatSettings given) {
        return true;
    }

    @Override
    public FormatSettings forFileName(FormatSettings given, String fileName) {
        return given;
    }

    @Override
    public String foreignOptionProblem(FormatSettings given) {
        return "is for a Commodore image; end the name with .d64 or the like";
    }

    @Override
    public FormatSettings inherit(FormatSettings given, FormatSettings source) {
        return InheritedSettings.merge(given, source);
    }

    @Override
    public ImagePlan plan(FormatSettings given, Contents contents, Target target, Instant now) throws IOException {
        return UdfPlanner.plan(given, contents, target, now, IsoSizeEstimator.DIRECTORIES, BridgeBlueprint::new);
    }
}
