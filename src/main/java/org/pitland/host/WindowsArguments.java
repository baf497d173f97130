package org.pitland.host;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Reads a command line as Windows programs do. {@code java.exe} turns each character outside the system's code page into a
 * question mark, and then takes that for a wildcard. So {@code pitland.cmd} passes the line in a variable instead.
 */
public final class WindowsArguments {
    private static final String VARIABLE = "PITLAND_ARGUMENTS";

    private WindowsArguments() {}

    /** The arguments from the variable if it is set, and otherwise those that Java was given. */
    public static List<String> orElse(List<String> given, Map<String, String> environment) {
        String line = environment.get(VARIABLE);
        return line == null || !given.isEmpty() ? given : parse(line, Path.of(""));
    }

    /** Backslashes escape only before a quotation mark, and two marks within quotes are one. A quoted wildcard is plain text. */
    static List<String> parse(String line, Path folder) {
        List<String> arguments = new ArrayList<>();
        StringBuilder word = null;
        boolean quoted = false;
        boolean wild = false;
        for (int i = 0; i <= line.length(); i++) {
            if (i == line.length() || (!quoted && (line.charAt(i) == ' ' || line.charAt(i) == '\t'))) {
                if (word != null) {
                    arguments.addAll(wild ? expanded(word.toString(), folder) : List.of(word.toString()));
                }
                word = null;
                wild = false;
                continue;
            }
            word = word == null ? new StringBuilder() : word;
            int after = i;
            while (after < line.length() && line.charAt(after) == '\\') {
                after++;
            }
            int backslashes = after - i;
            if (!line.startsWith("\"", after)) {
                wild |= !quoted && "*?".indexOf(line.charAt(i)) >= 0;
                word.append(line.charAt(i));
                continue;
            }
            word.append("\\".repeat(backslashes / 2));
            boolean doubled = backslashes % 2 == 0 && quoted && line.startsWith("\"", after + 1);
            i = doubled ? after + 1 : after;
            // The shell completes a folder as "C:\My Files\", whose last mark is meant to close the quotes.
            boolean closesFolder = backslashes == 1
                    && quoted
                    && (i + 1 == line.length() || line.charAt(i + 1) == ' ')
                    && line.chars().skip(i + 1).filter(c -> c == '"').count() % 2 == 0;
            if (closesFolder) {
                word.append('\\');
                quoted = false;
            } else if (doubled || backslashes % 2 == 1) {
                word.append('"');
            } else {
                quoted = !quoted;
            }
        }
        return arguments;
    }

    /** The shell leaves wildcards to each program. A pattern that matches no file stays as it is. */
    private static List<String> expanded(String word, Path folder) {
        int start = Math.max(word.lastIndexOf('\\'), word.lastIndexOf('/')) + 1;
        String name = word.substring(start).replaceFirst("^\\*\\.\\*$", "*");
        Pattern pattern = Pattern.compile(
                Pattern.quote(name).replace("*", "\\E.*\\Q").replace("?", "\\E.\\Q"),
                Pattern.CASE_INSENSITIVE | Pattern.UNICODE_CASE);
        try (Stream<Path> files = Files.list(folder.resolve(word.substring(0, start)))) {
            List<String> matches = files.map(file -> String.valueOf(file.getFileName()))
                    .filter(pattern.asMatchPredicate())
                    .sorted()
                    .map(word.substring(0, start)::concat)
                    .toList();
            return matches.isEmpty() ? List.of(word) : matches;
        } catch (IOException | InvalidPathException noFolder) {
            return List.of(word);
        }
    }
}
