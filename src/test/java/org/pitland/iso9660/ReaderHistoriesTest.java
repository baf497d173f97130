package org.pitland.iso9660;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.testing.IsoReaders;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

/** Seeded histories of mixed edits, made both in an image and in a folder. Other programs must read the same from both. */
@Slow
class ReaderHistoriesTest {
    private static final int SEEDS = Integer.getInteger("pitland.seeds", 1);
    private static final int STEPS = Integer.getInteger("pitland.steps", 9);

    @TempDir
    Path folder;

    private Path tree;
    private Path image;
    private Random random;
    private int names;

    /** Whether the image has links and names of 255 bytes. */
    private boolean rockRidge;

    static Stream<Arguments> histories() {
        List<String> makers = List.of(
                "genisoimage -R -J",
                "genisoimage -R",
                "genisoimage -R -D",
                "genisoimage -J -D",
                "genisoimage -D",
                "genisoimage -xa -R -J",
                "genisoimage -udf -R -J",
                "xorriso -R -J --md5",
                "xorriso -R -rr_reloc_dir rr_moved",
                "xorriso -R -J -partition_offset 16",
                "create --bridge",
                "create --bridge --size=20M -m hd -b 2048",
                "convert --bridge");
        return IntStream.range(0, SEEDS)
                .boxed()
                .flatMap(seed -> IntStream.range(0, makers.size())
                        .mapToObj(index -> Arguments.of(makers.get(index), seed * 100 + index)));
    }

    @ParameterizedTest(name = "{0}, seed {1}")
    @MethodSource("histories")
    void everyReaderSeesEveryEdit(String maker, int seed) throws IOException {
        random = new Random(seed * 7919L);
        rockRidge = !maker.startsWith("genisoimage") || (maker.contains("-R") && !maker.contains("-xa"));
        tree = Files.createDirectory(folder.resolve("tree"));
        Trees.file(tree.resolve("D1/D2/D3/D4/D5/D6/D7/D8/D9/D10/LEAF.BIN"), 3000);
        Trees.file(tree.resolve("D1/EMPTY.BIN"), 0);
        fill(tree, 4, false);
        fill(tree.resolve("D1/D2"), 3, false);
        image = make(maker);
        for (int step = 1; step <= STEPS; step++) {
            edit(maker);
            if (step % 3 == 0) {
                judge(maker);
            }
        }
        assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
    }

    private Path make(String maker) throws IOException {
        String options = maker.substring(maker.indexOf(' '));
        if (maker.startsWith("genisoimage") || maker.startsWith("xorriso")) {
            return maker.startsWith("xorriso") ? Masters.xorriso(tree, options) : Masters.genisoimage(tree, options);
        }
        Path made = folder.resolve("made.iso");
        Pitland.run(
                Pitland.options(maker),
                maker.startsWith("create") ? List.of(made, tree) : List.of(Masters.xorriso(tree, "-R"), made));
        return made;
    }

    private void judge(String maker) throws IOException {
        String expected = Manifests.ofFolder(tree);
        assertThat(IsoReaders.bsdtar(image, false)).as("bsdtar").isEqualTo(expected);
        assertThat(IsoReaders.bsdtar(image, true)).as("bsdtar from a pipe").isEqualTo(expected);
        assertThat(IsoReaders.xorriso(image)).as("xorriso").isEqualTo(expected);
        assertThat(IsoReaders.sevenZip(image)).as("7-Zip").containsAll(IsoReaders.contents(expected));
        assertThat(Manifests.ofImage(image)).as("Pitland, on " + maker).isEqualTo(expected);
    }

    private String name(boolean mayBeLong) {
        String name = "N" + ++names;
        return rockRidge && mayBeLong && random.nextInt(3) == 0 ? name + "n".repeat(120 + random.nextInt(120)) : name;
    }

    /** Puts files and links into a folder. Mastering tools have faults of their own with long names and targets. */
    private void fill(Path parent, int count, boolean awkward) throws IOException {
        Files.createDirectories(parent);
        for (int i = 0; i < count; i++) {
            Path path = parent.resolve(name(awkward) + ".BIN");
            if (rockRidge && awkward && random.nextInt(8) == 0) {
                // xorriso takes no target of more than 1023 bytes.
                String step = "t".repeat(1 + random.nextInt(254)) + "/../";
                Files.createSymbolicLink(path, Path.of(step.repeat(1 + random.nextInt(1000 / step.length())) + "end"));
            } else {
                Files.write(path, Trees.noise(random.nextInt(8) == 0 ? 0 : 1 + random.nextInt(7000), names));
            }
        }
    }

    private Optional<Path> pick(Predicate<Path> test) throws IOException {
        try (Stream<Path> all = Files.walk(tree)) {
            List<Path> paths = all.filter(test).sorted().toList();
            return paths.isEmpty() ? Optional.empty() : Optional.of(paths.get(random.nextInt(paths.size())));
        }
    }

    private static boolean isFolder(Path path) {
        return Files.isDirectory(path, LinkOption.NOFOLLOW_LINKS);
    }

    private String inImage(Path path) {
        return "/" + tree.relativize(path);
    }

    private void edit(String maker) throws IOException {
        Path target = random.nextInt(3) == 0
                ? tree
                : pick(ReaderHistoriesTest::isFolder).orElseThrow();
        Path source = Files.createTempDirectory(folder, "source");
        switch (random.nextInt(9)) {
            case 0, 1 -> fill(source, 1 + random.nextInt(60), true);
            case 2 -> fill(source.resolve(name(true)).resolve(name(false)), random.nextInt(30), true);
            case 3 -> {
                Path made = Files.createDirectory(target.resolve(name(true)));
                Pitland.run("mkdir", image, inImage(made));
            }
            case 4, 5 -> {
                boolean folders = random.nextBoolean();
                Optional<Path> from = pick(path -> !target.startsWith(path) && isFolder(path) == folders);
                if (from.isPresent()) {
                    Pitland.run(
                            "mv",
                            image,
                            inImage(from.get()),
                            inImage(Files.move(from.get(), target.resolve(name(true)))));
                }
            }
            case 6 -> {
                Optional<Path> gone = pick(path -> !path.equals(tree) && (!isFolder(path) || random.nextInt(3) == 0));
                if (gone.isPresent()) {
                    Pitland.run("rm", "-r", image, inImage(gone.get()));
                    Trees.delete(gone.get());
                }
            }
            case 7 -> {
                Optional<Path> old = pick(path -> Files.isRegularFile(path, LinkOption.NOFOLLOW_LINKS));
                if (old.isPresent()) {
                    byte[] content = Trees.noise(1 + random.nextInt(20_000), ++names);
                    Pitland.run(
                            "add",
                            "--replace",
                            "--to",
                            inImage(old.get().getParent()),
                            image,
                            Files.write(old.get(), content));
                }
            }
            default -> {
                if (!maker.contains("--size")) {
                    Pitland.run("resize", image, "min");
                }
            }
        }
        try (Stream<Path> listing = Files.list(source)) {
            List<Path> added = listing.sorted().toList();
            if (!added.isEmpty()) {
                Pitland.run("add", "--to", inImage(target), image, added);
            }
            for (Path path : added) {
                Files.move(path, target.resolve(path.getFileName()));
            }
        }
    }
}
