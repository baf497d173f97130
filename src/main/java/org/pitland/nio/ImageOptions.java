package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.pitland.ops.create.NewImage;
import org.pitland.text.OptionException;
import org.pitland.text.Text;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Medium;
import org.slf4j.LoggerFactory;

/** The keys of {@link Images#open(Path, Map)}, read and checked. */
record ImageOptions(
        boolean readOnly,
        boolean grow,
        @Nullable Medium createAs,
        @Nullable Long size,
        @Nullable String label) {
    /** The free blocks of a new image that has no size; it grows from there. */
    private static final int FIRST_FREE_BLOCKS = 16;

    private static final List<String> KEYS = List.of("readOnly", "grow", "createAs", "size", "label");

    static ImageOptions of(Map<String, ?> typed) {
        Map<String, Object> given = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        typed.forEach((key, value) -> {
            if (key == null || KEYS.stream().noneMatch(key::equalsIgnoreCase)) {
                LoggerFactory.getLogger(ImageOptions.class)
                        .warn(
                                "the option '{}' is unknown, and is ignored; the options are {}",
                                Text.printable(String.valueOf(key)),
                                KEYS);
            } else if (!given.containsKey(key) || KEYS.contains(key)) {
                given.put(key, value);
            }
        });
        String medium = text(given, "createAs");
        String size = text(given, "size");
        ImageOptions options = new ImageOptions(
                flag(given, "readOnly"),
                flag(given, "grow"),
                medium == null ? null : OptionException.parse("createAs", medium, CommonOptions.MEDIUM.parser()),
                size == null ? null : OptionException.parse("size", size, CommonOptions.SIZE.parser()),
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

    /** Whether these options make a new image at a path, rather than open what is there. */
    boolean creates(Path image) throws IOException {
        return createAs != null && (!Files.exists(image) || (Files.isRegularFile(image) && Files.size(image) == 0));
    }

    /** The empty volume that {@link #creates} promises. */
    NewImage newImage(Clock clock) throws IOException {
        OptionException.check(
                size != null || createAs != Medium.WORM, "size", "is needed, since a WORM volume cannot grow");
        FormatSettings settings = FormatSettings.NONE.with(CommonOptions.MEDIUM, requireNonNull(createAs));
        settings = size == null ? settings : settings.with(CommonOptions.SIZE, size);
        return NewImage.growing(
                label == null ? settings : settings.with(CommonOptions.LABEL, label), FIRST_FREE_BLOCKS, clock);
    }
}
