package org.pitland.bridge;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.maintain.Resize;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Edits of images that genisoimage made. */
class MasteredEditsTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.mixed(folder.resolve("tree"));
        Files.delete(tree.resolve("link"));
        Trees.text(tree.resolve("A long folder name one/inside.txt"), "one");
        Trees.text(tree.resolve("A long folder name two/inside.txt"), "two");
    }

    private void assertEveryTreeIsTheFolders(Path image) throws IOException {
        String expected = Manifests.ofFolder(tree);
        assertThat(Manifests.ofImage(image)).isEqualTo(expected);
        assertThat(Masters.readByXorriso(image)).isEqualTo(expected);
        assertThat(Masters.readBy7Zip(image, "iso")).isEqualTo(expected);
        assertThat(Manifests.contents(Manifests.ofImage(image, VolumeChoice.Tree.PRIMARY)))
                .isEqualTo(Manifests.contents(expected));
        assertThat(Peers.program("isovfy", image).out()).contains("No errors found");
        assertThat(Peers.program("isoinfo", "-p", "-i", image).lines())
                .hasSize(2
                        + (int) expected.lines()
                                .filter(line -> line.startsWith("d"))
                                .count());
    }

    private void edit(Path image) throws IOException {
        Path more = Trees.file(folder.resolve("more/Ein sehr langer Name mit Umlauten äöü.dat"), 400_000)
                .getParent();
        for (int i = 0; i < 80; i++) {
            Trees.file(more.resolve("sub/similar name, number " + i + ".txt"), i);
        }
        Pitland.run("add", "--to", "A long folder name two", image, more);
        Files.move(more, tree.resolve("A long folder name two/more"));
        for (List<String> move :
                List.of(List.of("many", "docs/deep/moved"), List.of("a.txt", "Renamed with spaces.text"))) {
            Pitland.run("mv", image, move);
            Files.move(tree.resolve(move.get(0)), tree.resolve(move.get(1)));
        }
        for (String path : List.of("big.bin", "docs/empty", "A long folder name one")) {
            Pitland.run("rm", "-r", image, path);
            Trees.delete(tree.resolve(path));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"-udf -J -R", "-J -R", ""})
    void everyTreeFollowsEditsAndShrinking(String options) throws IOException {
        Path image = options.isEmpty() ? folder.resolve("own.iso") : Masters.genisoimage(tree, options);
        if (options.isEmpty()) {
            Pitland.run("create", "--bridge", image, tree);
            assertEveryTreeIsTheFolders(image);
        }
        edit(image);
        assertEveryTreeIsTheFolders(image);
        Pitland.run("rm", "-r", image, "docs/deep/moved");
        Trees.delete(tree.resolve("docs/deep/moved"));
        long before = Files.size(image);
        Pitland.run("resize", image, "min");
        assertThat(Files.size(image)).isLessThan(before - 100_000);
        assertEveryTreeIsTheFolders(image);
    }

    @ParameterizedTest
    @ValueSource(strings = {"-udf", "-udf -J", "-J", "-udf -iso-level 4"})
    void shortenedNamesAreMatchedByTheirData(String options) throws IOException {
        if (options.contains("-iso-level 4")) {
            // At this level genisoimage takes no UTF-8.
            Files.move(tree.resolve("docs/deep/Привет.txt"), tree.resolve("docs/deep/hello.txt"));
        }
        Path image = Masters.genisoimage(tree, options);
        edit(image);
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        assertThat(Manifests.contents(Manifests.ofImage(image, VolumeChoice.Tree.PRIMARY)))
                .isEqualTo(Manifests.contents(Manifests.ofFolder(tree)));
        assertThat(Manifests.contents(Masters.readBy7Zip(image, "iso")))
                .isEqualTo(Manifests.contents(Manifests.ofFolder(tree)));
    }

    @Test
    void aStubStaysAStub() throws IOException {
        Path image = folder.resolve("installer.iso");
        Pitland.run(
                "create",
                "--bridge",
                image,
                Trees.text(folder.resolve("stub/README.TXT"), "This disc needs UDF.")
                        .getParent());
        new Surgery(image).rename("README.TXT", "setup.exe_");
        Surgery surgery = new Surgery(image);
        surgery.setExtents("setup.exe_", AllocationDescriptor.SHORT, 0);
        Pitland.run("add", image, tree + "/.");
        assertThat(Pitland.run("ls", "-R", "--tree=iso", image).lines()).containsExactly("README.TXT");
        assertThat(Pitland.run("cat", "--tree=joliet", image, "README.TXT").out())
                .isEqualTo("This disc needs UDF.");
        Pitland.refuses(image, List.of("mkdir", "--tree=iso", image, "x"), "UDF tree");
    }

    @Test
    void hfsIsLeftIntactWithAWarning() throws IOException {
        Path image = Peers.image("isolyzer-iso9660-udf-hfs", folder);
        byte[] before = Files.readAllBytes(image);
        String victim = Pitland.run("ls", image).lines().get(0);
        String data = Pitland.run("cat", image, victim).out();
        Pitland.run("rm", image, victim);
        assertThat(Pitland.run("add", image, tree).err()).contains("HFS", "will not show");
        assertThat(Files.readAllBytes(image)).startsWith(Arrays.copyOf(before, 32768));
        assertThat(new String(Files.readAllBytes(image), UTF_8)).contains(data);
    }

    /** Field faults 1 and 2, on a sparse image. */
    @Test
    void aSmallAdditionWritesKilobytesAndLeavesHugeFilesAlone() throws IOException {
        Map<String, Long> sizes = Map.of("large", 5L << 29, "huge", 9L << 30);
        Path image = Masters.base(tree, "");
        try (Document document = Pitland.open(image)) {
            for (Map.Entry<String, Long> file : sizes.entrySet()) {
                Content content = Trees.stamped(file.getValue());
                document.edit(
                        "Add",
                        editor -> editor.createFile(
                                EntryPath.parse(file.getKey()), content, Attributes.of(0644, Instant.EPOCH)));
            }
            document.save(Progress.NONE);
            Importer.add(
                    document,
                    HostScan.of(List.of(Trees.file(folder.resolve("autounattend.xml"), 5000)), document, Progress.NONE)
                            .sources(),
                    EntryPath.ROOT,
                    OnClash.REFUSE,
                    Progress.NONE);
            assertThat(ByteRange.totalLength(
                            document.unsavedIn(new ByteRange(0, document.bytes().size()))))
                    .isLessThan(40_000);
            document.save(Progress.NONE);
            for (VolumeChoice.Tree kind : EnumSet.complementOf(EnumSet.of(VolumeChoice.Tree.EFI))) {
                document.choose(VolumeChoice.NEWEST.withTree(kind));
                for (Map.Entry<String, Long> file : sizes.entrySet()) {
                    Trees.assertStamped(
                            document.volume().content(Lookup.entry(document.volume(), EntryPath.parse(file.getKey()))),
                            file.getValue());
                }
            }
        }
        assertThat(Peers.program("7zz", "l", "-tiso", image).out()).contains("9663676416", "2684354560");
        assertThat(Peers.program("7zz", "l", "-tudf", image).out()).contains("9663676416", "2684354560");
    }

    @Test
    void fault4SizesAndClosingAnchorsFollow() throws IOException {
        Trees.file(tree.resolve("large"), 2_000_000);
        Path image = Masters.base(tree, "");
        for (List<Object> command : List.<List<Object>>of(
                List.of("rm", image, "large"),
                List.of("add", image, Trees.file(folder.resolve("larger"), 3_000_000)),
                List.of("resize", image, "min"))) {
            Pitland.run(command);
            assertThat(Peers.program("udfinfo", image).err()).isEmpty();
            assertThat(Peers.program("isoinfo", "-d", "-i", image).out())
                    .contains("Volume size is: " + Files.size(image) / 2048);
            assertThat(Peers.program("7zz", "t", image).out()).doesNotContain("WARNING");
            assertThat(Pitland.run("info", image).facts()).containsEntry("hardwriteprotect", "yes");
        }
    }

    @Test
    void fault6ReplacingAFileAmongRecordsOutOfOrderHarmsNone() throws IOException {
        Path image = Masters.base(tree, "");
        Surgery surgery = new Surgery(image);
        byte[] bytes = Files.readAllBytes(image);
        String text = new String(bytes, ISO_8859_1);
        int first = text.indexOf("FILE_10.;1") - 33;
        int length = bytes[first] & 0xFF;
        assertThat(bytes[first + length]).isEqualTo(bytes[first]);
        surgery.write(first, Bytes.of(bytes).slice(first + length, length));
        surgery.write(first + length, Bytes.of(bytes).slice(first, length));
        Pitland.run("add", "--replace", "--to", "many", image, Trees.file(tree.resolve("many/file-10"), 9000));
        assertEveryTreeIsTheFolders(image);
    }

    @Test
    void fault7TheUdfTreeIsTheDefaultAndTheTreesMayDiffer() throws IOException {
        Path image = Masters.base(tree, "-hide a.txt");
        assertThat(Pitland.run("ls", image).lines()).contains("a.txt");
        assertThat(Pitland.run("ls", "--tree=iso", image).lines()).doesNotContain("a.txt");
        Pitland.run("mv", image, "a.txt", "b.txt");
        assertThat(Pitland.run("ls", "--tree=joliet", image).lines()).contains("b.txt");
        assertThat(Pitland.run("ls", "--tree=iso", image).lines()).doesNotContain("a.txt", "b.txt");
    }

    @Test
    void fault22SharedExtentsStaySharedAndOutliveOneOfTheirFiles() throws IOException {
        Path source = Trees.file(folder.resolve("bd/left.m2ts"), 100_000).getParent();
        Trees.file(source.resolve("both.ssif"), 0);
        Trees.file(source.resolve("a-gap"), 200_000);
        Path image = folder.resolve("3d.iso");
        Pitland.run("create", "-m", "dvd", image, source);
        Surgery surgery = new Surgery(image);
        surgery.setExtents("both.ssif", AllocationDescriptor.SHORT, 100_000, surgery.firstExtent("left.m2ts"));
        Pitland.run("rm", image, "a-gap");
        try (Document document = Pitland.open(image)) {
            Resize.to(document, Resize.smallestSize(document), Progress.NONE);
            Volume volume = document.volume();
            assertThat(volume.dataRanges(Lookup.entry(volume, EntryPath.parse("both.ssif"))))
                    .isEqualTo(volume.dataRanges(Lookup.entry(volume, EntryPath.parse("left.m2ts"))));
            Edits.delete(document, List.of(EntryPath.parse("left.m2ts")));
            document.save(Progress.NONE);
        }
        Pitland.run("add", image, Trees.file(folder.resolve("filler"), 90_000));
        assertThat(source.resolve("left.m2ts"))
                .hasBinaryContent(Pitland.run("cat", image, "both.ssif").bytes());
    }
}
