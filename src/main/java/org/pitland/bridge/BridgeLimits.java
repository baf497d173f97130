package org.pitland.bridge;

import java.io.IOException;
import java.util.Optional;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/** A bridge has the limits of its UDF side. Either side may tell which program wrote it. */
record BridgeLimits(Limits udf, IsoImage iso) implements Limits {
    @Override
    public void checkName(EntryPath path) throws IOException {
        udf.checkName(path);
    }

    @Override
    public boolean ignoresCase() throws IOException {
        return udf.ignoresCase() || iso.isMicrosofts();
    }

    @Override
    public Optional<String> refusalOf(Feature feature) throws IOException {
        return udf.refusalOf(feature);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        return udf.sizeEstimator();
    }

    @Override
    public long freeBytes() throws IOException {
        return udf.freeBytes();
    }

    @Override
    public boolean growsByItself() throws IOException {
        return udf.growsByItself();
    }
}
