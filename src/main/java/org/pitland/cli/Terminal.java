package org.pitland.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.host.ConsoleOutput;
import org.pitland.host.HostSystem;
import org.pitland.io.Progress;
import org.pitland.text.Text;

/** Where a command's input and output go. Text is UTF-8, whatever the locale, except on a Windows console. */
public final class Terminal {
    private static final long REDRAW_NANOS = 200_000_000;
    /** Windows's older console knows no escape sequences, so the line is cleared with spaces. */
    private static final String CLEAR_LINE = "\r" + " ".repeat(60) + "\r";

    private final OutputStream out;
    private final PrintStream err;
    private final Map<String, String> environment;
    private final @Nullable BufferedReader keyboard;
    /** Whether this is the process's own input, which may be a terminal even though the output is redirected. */
    private boolean ownsInput;

    private long lastDrawn = System.nanoTime();
    private boolean progressShown;

    /** {@code keyboard} is null unless a person is there to see progress and answer questions. */
    public Terminal(
            OutputStream out, OutputStream err, Map<String, String> environment, @Nullable BufferedReader keyboard) {
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.err = new PrintStream(err, true, UTF_8);
        this.environment = environment;
        this.keyboard = keyboard;
    }

    public static Terminal ofProcess() {
        BufferedReader keyboard = isInteractive() ? new BufferedReader(new InputStreamReader(System.in, UTF_8)) : null;
        Terminal terminal = new Terminal(
                ConsoleOutput.of(FileDescriptor.out, "stdout"),
                ConsoleOutput.of(FileDescriptor.err, "stderr"),
                System.getenv(),
                keyboard);
        terminal.ownsInput = true;
        return terminal;
    }

    /**
     * Java sees only whether standard input and output are both terminals, and Java 22 to 24 not even that. So the
     * launcher tells it.
     */
    @SuppressWarnings("SystemConsoleNull")
    private static boolean isInteractive() {
        String told = System.getProperty("pitland.terminal");
        return told != null ? Boolean.parseBoolean(told) : System.console() != null;
    }

    Map<String, String> environment() {
        return environment;
    }

    /** Standard output, for raw bytes and JSON. */
    OutputStream out() {
        clearProgress();
        return out;
    }

    /** Standard error. The results so far are printed first, so that a message follows what it is about. */
    PrintStream err() {
        clearProgress();
        try {
            out.flush();
        } catch (IOException reportedByTheLastFlush) {
            // The bytes stay in the buffer.
        }
        return err;
    }

    /** Prints a line of the result, which may hold text from an image. */
    void line(String text) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        out().write(isPlainAscii(bytes) ? bytes : Text.printable(text).getBytes(UTF_8));
        out.write('\n');
    }

    /** Testing bytes takes a third of the time of testing characters. A question mark may stand for a lone surrogate. */
    private static boolean isPlainAscii(byte[] bytes) {
        for (byte b : bytes) {
            if (b < ' ' || b > '~' || b == '?') {
                return false;
            }
        }
        return true;
    }

    void error(String message) {
        err().println("pitland: " + Text.printable(message));
    }

    void warn(String message) {
        error("warning: " + message);
    }

    boolean canAsk() {
        return keyboard != null
                || (ownsInput && HostSystem.CURRENT.inputTerminal().isPresent());
    }

    /** Asks a question of yes or no. Without a person to ask, the command itself counts as yes. */
    boolean confirm(String question) throws IOException {
        if (!canAsk()) {
            return true;
        }
        if (keyboard != null) {
            return ask(question, err(), keyboard);
        }
        try (OutputStream screen =
                Files.newOutputStream(HostSystem.CURRENT.inputTerminal().orElseThrow(), StandardOpenOption.WRITE)) {
            return ask(question, screen, new BufferedReader(new InputStreamReader(System.in, UTF_8)));
        }
    }

    private static boolean ask(String question, OutputStream screen, BufferedReader keys) throws IOException {
        screen.write((Text.printable(question) + " [y/N] ").getBytes(UTF_8));
        screen.flush();
        String answer = keys.readLine();
        return answer != null && answer.strip().matches("(?i)y(es)?");
    }

    Progress progress() {
        return keyboard == null ? Progress.NONE : this::draw;
    }

    private void draw(String step, long done, long total) {
        if (System.nanoTime() - lastDrawn > REDRAW_NANOS) {
            lastDrawn = System.nanoTime();
            progressShown = true;
            err.print(
                    CLEAR_LINE + step + " " + (total > 0 ? (int) (100.0 * done / total) + "%" : String.valueOf(done)));
            err.flush();
        }
    }

    private void clearProgress() {
        if (progressShown) {
            progressShown = false;
            err.print(CLEAR_LINE);
        }
    }
}
