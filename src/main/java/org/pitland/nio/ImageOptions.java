package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.volume.format.Blueprint;
import org.pitland.volume.format.Medium;

/** The keys of {@link Images#open(Path, Map)}, read and checked. */
record ImageOptions(
        boolean readOnly,
        boolean grow,
        @Nullable Medium createAs,
        @Nullable Long size,
        @Nullable String label) {
    /** The free blocks of a new image that has no size; it grows from there. */
    private static final int FIRST_FREE_BLOCKS = 16;

    static ImageOptions of(Map<String, ?> given) {
        String medium = text(given, "createAs");
        String size = text(given, "size");
        ImageOptions options = new ImageOptions(
                flag(given, "readOnly"),
                flag(given, "grow"),
                medium == null ? null : medium(medium),
                size == null ? null : OptionException.parse("size", size, Sizes::parse),
                text(given, "label"));
        OptionException.check(!options.readOnly || medium == null, "createAs", "cannot be combined with readOnly");
        return options;
    }

    private static @Nullable String text(Map<String, ?> given, String key) {
        Object value = given.get(key);
        return value == null ? null : value.toString();
    }

    private static boolean flag(Map<String, ?> given, String key) {
        String value = Objects.requireNonNullElse(text(given, key), "false").toLowerCase(Locale.ROOT);
        OptionException.check(value.matches("true|false"), key, "is '" + value + "', but must be true or false");
        return value.equals("true");
    }

    private static Medium medium(String name) {
        return Arrays.stream(Medium.values())
                .filter(medium -> medium.toString().equalsIgnoreCase(name))
                .findFirst()
                .orElseThrow(() -> new OptionException(
                        "createAs", "is '" + name + "', but must be one of " + List.of(Medium.values())));
    }

    /** Whether these options make a new image at a path, rather than open what is there. */
    boolean creates(Path image) throws IOException {
        return createAs != null && (!Files.exists(image) || (Files.isRegularFile(image) && Files.size(image) == 0));
    }

    /** The empty volume that {@link #creates} promises. */
    Blueprint blueprint(Instant now) {
        FormatOptions format = new FormatOptions();
        format.medium = requireNonNull(createAs);
        format.size = size;
        if (label != null) {
            format.identifiers.put("label", label);
        }
        if (size == null && format.medium.isSequential()) {
            // Such an image ends with its table whatever the size.
            format.size = format.medium.capacity().orElseThrow();
        } else if (size == null) {
            OptionException.check(format.medium != Medium.WORM, "size", "is needed, since a WORM volume cannot grow");
            format.blocks = UdfBlueprint.blocksFor(format, FIRST_FREE_BLOCKS);
        }
        return new UdfBlueprint(format, now);
    }
}
