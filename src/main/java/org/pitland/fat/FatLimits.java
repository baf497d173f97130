package org.pitland.fat;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.LongSupplier;
import org.pitland.space.Extent;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/** What a FAT volume can store. */
record FatLimits(int clusterSize, LongSupplier free, boolean growsByItself) implements Limits, SizeEstimator {
    static final String NO_LINKS = "FAT has no links";
    static final String NO_RESIZING = "a FAT volume grows only as files are added";

    @Override
    public void checkName(EntryPath path) throws IOException {
        FatNames.check(path);
    }

    @Override
    public boolean ignoresCase() {
        return true;
    }

    @Override
    public Optional<String> refusalOf(Feature feature) {
        return feature == Feature.FOLDER ? Optional.empty() : Optional.of(NO_LINKS);
    }

    @Override
    public SizeEstimator sizeEstimator() {
        return this;
    }

    @Override
    public long freeBytes() {
        return free.getAsLong();
    }

    @Override
    public long ofFile(long size) {
        return Extent.roundUp(size, clusterSize);
    }

    @Override
    public long ofLink(String target) {
        return 0;
    }

    @Override
    public long ofFolder(List<String> names) {
        long slots = names.stream()
                .mapToLong(name -> 1 + Extent.blocksFor(name.length(), DirectoryEntry.PART_LENGTH))
                .sum();
        return ofFile((2 + slots) * DirectoryEntry.SIZE);
    }
}
