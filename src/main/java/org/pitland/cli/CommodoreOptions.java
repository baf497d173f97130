package org.pitland.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.cbm.CbmBlueprint;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.drive.ImageType;
import org.pitland.document.Document;
import org.pitland.ops.create.Filling;
import org.pitland.text.OptionException;
import org.pitland.udf.format.FormatOptions;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.Report;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The format options of Commodore images, and the making of one from them. */
final class CommodoreOptions {
    /** The options that mean the same for every format, by their longest names. */
    private static final Set<String> COMMON =
            Set.of("--label", "--size", "--new-file", "--force", "--no-write", "--verify", "--json", "--verbose");

    @Spec(Spec.Target.MIXEE)
    CommandSpec command = CommandSpec.create();

    @Option(
            names = "--commodore",
            order = 60,
            paramLabel = "DISK",
            description = "${COMPLETION-CANDIDATES}. Default: by the image's extension.")
    @Nullable
    ImageType type;

    @Option(names = "--id", order = 61, paramLabel = "XX", description = "Commodore: the disk's ID. Default: 00.")
    String id = "";

    @Option(
            names = "--tracks",
            order = 62,
            paramLabel = "N",
            description = "Commodore: 35 to 42 on a D64, 1 to 255 on a DNP.")
    String tracks = "";

    @Option(
            names = "--bam",
            order = 63,
            paramLabel = "KIND",
            description = "Commodore: speeddos (default) or dolphindos, for a D64's tracks after 35.")
    String bam = "";

    @Option(
            names = "--partitions",
            order = 64,
            paramLabel = "KIND",
            description = "Commodore: native (default), 1581, 1571 or 1541, on a D1M, D2M or D4M.")
    String partitions = "";

    @Option(names = "--error-bytes", order = 65, description = "Commodore: add an error byte for each block.")
    boolean errorBytes;

    private Optional<ImageType> typeFor(Path target) {
        return Optional.ofNullable(type).or(() -> ImageType.ofFileName(target.toString()));
    }

    /** Whether a Commodore image is asked for. An option of the other kind of format is refused. */
    boolean areMeant(NewVolumeCommand making) {
        Optional<ImageType> wanted = typeFor(making.target());
        for (OptionSpec option : command.commandLine().getParseResult().matchedOptions()) {
            String name = option.longestName();
            boolean own = name.equals("--commodore") || CbmBlueprint.OPTIONS.contains(name);
            OptionException.check(
                    COMMON.contains(name) || own == wanted.isPresent(),
                    name,
                    wanted.map(known -> "does not apply to a " + known + " image")
                            .orElse("is for a Commodore image; end the name with .d64 or the like"));
        }
        return wanted.isPresent();
    }

    /** Writes the image, and returns the exit status. */
    int make(NewVolumeCommand making, @Nullable Long blocks, Filling filling, Terminal terminal) throws IOException {
        Path target = making.target();
        // Of UDF's options none is given, so this only minds --new-file.
        FormatOptions plain = making.options(Medium.HD, Instant.EPOCH);

        Map<String, String> values = Map.of(
                "--label",
                Objects.requireNonNullElse(making.label, ""),
                "--id",
                id,
                "--size",
                blocks != null ? Long.toString(blocks * ChainBlock.SIZE) : Objects.requireNonNullElse(making.size, ""),
                "--tracks",
                tracks,
                "--bam",
                bam,
                "--partitions",
                partitions,
                "--error-bytes",
                errorBytes ? "yes" : "");

        try (Document document =
                filling.build(typeFor(target).orElseThrow(), values, Subcommand.clock(terminal), terminal.progress())) {
            Report report = document.volume().report();
            if (!making.dryRun) {
                making.confirmOverwriting(plain, terminal);
                document.verifyWrites(making.verify);
                document.saveAs(target, terminal.progress());
            }
            if (filling.isNothing() || making.dryRun || making.json.wanted) {
                InfoCommand.print(report, target, making.json, making.identifiers.encoding, terminal);
            }
        }
        return Subcommand.report(filling.notices(), terminal);
    }
}
