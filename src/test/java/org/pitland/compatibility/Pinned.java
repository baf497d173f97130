package org.pitland.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;

/** Reads the tables and the stored files that were taken from release 0.1.0, and runs the tables' commands. */
final class Pinned {
    static final Map<String, String> FIXED_CLOCK = Map.of("SOURCE_DATE_EPOCH", "1700000000");

    private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|\\S+");

    /** A line of a table that is not indented, with the words of the indented lines below it. */
    record Case(String heading, List<String> words) {
        @Override
        public String toString() {
            return heading;
        }
    }

    private Pinned() {}

    /** Reads a table. Blank lines and lines that start with {@code #} are skipped. */
    static List<Case> table(String name) throws IOException {
        List<Case> cases = new ArrayList<>();
        try (InputStream in = resource(name)) {
            for (String line : new String(in.readAllBytes(), UTF_8).lines().toList()) {
                if (line.startsWith(" ")) {
                    cases.get(cases.size() - 1).words().addAll(words(line));
                } else if (!line.isEmpty() && !line.startsWith("#")) {
                    cases.add(new Case(line, new ArrayList<>()));
                }
            }
        }
        return cases;
    }

    /** Splits a line at spaces, except within double quotes. */
    static List<String> words(String line) {
        return WORD.matcher(line)
                .results()
                .map(word -> word.group(1) != null ? word.group(1) : word.group())
                .toList();
    }

    /**
     * Runs commands that are joined by {@code &&}, under a fixed clock. The word {@code @name} stands for a file in
     * {@code folder}. Every command but the last must succeed, and the outcome of the last is returned.
     */
    static Outcome run(String commands, Path folder) {
        Outcome outcome = null;
        for (String command : commands.split(" && ", -1)) {
            if (outcome != null) {
                outcome.succeeded();
            }
            Object[] arguments = words(command).stream()
                    .map(word -> word.startsWith("@") ? folder.resolve(word.substring(1)) : word)
                    .toArray();
            outcome = Pitland.attempt(FIXED_CLOCK, null, arguments);
        }
        return outcome;
    }

    /** Unpacks the files that the release wrote into a folder. */
    static void unpack(Path folder) throws IOException {
        try (ZipInputStream zip = new ZipInputStream(resource("stored-0.1.0.zip"))) {
            for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
                if (!entry.isDirectory()) {
                    Path file = folder.resolve(entry.getName());
                    Files.createDirectories(file.getParent());
                    Files.copy(zip, file);
                }
            }
        }
    }

    static String sha256(byte[] bytes) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
        } catch (NoSuchAlgorithmException e) {
            throw new AssertionError("every JDK has SHA-256", e);
        }
    }

    private static InputStream resource(String name) {
        return requireNonNull(Pinned.class.getResourceAsStream(name), name);
    }
}
