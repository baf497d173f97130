package org.pitland.volume;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.Entry;

/**
 * The lengths of a volume's files by their first byte in the image, with which another tree's records can be compared. The
 * entries would take twenty times the memory, so they are read again only if a length differs.
 */
public final class FileLengths {
    private final @Nullable Volume volume;
    private final long[] starts;
    private final long[] lengths;
    private @Nullable Map<Long, Entry> entries;

    /** Knows no files. */
    public FileLengths() {
        volume = null;
        starts = new long[0];
        lengths = new long[0];
    }

    public FileLengths(Volume volume) throws IOException {
        this.volume = volume;
        List<ByteRange> files = new ArrayList<>();
        TreeWalk.below(
                volume,
                volume.root(),
                TreeWalk.SKIP_DAMAGED,
                entry -> files.add(new ByteRange(TreeWalk.startOf(volume, entry), entry.size())));
        files.sort(Comparator.comparingLong(ByteRange::start));
        starts = files.stream().mapToLong(ByteRange::start).toArray();
        lengths = files.stream().mapToLong(ByteRange::length).toArray();
    }

    /** The file that starts where a range does, if it has another length. */
    public Optional<Entry> differingFrom(ByteRange data) throws IOException {
        int index = Arrays.binarySearch(starts, data.start());
        if (volume == null || index < 0 || lengths[index] == data.length()) {
            return Optional.empty();
        }
        if (entries == null) {
            entries = TreeWalk.filesByStart(volume);
        }
        return Optional.ofNullable(entries.get(data.start())).filter(file -> file.size() != data.length());
    }
}
