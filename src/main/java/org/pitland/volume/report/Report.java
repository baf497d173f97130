package org.pitland.volume.report;

import java.util.List;

/** A volume's facts and regions, under the names that its format's own tools use. */
public record Report(List<Fact> facts, List<Region> regions) {
    /** The value is a {@link String}, a {@link Long} or a {@link Boolean}. */
    public record Fact(String key, Object value) {}

    /** A run of blocks with one purpose. */
    public record Region(long start, long blocks, String type) {}
}
