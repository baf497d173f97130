package org.pitland.cli;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pitland.document.OpenOptions;
import org.pitland.text.CodePages;
import org.pitland.text.OptionException;
import org.pitland.volume.VolumeChoice;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The options that choose among an image's sessions, generations and trees. */
final class VolumeChoiceOptions {
    @Option(
            names = {"-b", "--blocksize"},
            order = 90,
            paramLabel = "BYTES",
            description = "Use this block size instead of detecting it.")
    @Nullable
    Integer blockSize;

    @Option(
            names = "--startblock",
            order = 91,
            paramLabel = "BLOCK",
            description = "Open the session that starts at this block, instead of the newest.")
    @Nullable
    Long startBlock;

    @Option(
            names = "--lastblock",
            order = 92,
            paramLabel = "BLOCK",
            description = "Take this block as the end of the session.")
    @Nullable
    Long lastBlock;

    @Option(
            names = "--vatblock",
            order = 93,
            paramLabel = "BLOCK",
            description = "Open the generation whose virtual allocation table is at this block, instead of the newest.")
    @Nullable
    Long vatBlock;

    @Option(
            names = "--tree",
            order = 94,
            paramLabel = "TREE",
            description =
                    "Use this tree of files: udf (the default), iso, joliet, primary, or efi for the EFI boot image.")
    VolumeChoice.@Nullable Tree tree;

    @Option(
            names = "--file-set",
            order = 95,
            paramLabel = "N",
            description = "Open this earlier state of a WORM volume. 'pitland set info' lists the states.")
    @Nullable
    Long fileSet;

    @Option(
            names = "--map",
            order = 96,
            paramLabel = "FILE",
            description = "Use this map from ddrescue. Default: IMAGE.map, if it exists.")
    @Nullable
    Path map;

    @Option(
            names = "--charset",
            order = 97,
            paramLabel = "NAME",
            description = "Read ISO 9660 names in this code page, such as Shift_JIS or cp1251.")
    @Nullable
    String charset;

    OpenOptions toOpen(boolean readOnly, Terminal terminal) {
        return new OpenOptions(readOnly, choice(), Optional.ofNullable(map), terminal.progress());
    }

    /** Declares these options with a prefix, for a command that uses their usual names for another image. */
    void declareAs(String prefix, String image, CommandSpec command, Predicate<String> alsoPlain) {
        for (OptionSpec option : CommandSpec.forAnnotatedObject(this).options()) {
            String name = option.longestName();
            String prefixed = prefix + name.substring(2);
            command.addOption(option.toBuilder()
                    .names(alsoPlain.test(name) ? new String[] {name, prefixed} : new String[] {prefixed})
                    .description("For " + image + ": " + Character.toLowerCase(option.description()[0].charAt(0))
                            + option.description()[0].substring(1))
                    .build());
        }
    }

    VolumeChoice choice() {
        OptionException.check(
                blockSize == null || VolumeChoice.isBlockSize(blockSize),
                "--blocksize",
                "must be a power of two from 512 to 32768");
        return new VolumeChoice(
                blockSize == null ? OptionalInt.empty() : OptionalInt.of(blockSize),
                block(startBlock, "--startblock"),
                block(lastBlock, "--lastblock"),
                block(vatBlock, "--vatblock"),
                Optional.ofNullable(tree),
                block(fileSet, "--file-set"),
                Optional.ofNullable(charset).map(name -> OptionException.parse("--charset", name, CodePages::parse)));
    }

    private static OptionalLong block(@Nullable Long given, String option) {
        OptionException.check(
                given == null || (given >= 0 && given < 1L << Integer.SIZE), option, "must be from 0 to 4294967295");
        return given == null ? OptionalLong.empty() : OptionalLong.of(given);
    }
}
