package org.pitland.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** Other programs and other writers' images. Tests that need one are skipped without it, and in CI fail. */
public final class Peers {
    private static final boolean REQUIRED = Boolean.getBoolean("pitland.requirePeers");

    private Peers() {}

    private static void need(boolean present, String what) {
        if (REQUIRED) {
            assertThat(present).as(what + " is available").isTrue();
        }
        Assumptions.assumeTrue(present, what + " is not available");
    }

    public static Path shared(String relative) {
        String root = System.getProperty("pitland.shared", "");
        need(!root.isEmpty() && Files.exists(Path.of(root, relative)), "the shared " + relative);
        return Path.of(root, relative).toAbsolutePath();
    }

    /** Runs one of the shared tools, which must succeed. */
    public static Outcome tool(String name, Object... arguments) throws IOException {
        return run(shared("tools/" + name).toString(), arguments).succeeded();
    }

    /** Runs a program from the search path, which must succeed. */
    public static Outcome program(String name, Object... arguments) throws IOException {
        return attempt(name, arguments).succeeded();
    }

    public static Outcome attempt(String name, Object... arguments) throws IOException {
        return run(locate(name), arguments);
    }

    public static String locate(String name) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/sbin").split(":", -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        need(found.isPresent(), name);
        return found.orElseThrow().toString();
    }

    private static Outcome run(String program, Object... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(program));
        command.addAll(Outcome.words(arguments));
        return run(new ProcessBuilder(command));
    }

    public static Outcome run(ProcessBuilder builder) throws IOException {
        Path errors = Files.createTempFile("peer", ".err");
        try {
            Process process = builder.redirectError(errors.toFile()).start();
            process.getOutputStream().close();
            byte[] out = process.getInputStream().readAllBytes();
            return new Outcome(process.onExit().join().exitValue(), out, new String(Files.readAllBytes(errors), UTF_8));
        } finally {
            Files.delete(errors);
        }
    }

    public static Path tree(String kind, Path folder) throws IOException {
        tool("make-tree", kind, folder);
        return folder;
    }

    /** A copy of one of the shared UDF images. */
    public static Path image(String name, Path folder) throws IOException {
        return Files.write(
                folder.resolve(name + ".img"),
                program("xz", "-dc", shared("images/udf/" + name + ".img.xz")).bytes());
    }

    /** The rows of the shared UDF images' index: name, label, revision, block size and so on. */
    public static List<List<String>> imageIndex() throws IOException {
        return Files.readAllLines(shared("images/udf/index.tsv")).stream()
                .skip(1)
                .map(line -> List.of(line.split("\t", -1)))
                .toList();
    }

    /** What the Linux driver reads from each image. It must have nothing to complain of. */
    public static Map<Path, String> linuxManifests(List<Path> images) throws IOException {
        Outcome outcome = tool("linux-udf", "manifest", images);
        assertThat(outcome.err()).as("the kernel's messages").isEmpty();
        if (images.size() == 1) {
            return Map.of(images.get(0), outcome.out());
        }
        Map<Path, String> manifests = new LinkedHashMap<>();
        for (String section : outcome.out().split("(?m)^# ", -1)) {
            if (!section.isEmpty()) {
                manifests.put(
                        Path.of(section.substring(0, section.indexOf('\n'))),
                        section.substring(section.indexOf('\n') + 1));
            }
        }
        assertThat(manifests).containsOnlyKeys(images);
        return manifests;
    }

    /** A file that a package of the system installs. */
    public static Path installed(String file) {
        need(Files.exists(Path.of(file)), file);
        return Path.of(file);
    }
}
