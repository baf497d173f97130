package org.pitland.ops.create;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;

/** The settings that a new image gets, and the guards on its target. */
class NewImagePipelineTest {
    @TempDir
    Path folder;

    private Path tree;
    private Path source;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
        source = folder.resolve("source.img");
    }

    @Test
    void settingsDoNotChange() {
        FormatSettings labelled = FormatSettings.NONE.with(CommonOptions.LABEL, "One");

        assertThat(labelled.with(CommonOptions.LABEL, "Two").find(CommonOptions.LABEL))
                .contains("Two");
        assertThat(labelled.withDefault(CommonOptions.LABEL, "Two").find(CommonOptions.LABEL))
                .contains("One");
        assertThat(FormatSettings.NONE.has(CommonOptions.LABEL)).isFalse();
    }

    @Test
    void everyOfferedChoiceParses() {
        assertThat(Formatters.OPTIONS)
                .allSatisfy(option -> assertThat(option.choices())
                        .allMatch(choice -> FormatSettings.parse(Formatters.OPTIONS, Map.of(option.name(), choice))
                                .has(option)));
    }

    @ParameterizedTest
    @CsvSource({
        "-m dvdrw, '', 2",
        "-m cdrw --spartable=3, '', 3",
        "--spartable=1, -l Other, 1",
        "-m dvdrw, -m hd, 0",
        "-m dvdrw, -r 1.02, 0",
        "-m dvdrw, --vat, 0",
        "-m cdrw, --bridge, 0"
    })
    void aConversionKeepsSparingUnlessAnOptionRulesItOut(String made, String asked, int tables) throws IOException {
        Path copy = folder.resolve("copy.img");
        Pitland.run("create", Pitland.options(made), source, tree);

        Pitland.run("convert", Pitland.options(asked), source, copy);

        assertThat(Peers.program("udfinfo", copy).lines())
                .filteredOn(line -> line.endsWith("STABLE"))
                .hasSize(tables);
        assertThat(Manifests.ofImage(copy)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void aConversionNeverWritesOntoWhatItStillReads() throws IOException {
        Pitland.run("create", "-b", 2048, source, tree);

        Pitland.refuses(source, List.of("convert", "--startblock", 16, source, source), "would overwrite");
    }

    @ParameterizedTest
    @CsvSource({"old.img", "old.d64"})
    void everyFormatAsksBeforeItOverwritesAndTakesNoForAnAnswer(String name) throws IOException {
        Path target = Trees.text(folder.resolve(name), "precious");
        List<String> questions = new ArrayList<>();
        TargetFile asking = new TargetFile(target, TargetFile.Overwrite.ASK, question -> !questions.add(question));
        NewImage planned = NewImage.ofFolder(
                Files.createDirectory(folder.resolve("empty")),
                Formatters.forFileName(FormatSettings.NONE, target),
                asking,
                Clock.systemUTC(),
                Progress.NONE);

        assertThatThrownBy(() -> planned.write(false, Progress.NONE)).isInstanceOf(RefusedException.class);

        assertThat(questions).singleElement().asString().contains("other data");
        assertThat(target).hasContent("precious");
    }

    @Test
    void aFileThatAppearsAfterPlanningIsNotOverwritten() throws IOException {
        TargetFile fresh = new TargetFile(source, TargetFile.Overwrite.NEVER, question -> true);
        NewImage planned = NewImage.ofFolder(tree, FormatSettings.NONE, fresh, Clock.systemUTC(), Progress.NONE);
        Trees.text(source, "precious");

        assertThatThrownBy(() -> planned.write(false, Progress.NONE)).isInstanceOf(FileAlreadyExistsException.class);
        assertThat(source).hasContent("precious");
    }
}
