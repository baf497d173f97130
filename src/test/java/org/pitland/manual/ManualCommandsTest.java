package org.pitland.manual;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.cli.CommandReference;
import org.pitland.testing.Peers;
import org.pitland.testing.Processes;

/** The guide's commands print what the guide shows, and the examples of the command reference succeed. */
@EnabledOnOs(OS.LINUX)
class ManualCommandsTest {
    private static final Pattern CONSOLE = Pattern.compile("(?s)```console\n(.*?)```");

    /** A command with what it printed and its exit status. */
    private record Step(String command, String output, int status) {}

    @TempDir
    static Path folder;

    @BeforeAll
    static void makeInputs() throws IOException {
        ManualInputs.makeIn(Files.createDirectory(folder.resolve("inputs")));
    }

    @Test
    void theGuideShowsWhatItsCommandsPrint() throws IOException {
        List<List<String>> jobs = new ArrayList<>();
        List<String> shown = new ArrayList<>();
        for (String job : Files.readString(Path.of("docs/guide.md")).split("\n## ", -1)) {
            List<String> commands = new ArrayList<>();
            String console =
                    CONSOLE.matcher(job).results().map(block -> block.group(1)).collect(Collectors.joining());
            Stream.of(console.replace("\\\n", "").split("(?m)^\\$ ", -1))
                    .skip(1)
                    .forEach(step -> {
                        commands.add(step.substring(0, step.indexOf('\n')));
                        shown.add(step.substring(step.indexOf('\n') + 1));
                    });
            jobs.add(commands);
        }

        List<Step> steps = run(jobs);

        assertThat(steps).isNotEmpty().hasSameSizeAs(shown);
        SoftAssertions.assertSoftly(softly -> {
            for (int i = 0; i < steps.size(); i++) {
                Step step = steps.get(i);
                softly.assertThat(step.output()).as(step.command()).matches(patternOf(shown.get(i)));
                softly.assertThat(step.status() == 0 || !step.output().isEmpty())
                        .as("%s does not fail in silence", step.command())
                        .isTrue();
            }
        });
    }

    @Test
    void everyCommandHasExamplesThatSucceed() throws IOException {
        List<List<String>> examples = new ArrayList<>();
        for (String name : CommandReference.commands()) {
            assertThat(CommandReference.examplesOf(name))
                    .as(name)
                    .isNotEmpty()
                    .allMatch(example -> example.startsWith("pitland " + name + " "));
            examples.add(CommandReference.examplesOf(name));
        }

        assertThat(run(examples)).allSatisfy(step -> assertThat(step.status()).isZero());
    }

    /** Three dots stand for any lines where they are alone on a line, and otherwise for a part of their line. */
    private static Pattern patternOf(String shown) {
        return Pattern.compile(shown.lines()
                .map(line ->
                        line.equals("...") ? "(?:.*\n)+?" : Pattern.quote(line).replace("...", "\\E.+\\Q") + "\n")
                .collect(Collectors.joining()));
    }

    /** Each script starts in a folder of its own inputs, so none depends on those before it. */
    private static List<Step> run(List<List<String>> scripts) throws IOException {
        List<String> commands = new ArrayList<>();
        Set<String> preparations = new HashSet<>();
        for (List<String> script : scripts) {
            String preparation = "rm -rf ./*" + copyingOfInputs(String.join(" ", script));
            preparations.add(preparation);
            commands.add(preparation);
            commands.addAll(script);
        }
        Path list = Files.write(folder.resolve("commands"), commands);
        String[] results = Peers.run(Processes.java("256m", ScriptRunner.class.getName(), list)
                        .directory(Files.createTempDirectory(folder, "work").toFile()))
                .succeeded()
                .out()
                .split("\0", -1);
        return IntStream.range(0, commands.size())
                .mapToObj(i -> new Step(commands.get(i), results[2 * i], Integer.parseInt(results[2 * i + 1])))
                .filter(step -> !preparations.contains(step.command()))
                .toList();
    }

    /** Inputs are matched without their extension, so that a map comes along with its image. */
    private static String copyingOfInputs(String script) throws IOException {
        List<String> words = List.of(script.split("[ /.]", -1));
        try (Stream<Path> inputs = Files.list(folder.resolve("inputs"))) {
            return inputs.map(input -> input.getFileName().toString())
                    .filter(name -> words.contains(name.replaceFirst("\\..*", "")))
                    .map(name -> " && cp -a ../inputs/" + name + " .")
                    .collect(Collectors.joining());
        }
    }
}
