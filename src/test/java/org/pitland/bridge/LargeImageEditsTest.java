package org.pitland.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Edits of images that are too large to be read whole for each. */
class LargeImageEditsTest {
    private static final int FOLDERS = 30;

    @TempDir
    Path folder;

    /** An image with one small folder to edit, and with others that each hold so many files. */
    private Path master(String options, int filesEach) throws IOException {
        Path tree = Files.createDirectories(folder.resolve("tree-" + filesEach));
        Trees.file(tree.resolve("work/inner/old.bin"), 3000);
        Path filler = Files.createDirectories(folder.resolve("filler-" + filesEach));
        for (int i = 0; i < filesEach; i++) {
            Trees.file(filler.resolve("file-" + i + ".dat"), 10);
        }
        String grafts = IntStream.range(0, FOLDERS)
                .mapToObj(i -> " other/d" + i + "/=" + filler)
                .collect(Collectors.joining());
        Path image = folder.resolve(filesEach + ".iso");
        Peers.program(
                "genisoimage",
                Pitland.options("-quiet -input-charset utf-8 -no-cache-inodes -graft-points " + options + " -o " + image
                        + " " + tree + grafts));
        return image;
    }

    /** The bytes that this thread has allocated, by reflection because the module does not read {@code jdk.management}. */
    private static long allocated() throws ReflectiveOperationException {
        Object threads = Class.forName("java.lang.management.ManagementFactory")
                .getMethod("getThreadMXBean")
                .invoke(null);
        return (Long) Class.forName("com.sun.management.ThreadMXBean")
                .getMethod("getCurrentThreadAllocatedBytes")
                .invoke(threads);
    }

    /** What each of some small edits allocates, from opening the image to the end of the audited save. */
    private List<Long> costs(Path image) throws IOException, ReflectiveOperationException {
        Path note = Trees.file(folder.resolve("note"), 5000);
        List<Long> costs = new ArrayList<>();
        for (List<?> edit : List.of(
                List.of("add", image, note),
                List.of("add", image, note, "--to", "/work/inner"),
                List.of("add", "--replace", image, note),
                List.of("mkdir", image, "/work/new"),
                List.of("mv", image, "/work/inner", "/work/renamed"),
                List.of("rm", image, "/work/renamed/old.bin"))) {
            long before = allocated();
            Pitland.run(edit);
            costs.add(allocated() - before);
        }
        return costs;
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-J", "-udf -R -J"})
    void aSmallEditCostsTheSameHoweverManyFilesOtherFoldersHold(String options) throws Exception {
        List<Long> few = costs(master(options, 150));
        Path image = master(options, 600);
        List<Long> many = costs(image);

        for (int i = 0; i < few.size(); i++) {
            assertThat(many.get(i)).as("edit %d", i).isLessThan(few.get(i) * 5 / 4);
        }
        assertThat(streamed(image, "work")).isEqualTo("work/new work/renamed work/renamed/note");
    }

    /** The paths below a folder as libarchive reads them from a pipe, which it does only if all is in order. */
    private static String streamed(Path image, String top) throws IOException {
        return Peers.program(
                        "sh", "-c", "cat \"$0\" | bsdtar tf - | grep \"^$1/.\" | LC_ALL=C sort | xargs", image, top)
                .out()
                .strip();
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-udf -R -J"})
    void directoriesThatOutgrowTheirSectorsStayInOrder(String options) throws IOException {
        Path image = master(options, 100);
        Path source = folder.resolve("source");
        for (int i = 0; i < 40; i++) {
            Trees.file(source.resolve("added-" + "n".repeat(4 * i)), 100 + i);
        }
        for (String target : List.of("/other/d7", "/work", "/")) {
            Pitland.run("add", image, source.resolve("."), "--to", target);
            assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
        }
        Pitland.run("mv", image, "/other/d7", "/work/inner/d7");

        assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
        String piped = Peers.program("sh", "-c", "cat \"$0\" | bsdtar xOf - | wc -c", image)
                .out();
        assertThat(Long.parseLong(piped.strip())).isEqualTo(3000 + FOLDERS * 100 * 10 + 3 * (40 * 100 + 39 * 20));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-udf -R -J"})
    void muchFreedSpaceIsUsedAgain(String options) throws IOException {
        Path image = master(options, 100);
        Path large = Trees.file(folder.resolve("large.bin"), 400_000);
        Pitland.run("add", image, large, Trees.file(folder.resolve("small.bin"), 700_000));
        Pitland.run("rm", image, "/large.bin");
        long size = Files.size(image);
        Pitland.run("add", image, large, "--to", "/work");

        assertThat(image).hasSize(size);
        assertThat(Pitland.run("check", image).out()).doesNotContain("iso-");
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-udf -R -J"})
    void aFileThatIsDeletedBeforeTheSaveIsNotWritten(String options) throws IOException {
        Path image = master(options, 100);
        String secret = "never to be saved";
        EntryPath path = EntryPath.parse("/secret");
        try (Document document = Pitland.open(image)) {
            document.edit(
                    "Add",
                    editor -> editor.createFile(
                            path,
                            Content.of(secret.repeat(500).getBytes(ISO_8859_1)),
                            Attributes.of(0644, Instant.EPOCH)));
            document.edit("Delete", editor -> editor.delete(path));
            document.save(Progress.NONE);
        }

        assertThat(Files.readString(image, ISO_8859_1).contains(secret)).isFalse();
    }
}
