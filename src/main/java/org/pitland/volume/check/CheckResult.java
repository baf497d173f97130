package org.pitland.volume.check;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

/** The result of checking a volume in one state. */
public interface CheckResult {
    List<Finding> findings();

    /**
     * Repairs the most basic of the findings that have a fix, by writing to the volume's device. That may uncover
     * further faults, so the caller checks again.
     *
     * @return false if there was nothing to repair
     */
    boolean repair(Instant now) throws IOException;

    /** Findings without fixes. */
    static CheckResult of(List<Finding> found) {
        return new CheckResult() {
            @Override
            public List<Finding> findings() {
                return found;
            }

            @Override
            public boolean repair(Instant now) {
                return false;
            }
        };
    }

    /** This result followed by another. The other is repaired only when this result needs no more repairs. */
    default CheckResult and(CheckResult other) {
        CheckResult first = this;
        return new CheckResult() {
            @Override
            public List<Finding> findings() {
                return Stream.concat(first.findings().stream(), other.findings().stream())
                        .distinct()
                        .toList();
            }

            @Override
            public boolean repair(Instant now) throws IOException {
                return first.repair(now) || other.repair(now);
            }
        };
    }
}
