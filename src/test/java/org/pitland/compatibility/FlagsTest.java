package org.pitland.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Pitland;

/**
 * Every command keeps the flags and parameters that were released. They are read from {@code --help}, which picocli
 * prints from the model that it parses with, so the test does not depend on how the commands declare them.
 */
class FlagsTest {
    private static final Pattern OPTION = Pattern.compile("^ {2,6}(-[^ ,=]+?(?:, -[^ ,=]+?)*)(?:(\\[?=)\\S+)?(?: |$)");
    private static final Pattern PARAMETER = Pattern.compile("^ {6}([^ -]\\S*)");

    static List<Pinned.Case> commands() throws IOException {
        return Pinned.table("flags.txt");
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandKeepsEachFlagWithItsAliasesAndArity(Pinned.Case command) {
        List<String> offered = offeredBy(command.heading());

        for (String pinned : command.words().stream().filter(FlagsTest::isFlag).toList()) {
            List<String> aliases = List.of(pinned.split(",", -1));
            assertThat(offered)
                    .as(pinned)
                    .anyMatch(option -> List.of(option.split(",", -1)).containsAll(aliases));
        }
    }

    @ParameterizedTest
    @MethodSource("commands")
    void aCommandKeepsItsParametersAndRequiresNoNewOne(Pinned.Case command) {
        List<String> pinned = parameterArities(command.words());
        List<String> offered = parameterArities(offeredBy(command.heading()));

        assertThat(offered).startsWith(pinned.toArray(String[]::new));
        assertThat(offered.subList(pinned.size(), offered.size())).allMatch(arity -> arity.startsWith("["));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-a", "--all"})
    void lsKeepsTheFlagThatItsHelpHides(String flag, @TempDir Path folder) throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", image, ".dot");

        assertThat(Pitland.run("ls", flag, image).lines()).containsExactly(".dot");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-V", "--version"})
    void theVersionIsOneLine(String flag) {
        assertThat(Pitland.run(flag).out()).matches("pitland \\S+\n");
    }

    @Test
    void helpCanBeAskedForInEachReleasedWay() {
        assertThat(Pitland.run("--help").out())
                .contains("--sample")
                .isEqualTo(Pitland.run("-h").out())
                .isEqualTo(Pitland.run("help").out());
        assertThat(Pitland.run("help", "ls").out())
                .isEqualTo(Pitland.run("ls", "--help").out());
    }

    /** The parameters and flags of a command, in the notation of {@code flags.txt}. */
    static List<String> offeredBy(String command) {
        List<String> words = new ArrayList<>();
        for (String line : Pitland.run(Pinned.words(command), "--help").lines()) {
            Matcher option = OPTION.matcher(line);
            Matcher parameter = PARAMETER.matcher(line);
            if (option.find()) {
                String arity = option.group(2) == null ? "" : option.group(2).replace("[=", "[=]");
                words.add(option.group(1).replace(", ", arity + ",") + arity);
            } else if (parameter.find()) {
                words.add(parameter.group(1));
            }
        }
        return words;
    }

    private static boolean isFlag(String word) {
        return word.startsWith("-");
    }

    /** A parameter's label is free to change, so only its brackets and dots are kept. */
    private static List<String> parameterArities(List<String> words) {
        return words.stream()
                .filter(word -> !isFlag(word))
                .map(word -> word.replaceAll("[^\\[\\].]+", "X"))
                .toList();
    }
}
