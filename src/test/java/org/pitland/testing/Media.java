package org.pitland.testing;

import java.util.List;

/** The options of the media and layouts on which saving, converting and wiping are all tested. */
public final class Media {
    public static final String ALL = "org.pitland.testing.Media#all";

    private Media() {}

    public static List<String> all() {
        return List.of(
                "--size=400K",
                "--size=400K --space=unalloctable",
                "--size=2M -m cdrw --sparspace=32",
                "--size=2M -m cdr",
                "--size=2M -m worm",
                "--size=600K -r 2.50 --duplicate-metadata",
                "-m dvd --bridge",
                "-m bd");
    }
}
