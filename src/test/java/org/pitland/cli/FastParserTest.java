package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.volume.format.FormatOption;

class FastParserTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "info a.iso",
                "check a.iso",
                "ls a.iso",
                "ls -l a.iso",
                "ls a.iso -R",
                "ls -R -l @a.iso",
                "extract a.iso out",
                "add a.iso x y/."
            })
    void itFillsACommandAsPicocliDoes(String line) {
        List<String> words = List.of(line.split(" ", -1));
        Subcommand fast = Cli.command(words.get(0));
        Subcommand usual = Cli.command(words.get(0));
        List<String> arguments = words.subList(1, words.size());
        Cli.parserFor(usual).parseArgs(arguments.toArray(String[]::new));

        assertThat(FastParser.parse(fast, arguments)).isTrue();
        assertThat(fast).usingRecursiveComparison().isEqualTo(usual);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "info",
                "info --json a.iso",
                "info -l a.iso",
                "ls -lR a.iso",
                "ls a.iso sub",
                "ls -l",
                "extract a.iso",
                "extract a.iso out x",
                "check --help",
                "add a.iso",
                "add a.iso x --replace",
                "format -b",
                "format a.iso 010",
                "format -b 512 -b 1024 a.iso",
                "create -y a.iso x",
                "create --bridge a.iso",
                "close a.iso"
            })
    void itLeavesEveryOtherLineToPicocliUntouched(String line) {
        List<String> words = List.of(line.split(" ", -1));
        Subcommand command = Cli.command(words.get(0));

        assertThat(FastParser.parse(command, words.subList(1, words.size()))).isFalse();
        assertThat(command).usingRecursiveComparison().isEqualTo(Cli.command(words.get(0)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "format a.iso",
                "format -b 512 a.iso 3906250000",
                "create -m dvd --bridge a.iso tree",
                "create a.iso tree --size 20M"
            })
    void itGivesANewVolumeTheSettingsThatPicocliDoes(String line) throws IOException {
        List<String> words = List.of(line.split(" ", -1));
        NewVolumeCommand fast = (NewVolumeCommand) Cli.command(words.get(0));
        NewVolumeCommand usual = (NewVolumeCommand) Cli.command(words.get(0));
        List<String> arguments = words.subList(1, words.size());
        Cli.parserFor(usual).parseArgs(arguments.toArray(String[]::new));

        assertThat(FastParser.parse(fast, arguments)).isTrue();
        assertThat(fast).usingRecursiveComparison().ignoringFields("arguments").isEqualTo(usual);
        assertThat(fast.arguments.typed(fast.encoding, FormatOption::name))
                .isEqualTo(usual.arguments.typed(usual.encoding, FormatOption::name));
    }
}
