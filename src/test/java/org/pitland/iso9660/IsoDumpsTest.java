package org.pitland.iso9660;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.document.Document;
import org.pitland.testing.Dumps;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.text.CodePages;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** ISO 9660 as real discs have it: in sessions, in code pages, compressed, or without its descriptors. */
class IsoDumpsTest {
    @TempDir
    Path folder;

    private Path treeOf(String name) throws IOException {
        return Trees.file(folder.resolve("tree-" + name).resolve(name), 5000).getParent();
    }

    /** Burns another session, and returns its start. */
    private long append(Path disc, long last, String name, int gap) throws IOException {
        long start = Files.size(disc) / 2048 + gap;
        Path session = Masters.genisoimage(treeOf(name), "-R -J -M " + disc + " -C " + last + "," + start);
        try (FileChannel channel = FileChannel.open(disc, StandardOpenOption.WRITE)) {
            channel.write(ByteBuffer.wrap(Files.readAllBytes(session)), start * 2048);
        }
        return start;
    }

    @Test
    void theNewestSessionOpensAndTheOthersAreOffered() throws IOException {
        Path disc = Masters.genisoimage(treeOf("a"), "-R -J");
        long second = append(disc, 0, "b", 11400);
        append(disc, second, "c", 6900);
        assertThat(Pitland.run("ls", disc).lines()).containsExactly("a", "b", "c");
        assertThat(Pitland.run("cat", disc, "a").bytes())
                .isEqualTo(Files.readAllBytes(treeOf("a").resolve("a")));
        assertThat(Pitland.run("check", disc).out()).endsWith("clean\n");
        assertThat(sessionsOf(disc)).containsExactly(second, 0L);
        assertThat(Pitland.run("ls", "--startblock", second, disc).lines()).containsExactly("a", "b");
        assertThat(Pitland.run("info", disc).out()).contains("sessions=0 " + second + " ");
        Pitland.attempt("mkdir", disc, "x").failed(1, "later session");
        Pitland.attempt("mkdir", "--startblock=0", disc, "x").failed(1, "earlier session");
    }

    private static List<Long> sessionsOf(Path disc) throws IOException {
        try (Document document = Pitland.open(disc)) {
            return document.volume().history().alternatives().stream()
                    .flatMap(other -> other.choice().startBlock().stream().boxed())
                    .toList();
        }
    }

    @Test
    void theEarlierSessionsOfAFileThatXorrisoGrewAreOfferedAndRecovered() throws IOException {
        Path disc = folder.resolve("grown.iso");
        Peers.program("xorriso", "-dev", disc, "-map", treeOf("a"), "/");
        Peers.program("xorriso", "-dev", disc, "-rm", "/a", "--", "-map", treeOf("b"), "/");
        assertThat(sessionsOf(disc)).containsExactly(32L);
        assertThat(Pitland.run("recover", disc, folder.resolve("out")).lines())
                .singleElement()
                .asString()
                .startsWith("whole");
        assertThat(folder.resolve("out/a")).hasSameBinaryContentAs(treeOf("a").resolve("a"));
        Pitland.run("mkdir", disc, "x");
    }

    @Test
    void aSessionThatWasDumpedAloneOpensWithoutTheFilesOfEarlierOnes() throws IOException {
        Path session = Masters.genisoimage(
                treeOf("b"), "-R -J -M " + Masters.genisoimage(treeOf("a"), "-R -J") + " -C 0,11702");
        assertThat(Pitland.run("cat", session, "b").bytes())
                .isEqualTo(Files.readAllBytes(treeOf("b").resolve("b")));
        Pitland.attempt("cat", session, "a").failed(1, "earlier session");
    }

    @ParameterizedTest
    @CsvSource({"'',Shift_JIS,表示", "-R,932,表示", "'',cp1251,ФАЙЛ", "-R,gbk,中文"})
    void namesAreReadInTheCodePageThatIsGiven(String options, String charset, String name) throws IOException {
        Path image = Masters.genisoimage(treeOf("AAAA.TXT"), options);
        String recorded = new String(name.getBytes(CodePages.parse(charset)), StandardCharsets.ISO_8859_1);
        Files.writeString(
                image,
                Files.readString(image, StandardCharsets.ISO_8859_1).replace("AAAA.TXT", recorded + ".TXT"),
                StandardCharsets.ISO_8859_1);
        assertThat(Pitland.run("ls", "--charset", charset, image).lines()).containsExactly(name + ".TXT");
        assertThat(Pitland.run("cat", "--charset", charset, image, name + ".TXT")
                        .bytes())
                .hasSize(5000);
        Pitland.attempt("ls", "--charset=klingon", image).failed(2, "no known code page");
    }

    @Test
    void zisofsFilesAreReadAndSurviveAnEdit() throws IOException {
        Path tree = Trees.text(folder.resolve("tree/text"), "line of text\n".repeat(9000) + "\0".repeat(70_000) + "end")
                .getParent();
        Trees.text(tree.resolve("other"), "other\n".repeat(9000));
        Path image = folder.resolve("packed.iso");
        Peers.program(
                "xorriso",
                "-outdev",
                image,
                "-joliet",
                "on",
                "-map",
                tree,
                "/",
                "-set_filter_r",
                "--zisofs",
                "/",
                "--");
        assertThat(Files.readString(image, StandardCharsets.ISO_8859_1)).doesNotContain("line of text");
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));

        Pitland.run("mv", image, "text", "moved");
        Files.move(tree.resolve("text"), tree.resolve("moved"));
        Pitland.run("add", "--replace", image, Trees.text(tree.resolve("other"), "plain"));
        assertThat(Manifests.ofImage(image))
                .isEqualTo(Manifests.ofFolder(tree))
                .isEqualTo(Masters.readByXorriso(image));

        try (Document document = Pitland.open(image);
                FileChannel file = FileChannel.open(image, StandardOpenOption.WRITE)) {
            long start = document.volume()
                    .dataRanges(Lookup.entry(document.volume(), EntryPath.parse("moved")))
                    .get(0)
                    .start();
            file.write(ByteBuffer.wrap(new byte[] {1, 2, 3}), start + 70);
        }
        Pitland.attempt("cat", image, "moved").failed(1, "zisofs data is damaged");
    }

    @ParameterizedTest
    @CsvSource({"-R -J,false", "-J,false", "-R,true"})
    void aTreeIsRecoveredWithoutItsDescriptors(String options, boolean raw) throws IOException {
        Path tree = treeOf("Long name.txt");
        Trees.file(tree.resolve("Deep/Папка/файл"), 70_001);
        Trees.file(tree.resolve("Deep/empty"), 0);
        byte[] bytes = Files.readAllBytes(Masters.genisoimage(tree, options));
        Arrays.fill(bytes, 0, 20 * 2048, (byte) 0);
        Path image = Files.write(folder.resolve("wiped.iso"), raw ? Dumps.raw(bytes, 1, 0) : bytes);
        Pitland.attempt("ls", image).failed(1, "pitland recover");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).lines())
                .hasSize(3)
                .allMatch(line -> line.startsWith("whole"));
        assertThat(Manifests.ofFolder(folder.resolve("out"))).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void aBridgeWhoseUdfRootIsLostNamesItsWaysOut() throws IOException {
        Path image = Masters.base(treeOf("a"), "");
        Surgery surgery = new Surgery(image);
        surgery.zero(surgery.entry("/"));
        Pitland.attempt("ls", image).failed(1, "--tree iso", "check --repair", "pitland recover");
        assertThat(Pitland.run("ls", "--tree=iso", image).lines()).containsExactly("a");
    }

    @Test
    void whatOneTreeHasLostIsRecoveredFromAnother() throws IOException {
        Path tree = Trees.file(treeOf("a").resolve("d/b"), 7000).getParent().getParent();
        Path image = Masters.base(tree, "");
        Surgery surgery = new Surgery(image);
        surgery.zero(surgery.entry("d/b"));
        Pitland.attempt("extract", image, folder.resolve("part")).failed(1, "--tree iso", "pitland recover");
        Pitland.attempt("cat", image, "d/b").failed(1, "--tree iso", "pitland recover");
        assertThat(Pitland.run("recover", image, folder.resolve("out")).lines())
                .singleElement()
                .asString()
                .startsWith("whole");
        assertThat(folder.resolve("out/d/b")).hasSameBinaryContentAs(tree.resolve("d/b"));
    }

    @Test
    void theFoldersBelowALostOneAreRecovered() throws IOException {
        Path file = Trees.file(treeOf("a").resolve("d/e/f"), 7000);
        Path image = Masters.genisoimage(treeOf("a"), "-R");
        byte[] bytes = Files.readAllBytes(image);
        try (Document document = Pitland.open(image)) {
            int directory =
                    (int) Lookup.entry(document.volume(), EntryPath.parse("d")).id();
            Arrays.fill(bytes, directory, directory + 2048, (byte) 0);
        }
        Files.write(image, bytes);
        Pitland.attempt("extract", image, folder.resolve("part")).failed(1, "pitland recover");
        Pitland.attempt("ls", "-R", image).failed(1, "pitland recover");
        String line = Pitland.run("recover", image, folder.resolve("out")).out();
        assertThat(Path.of(line.split(" +", -1)[2])).hasSameBinaryContentAs(file);
    }
}
