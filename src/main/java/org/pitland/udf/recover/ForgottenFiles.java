package org.pitland.udf.recover;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pitland.udf.recover.FoundEntry.VolumeKey;

/**
 * Tells whether a file that has left no entry may have overwritten one that has. A volume gives out unique IDs in
 * rising order, so a gap among the IDs that are known is such a file, and it is newer than all below the gap.
 */
final class ForgottenFiles {
    /** UDF 3.2.1.1 reserves the IDs from 1 to this one. */
    private static final long LAST_RESERVED_ID = 15;
    /** A longer gap was not used up. mkisofs takes the next ID from the clock. */
    private static final long LONGEST_GAP = 1 << 24;

    private final PresentVolume present;
    private final FormerNames names;
    private final long newestOfPresent;
    private final Map<VolumeKey, Long> newestOfFormer = new HashMap<>();

    ForgottenFiles(PresentVolume present, FormerNames names, List<FoundEntry> found) {
        this.present = present;
        this.names = names;
        Map<Boolean, List<FoundEntry>> byAge = found.stream().collect(Collectors.partitioningBy(this::isOfPresent));
        newestOfPresent = present.knownIds().isEmpty()
                ? 0
                : newestForgotten(present.knownIds(), byAge.getOrDefault(true, List.of()));
        byAge.getOrDefault(false, List.of()).stream()
                .collect(Collectors.groupingBy(FoundEntry::volume))
                .forEach((volume, entries) -> newestOfFormer.put(volume, newestForgotten(Set.of(), entries)));
    }

    boolean isOfPresent(FoundEntry entry) {
        return present.isOwn(entry) || names.isBelowPresentTree(entry);
    }

    /** The highest ID that is not accounted for; 0 if there is none. */
    private static long newestForgotten(Set<Long> known, List<FoundEntry> entries) {
        if (entries.stream()
                .anyMatch(entry -> entry.isEmptied() && !entry.node().isDirectory())) {
            return Long.MAX_VALUE;
        }
        NavigableSet<Long> ids = new TreeSet<>(known);
        entries.forEach(entry -> ids.add(entry.node().uniqueId()));
        for (long id : ids.tailSet(LAST_RESERVED_ID, false).descendingSet()) {
            long gap = id - 1 - Math.max(LAST_RESERVED_ID, Objects.requireNonNullElse(ids.lower(id), 0L));
            if (gap > 0 && gap < LONGEST_GAP) {
                return id - 1;
            }
        }
        return 0;
    }

    /** Whether a file of which nothing is known may have been written after this one was deleted. */
    boolean mayHaveOverwritten(FoundEntry entry) {
        long id = entry.node().uniqueId();
        if (isOfPresent(entry)) {
            return id < newestOfPresent
                    && names.deletionOf(entry).filter(present::wasLastChange).isEmpty();
        }
        // A former volume no longer says which ID was its last, so a file that it had deleted is always in doubt.
        return newestOfPresent > 0
                || (!entry.writeOnce()
                        && (names.wasDeleted(entry) || id < newestOfFormer.getOrDefault(entry.volume(), 0L)));
    }
}
