package org.pitland.manual;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pitland.cli.Cli;
import org.pitland.cli.Terminal;

/**
 * Runs shell command lines in this process's folder, with Pitland's commands in this one JVM. A JVM cannot change its
 * folder, and starting one for each command would take most of a minute.
 *
 * <p>The argument is a file of commands, one to a line. What each printed and its exit status go to standard output, each
 * followed by a zero byte.
 */
final class ScriptRunner {
    private static final Pattern PITLAND = Pattern.compile("pitland (.*?)(?: > (\\S+))?");

    private ScriptRunner() {}

    public static void main(String[] args) throws IOException {
        int status = 0;
        for (String command : Files.readAllLines(Path.of(args[0]))) {
            ByteArrayOutputStream printed = new ByteArrayOutputStream();
            Matcher pitland = PITLAND.matcher(command);
            status = pitland.matches()
                    ? pitland(pitland.group(1), pitland.group(2), printed)
                    : shell("(exit " + status + "); " + command, printed);
            printed.write(("\0" + status + "\0").getBytes(UTF_8));
            printed.writeTo(System.out);
        }
        System.out.flush();
    }

    private static int pitland(String arguments, String outputFile, OutputStream printed) throws IOException {
        ByteArrayOutputStream words = new ByteArrayOutputStream();
        shell("printf '%s\\n' " + arguments, words);
        try (OutputStream out = outputFile == null ? printed : Files.newOutputStream(Path.of(outputFile))) {
            return Cli.run(
                    words.toString(UTF_8).lines().toArray(String[]::new), new Terminal(out, printed, Map.of(), null));
        }
    }

    private static int shell(String command, OutputStream printed) throws IOException {
        Process process = new ProcessBuilder("sh", "-c", command)
                .redirectErrorStream(true)
                .start();
        process.getOutputStream().close();
        process.getInputStream().transferTo(printed);
        return process.onExit().join().exitValue();
    }
}
