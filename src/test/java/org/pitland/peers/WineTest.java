package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

/** The portable archive for Windows, run under Wine. {@code pitland.windowsZip} names the archive, and {@code pitland.windowsJava} the folder of a Java for Windows. */
@EnabledIfSystemProperty(named = "pitland.windowsZip", matches = ".+")
@Slow
class WineTest {
    /** Wine's services outlive a command, and would hold a pipe open. */
    private static final String THROUGH_A_FILE = "\"$@\" >out.txt; status=$?; cat out.txt; exit $status";

    @TempDir
    Path folder;

    private Outcome pitland(Object... arguments) throws IOException {
        List<String> command =
                new ArrayList<>(List.of("sh", "-c", THROUGH_A_FILE, "sh", "wine", "cmd", "/c", "Pitland\\pitland.cmd"));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return Peers.run(inWine(command).redirectOutput(ProcessBuilder.Redirect.PIPE));
    }

    private ProcessBuilder inWine(List<String> command) {
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(folder.toFile()).redirectOutput(ProcessBuilder.Redirect.DISCARD);
        builder.environment().remove("DISPLAY");
        builder.environment()
                .putAll(Map.of(
                        "WINEPREFIX",
                        Path.of(System.getProperty("java.io.tmpdir"), "pitland-wine-" + System.getProperty("user.name"))
                                .toString(),
                        "WINEDEBUG",
                        "-all",
                        "WINEDLLOVERRIDES",
                        "mscoree,mshtml=",
                        "JAVA_HOME",
                        "Z:" + System.getProperty("pitland.windowsJava").replace('/', '\\')));
        return builder;
    }

    @Test
    void theCommandsTakeNamesThatAreNotAsciiAndLinuxReadsTheResult() throws IOException {
        Peers.run(inWine(List.of("wine", "wineboot", "-i"))).succeeded();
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
