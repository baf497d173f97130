package org.pitland.ui.format;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.pitland.volume.format.Medium;

/** What a new image is for. Each purpose presets some of the options. */
enum Purpose {
    USB_STICK(Medium.HD, "--size=1G"),
    HARD_DISK(Medium.HD, "--size=100G --bootarea=mbr"),
    DATA_CD(Medium.CD, ""),
    DATA_DVD(Medium.DVD, ""),
    DVD_VIDEO(Medium.DVD, "--udfrev=1.02"),
    BLU_RAY(Medium.BD, ""),
    REWRITABLE_DVD(Medium.DVDRW, ""),
    REWRITABLE_BLU_RAY(Medium.BDRE, ""),
    APPENDABLE_DVD(Medium.DVDR, ""),
    INSTALLER(Medium.DVD, ""),
    SEED(Medium.CD, ""),
    COMMODORE(Medium.HD, "--commodore=d64");

    private final Medium medium;
    private final String options;

    Purpose(Medium medium, String options) {
        this.medium = medium;
        this.options = options;
    }

    /** The video purpose that goes with a medium, for a folder whose content calls for that medium. */
    static Optional<Purpose> forMedium(Medium medium) {
        return Stream.of(DVD_VIDEO, BLU_RAY)
                .filter(purpose -> purpose.medium == medium)
                .findFirst();
    }

    /** A value for each option that any purpose sets. An empty value leaves the option at its default. */
    Map<String, String> presets() {
        Map<String, String> values = new HashMap<>(
                Map.of("--media-type", medium.toString(), "--size", "", "--udfrev", "", "--bootarea", ""));
        Pattern.compile("(\\S+)=(\\S+)")
                .matcher(options)
                .results()
                .forEach(preset -> values.put(preset.group(1), preset.group(2)));
        return values;
    }
}
