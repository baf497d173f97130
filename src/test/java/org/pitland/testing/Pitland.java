package org.pitland.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import org.pitland.cli.Cli;
import org.pitland.cli.Terminal;
import org.pitland.commit.Journal;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;

/** The command line, run in this process. */
public final class Pitland {
    private Pitland() {}

    public static Outcome attempt(Object... arguments) {
        return attempt(Map.of(), null, arguments);
    }

    /** With {@code typed}, as if on a terminal where that is the answer. */
    public static Outcome attempt(Map<String, String> environment, String typed, Object[] arguments) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        ByteArrayOutputStream err = new ByteArrayOutputStream();
        BufferedReader keyboard = typed == null ? null : new BufferedReader(new StringReader(typed));
        int status =
                Cli.run(Outcome.words(arguments).toArray(String[]::new), new Terminal(out, err, environment, keyboard));
        return new Outcome(status, out.toByteArray(), err.toString(UTF_8));
    }

    public static Outcome run(Object... arguments) {
        return attempt(arguments).succeeded();
    }

    /** Options as they would be typed. */
    public static List<String> options(String typed) {
        return typed.isBlank() ? List.of() : List.of(typed.strip().split(" +", -1));
    }

    /** A new image in a folder, of 8 MiB unless the options say otherwise. */
    public static Path format(Path folder, String options) throws IOException {
        Path image = Files.createTempDirectory(folder, "image").resolve("test.img");
        run("format", "--size=8M", options(options), image);
        return image;
    }

    /** Asserts that a command fails with these words, and leaves the image as it was. */
    public static void refuses(Path image, List<Object> arguments, String... words) throws IOException {
        byte[] before = Files.readAllBytes(image);
        attempt(arguments).failed(1, words);
        assertThat(image).hasBinaryContent(before);
        assertThat(Journal.pathFor(image)).doesNotExist();
    }

    public static Document open(Path image) throws IOException {
        return Document.open(image, OpenOptions.EDIT, Clock.systemUTC());
    }
}
