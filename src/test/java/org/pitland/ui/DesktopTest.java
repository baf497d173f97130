package org.pitland.ui;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.ops.create.Sample;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Slow;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Runs the program on a real X display, where a drop comes from another program. The headless toolkit has no such thing. */
@Slow
class DesktopTest {
    @TempDir
    Path folder;

    private final Deque<Process> started = new ArrayDeque<>();
    private String display = "";

    @AfterEach
    void stopPrograms() {
        for (Process process : started) {
            process.destroy();
            process.onExit()
                    .completeOnTimeout(process, 10, TimeUnit.SECONDS)
                    .join()
                    .destroyForcibly();
        }
    }

    @Test
    void aFolderDroppedFromAnotherProgramIsInTheImageAfterSave() throws IOException {
        String dropFiles = Peers.shared("tools/drop-files").toString();
        String openbox = Peers.locate("openbox");
        Peers.locate("xdotool");
        Process server = start(command(
                Peers.locate("Xvfb"),
                "-displayfd",
                "1",
                "-noreset",
                "-nolisten",
                "tcp",
                "-screen",
                "0",
                "1600x900x24"));
        display = ":" + server.inputReader(UTF_8).readLine();
        start(command(openbox));

        Path image = folder.resolve("target.iso");
        try (Document sample = Sample.create(Clock.systemUTC())) {
            sample.saveAs(image, Progress.NONE);
        }
        Path dropped = Files.createDirectory(folder.resolve("Résumés 2021"));
        Files.writeString(dropped.resolve("letter.txt"), "Dear reader");
        start(command(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-Dprism.order=sw",
                "-cp",
                System.getProperty("java.class.path"),
                "org.pitland.Main",
                image.toString()));

        String saved = "^target.iso .* Pitland$";
        awaitWindow(saved);
        Peers.run(command(dropFiles, saved, "600", "560", dropped.toString())).succeeded();
        String window = awaitWindow("^[*]target.iso");
        xdotool("windowactivate", "--sync", window, "key", "ctrl+s");
        awaitWindow(saved);

        try (Document document = Document.open(image, OpenOptions.READ, Clock.systemUTC())) {
            Content letter = document.volume()
                    .content(Lookup.entry(document.volume(), EntryPath.parse("Résumés 2021/letter.txt")));
            assertThat(letter.read(0, (int) letter.size())).asString(UTF_8).isEqualTo("Dear reader");
        }
    }

    private String awaitWindow(String title) throws IOException {
        return xdotool("search", "--sync", "--onlyvisible", "--name", title)
                .lines()
                .get(0);
    }

    private Outcome xdotool(String... arguments) throws IOException {
        ProcessBuilder builder = command(Peers.locate("timeout"), "90", "xdotool");
        builder.command().addAll(List.of(arguments));
        return Peers.run(builder).succeeded();
    }

    private ProcessBuilder command(String... words) {
        ProcessBuilder builder = new ProcessBuilder(words);
        builder.environment().remove("WAYLAND_DISPLAY");
        builder.environment()
                .putAll(Map.of(
                        "DISPLAY",
                        display,
                        "XDG_CONFIG_HOME",
                        folder.resolve("settings").toString()));
        return builder;
    }

    private Process start(ProcessBuilder builder) throws IOException {
        started.push(builder.redirectError(ProcessBuilder.Redirect.DISCARD).start());
        return started.element();
    }
}
