package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Trees;

/** The portable archive for Windows, run under Wine. It takes the archive's path from {@code pitland.windowsZip}. */
@EnabledIfSystemProperty(named = "pitland.windowsZip", matches = ".+")
class WineTest {
    @TempDir
    Path folder;

    private Outcome pitland(Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("pitland.shared"), "tools/windows-java")
                        .toString(),
                "cmd",
                "/c",
                "Pitland\\pitland.cmd"));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return Peers.run(new ProcessBuilder(command).directory(folder.toFile()));
    }

    @Test
    void theCommandsTakeNamesThatAreNotAsciiAndLinuxReadsTheResult() throws IOException {
        Peers.program("7zz", "x", "-o" + folder, System.getProperty("pitland.windowsZip"));
        Path tree = Trees.file(folder.resolve("Мои файлы/Документы/отчёт.txt"), 70_000)
                .getParent()
                .getParent();
        Trees.text(folder.resolve("日本 & co.txt"), "added");

        pitland("create", "диск.iso", "Мои файлы").succeeded();
        pitland("add", "--to", "\\Документы", "диск.iso", "日本 & co.txt").succeeded();
        pitland("mv", "диск.iso", "Документы\\отчёт.txt", "résumé.txt").succeeded();
        pitland("convert", "диск.iso", "диск.iso").succeeded();
        assertThat(pitland("ls", "диск.iso", "\\Документы").succeeded().lines()).containsExactly("日本 & co.txt");
        pitland("extract", "диск.iso", "выход").succeeded();
        pitland("ls", "нет.iso").failed(1, "нет.iso: no such file");
        pitland("info", "\\\\.\\PhysicalDrive9").failed(1, "only on Linux");

        Files.move(tree.resolve("Документы/отчёт.txt"), tree.resolve("résumé.txt"));
        Files.copy(folder.resolve("日本 & co.txt"), tree.resolve("Документы/日本 & co.txt"));
        assertThat(Manifests.ofFolder(folder.resolve("выход"))).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Peers.tool("linux-udf", "manifest", folder.resolve("диск.iso"))
                        .out())
                .isEqualTo(Manifests.ofFolder(tree));
    }
}
