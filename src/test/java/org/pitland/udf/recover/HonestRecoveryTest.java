package org.pitland.udf.recover;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.ops.maintain.Recovery;
import org.pitland.testing.Masters;
import org.pitland.testing.Media;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.udf.disc.UdfProbe;
import org.pitland.volume.entry.RecoverableFile;

/**
 * Images go through random histories of edits, formats and damage, and no file that is called whole may have a wrong
 * byte. Noise within a file's own blocks is left out, since no format could show it. {@code -Dpitland.histories=500}
 * makes a long run.
 */
@Slow
class HonestRecoveryTest {
    private static final int HISTORIES = Integer.getInteger("pitland.histories", 3);
    private static final List<String> FORMATS = List.of(
            "-b 512",
            "-b 1024",
            "-b 2048",
            "-b 4096",
            "-m cdrw --sparspace=32",
            "-m cdr",
            "-m worm",
            "-r 2.50",
            "-r 2.50 -b 2048",
            "-m dvd");

    @TempDir
    Path folder;

    /** The content of every file that was ever added, by its name. No name is used twice. */
    private final Map<String, ByteBuffer> written = new HashMap<>();

    private Random random;
    private Path image;

    @ParameterizedTest
    @MethodSource(Media.ALL)
    @ValueSource(strings = {"-udf -R", "-R -J"})
    void noWholeFileHasAWrongByte(String options) throws IOException {
        int whole = 0;
        for (int seed = 0; seed < HISTORIES; seed++) {
            random = new Random(seed * 31L + options.hashCode());
            image = folder.resolve(seed + ".img");
            if (options.contains("-R")) {
                Files.move(Masters.genisoimage(someFiles(12), options), image);
            } else {
                Pitland.run(
                        "create",
                        Pitland.options(options.replaceAll("--size=\\d+K", "--size=1M")),
                        image,
                        someFiles(12));
            }
            List<String> history = new ArrayList<>(List.of("seed " + seed));
            for (int step = 0; step < 6; step++) {
                history.add(takeAStep());
                whole += assertHonest(history);
            }
            Files.delete(image);
        }
        // A format erases the few directories of a small ISO 9660 image, and with them every trace.
        assertThat(whole > 0 || options.equals("-R -J"))
                .as("some files were called whole")
                .isTrue();
    }

    /** Some files are of one size, so that a wrong start can lead from one to another. */
    private Path someFiles(int count) throws IOException {
        Path tree = Files.createTempDirectory(folder, "tree");
        boolean alike = random.nextInt(3) == 0;
        for (int i = 0; i < count; i++) {
            Path file = tree.resolve((i % 3 == 0 ? "" : "d" + tree.getFileName() + "/") + "f" + written.size());
            written.put(
                    file.getFileName().toString(),
                    ByteBuffer.wrap(Files.readAllBytes(Trees.file(file, alike ? 16_000 : 1 + random.nextInt(60_000)))));
        }
        return tree;
    }

    /** A step may be refused, as an edit of a damaged image is. */
    private String takeAStep() throws IOException {
        switch (random.nextInt(9)) {
            case 0, 1, 2 -> {
                List<String> paths =
                        new ArrayList<>(Pitland.attempt("ls", "-R", image).lines());
                paths.removeIf(path -> random.nextInt(3) > 0 || !path.matches("(.*/)?f\\d+"));
                return "rm " + paths + " " + Pitland.attempt("rm", image, paths).status();
            }
            case 3, 4 -> {
                try (Stream<Path> added = Files.list(someFiles(1 + random.nextInt(4)))) {
                    return "add "
                            + Pitland.attempt("add", image, added.sorted().toList())
                                    .status();
                }
            }
            case 5, 6 -> {
                String format = FORMATS.get(random.nextInt(FORMATS.size()));
                return "format " + format + " "
                        + Pitland.attempt("format", "--yes", Pitland.options(format), image)
                                .status();
            }
            default -> {
                return damage();
            }
        }
    }

    private String damage() throws IOException {
        byte[] bytes = Files.readAllBytes(image);
        int kind = random.nextInt(4);
        if (kind == 0) {
            Files.write(image, Arrays.copyOf(bytes, bytes.length - random.nextInt(bytes.length / 2)));
            return "cut";
        }
        if (kind == 1) {
            Arrays.fill(bytes, 0, random.nextInt(Math.min(bytes.length, 700_000) / 2048) * 2048, (byte) 0);
        }
        for (int at = 0; kind > 1 && at + 2048 <= bytes.length; at += 2048) {
            if (kind == 2 && random.nextInt(30) == 0) {
                Arrays.fill(bytes, at, at + 2048, (byte) 0);
            } else if (kind == 3
                    && random.nextInt(4) == 0
                    && UdfProbe.startsDescriptor(Bytes.of(bytes).slice(at, 512))) {
                bytes[at + random.nextInt(256)] ^= (byte) (1 << random.nextInt(8));
            }
        }
        Files.write(image, bytes);
        return List.of("", "start erased", "sectors erased", "descriptors spoilt")
                .get(kind);
    }

    private int assertHonest(List<String> history) throws IOException {
        try (Document document = Document.openAnyway(image, OpenOptions.READ, Clock.systemUTC())) {
            List<RecoverableFile> whole = Recovery.search(document, Progress.NONE).stream()
                    .filter(RecoverableFile::whole)
                    .toList();
            for (RecoverableFile file : whole) {
                ByteBuffer content = ByteBuffer.wrap(
                        file.content().read(0, (int) file.content().size()));
                String name = file.path().name().toLowerCase(Locale.ROOT);
                assertThat(name.startsWith("#") ? written.containsValue(content) : content.equals(written.get(name)))
                        .as("%s (%s) is right after %s", file.path(), file.origin(), history)
                        .isTrue();
            }
            return whole.size();
        }
    }
}
