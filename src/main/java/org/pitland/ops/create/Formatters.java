package org.pitland.ops.create;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import org.pitland.bridge.UdfFormatter;
import org.pitland.cbm.CbmFormatter;
import org.pitland.iso9660.IsoFormatter;
import org.pitland.udf.format.UdfOptions;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.Formatter;
import org.pitland.volume.format.Medium;

/** The list of formats that Pitland can make, and their tables of options for the three faces. */
public final class Formatters {
    private static final Formatter UDF = new UdfFormatter();
    private static final Formatter COMMODORE = new CbmFormatter();

    /** The first that the settings ask for is used. */
    private static final List<Formatter> ALL = List.of(new IsoFormatter(), COMMODORE, UDF);

    public static final List<FormatOption<?>> UDF_OPTIONS = UDF.options();
    public static final List<FormatOption<?>> COMMODORE_OPTIONS = COMMODORE.options();

    /** Every format's options, each once. */
    public static final List<FormatOption<?>> OPTIONS = allOptions();

    /** The names of a UDF volume besides its label. */
    public static final List<FormatOption<String>> IDENTIFIERS = UdfOptions.IDENTIFIERS;

    public static final FormatOption<?> REVISION = UdfOptions.REVISION;

    /** The option that asks for a Commodore image, and says of which type. */
    public static final FormatOption<?> COMMODORE_TYPE = CbmFormatter.TYPE;

    private Formatters() {}

    private static List<FormatOption<?>> allOptions() {
        List<FormatOption<?>> all = new ArrayList<>(UDF_OPTIONS);
        for (Formatter formatter : ALL) {
            for (FormatOption<?> option : formatter.options()) {
                if (!all.contains(option)) {
                    all.add(option);
                }
            }
        }
        return List.copyOf(all);
    }

    /** The settings, with what a file's name implies, such as a Commodore disk for {@code .d64}. */
    public static FormatSettings forFileName(FormatSettings given, Path file) {
        FormatSettings settings = given;
        for (Formatter formatter : ALL) {
            settings = formatter.forFileName(settings, file.toString());
        }
        return settings;
    }

    /** The formatter that settings ask for. An option of another format is refused. */
    static Formatter of(FormatSettings given) {
        Formatter chosen = ALL.stream()
                .filter(formatter -> formatter.isAskedFor(given))
                .findFirst()
                .orElseThrow();
        for (FormatOption<?> option : OPTIONS) {
            if (given.has(option)) {
                option.check(chosen.options().contains(option), chosen.foreignOptionProblem(given));
            }
        }
        return chosen;
    }

    /** Whether a volume's own settings name a format that Pitland makes. Those of any other, such as FAT, hold at most a label. */
    static boolean canMake(FormatSettings own) {
        return own.has(CommonOptions.MEDIUM) || own.has(COMMODORE_TYPE);
    }

    /** The medium that a folder is evidently meant for, if it holds a video disc. */
    public static Optional<Medium> mediumFor(Path folder) {
        Predicate<String> has = name -> Files.isDirectory(folder.resolve(name))
                || Files.isDirectory(folder.resolve(name.toLowerCase(Locale.ROOT)));
        return has.test("BDMV")
                ? Optional.of(Medium.BD)
                : Optional.of(Medium.DVD).filter(dvd -> has.test("VIDEO_TS"));
    }

    /** Whether the settings ask for a session after those that the target has. */
    public static boolean asksForLaterSession(FormatSettings settings) {
        return settings.get(UdfOptions.START_BLOCK, 0L) > 0;
    }
}
