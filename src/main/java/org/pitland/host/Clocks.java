package org.pitland.host;

import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;
import org.pitland.text.OptionException;

/** The clock that edits take their times from. */
public final class Clocks {
    private static final String EPOCH_VARIABLE = "SOURCE_DATE_EPOCH";

    private Clocks() {}

    /** The system's clock, or one stopped at {@code SOURCE_DATE_EPOCH} so that output is reproducible. */
    public static Clock from(Map<String, String> environment) {
        String seconds = environment.getOrDefault(EPOCH_VARIABLE, "").strip();
        if (seconds.isEmpty()) {
            return Clock.systemUTC();
        }
        if (!seconds.matches("\\d{1,11}")) {
            throw new OptionException(EPOCH_VARIABLE, "is '" + seconds + "', but must be the seconds since 1970");
        }
        return Clock.fixed(Instant.ofEpochSecond(Long.parseLong(seconds)), ZoneOffset.UTC);
    }

    /** Whether the clock is stopped, in which case nothing that varies from run to run may be recorded. */
    public static boolean isReproducible(Clock clock) {
        return !clock.equals(Clock.systemUTC());
    }
}
