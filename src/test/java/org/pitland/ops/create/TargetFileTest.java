package org.pitland.ops.create;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.disk.Disk;
import org.pitland.host.HostFile;
import org.pitland.io.ByteRange;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Media;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** Neither create nor convert destroys what the user may still want. */
class TargetFileTest {
    @TempDir
    Path folder;

    private Path tree;
    private Path image;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.file(folder.resolve("tree/album/photo"), 20_000)
                .getParent()
                .getParent();
        image = folder.resolve("test.img");
    }

    @Test
    void aFileThatIsNoImageIsKeptUnderAnotherName() throws IOException {
        Path thesis = Trees.text(folder.resolve("thesis.docx"), "first");
        assertThat(Pitland.run("create", thesis, tree).err()).contains("kept as thesis.docx~");
        Pitland.run("create", image, tree);
        Trees.text(thesis, "second");
        assertThat(Pitland.run("convert", image, thesis).err()).contains("kept as thesis.docx.~1~");

        assertThat(folder.resolve("thesis.docx~")).hasContent("first");
        assertThat(folder.resolve("thesis.docx.~1~")).hasContent("second");
        assertThat(Manifests.ofImage(thesis)).isEqualTo(Manifests.ofFolder(tree));
    }

    @Test
    void aVolumeThatPitlandDoesNotMakeIsKept() throws IOException {
        Path stick = folder.resolve("stick.img");
        Peers.program("mkfs.vfat", "-C", stick, 1440);
        assertThat(Pitland.run("create", stick, tree).err()).contains("kept as stick.img~");
    }

    @Test
    void aHardProtectedImageIsKeptAndOrdinaryOrBlankOnesAreNot() throws IOException {
        Files.write(image, new byte[100_000]);
        Pitland.run("create", image, tree);
        Pitland.run("create", "-m", "dvd", image, tree);
        Pitland.run("create", image, tree);
        Pitland.run("protect", image, "hard");
        byte[] guarded = Files.readAllBytes(image);
        Pitland.run("create", "--yes", Trees.text(folder.resolve("other"), "text"), tree);
        assertThat(folder).isDirectoryNotContaining("glob:**~");

        Pitland.run("create", image, tree);
        assertThat(folder.resolve("test.img~")).hasBinaryContent(guarded);
    }

    @Test
    void theQuestionComesBeforeTheFolderIsRead() throws IOException {
        Trees.text(image, "text");
        Pitland.attempt(Map.of(), "n\n", new Object[] {"create", image, folder.resolve("absent")})
                .failed(1, "holds other data", "left as it is");
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    void convertingOntoTheSourceKeepsTheFilesAndTheKindOfVolume(String options) throws IOException {
        Pitland.run("create", Pitland.options(options), image, tree);
        Map<String, String> before = Pitland.run("info", image).facts();
        boolean spared = Pitland.run("info", image).out().contains("STABLE");

        Pitland.run("convert", image, image);

        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
        for (String key : List.of("label", "blocksize", "udfrev", "accesstype")) {
            assertThat(Pitland.run("info", image).facts()).containsEntry(key, before.get(key));
        }
        assertThat(Pitland.run("info", image).out().contains("STABLE")).isEqualTo(spared);
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    void aDamagedSourceFailsAndIsNeverReplaced(String options) throws IOException {
        Pitland.run("create", Pitland.options(options), image, tree);
        byte[] bytes = Files.readAllBytes(image);
        String text = new String(bytes, StandardCharsets.ISO_8859_1);
        for (int at = text.indexOf("\bphoto"); at >= 0; at = text.indexOf("\bphoto", at + 1)) {
            Arrays.fill(bytes, at - 38, at + 6, (byte) 0xFF);
        }
        Files.write(image, bytes);

        Pitland.attempt("convert", image, folder.resolve("copy.img")).failed(1);
        Pitland.refuses(image, List.of("convert", "--yes", image, image));
        Pitland.attempt("diff", image, image).failed(2);
    }

    @Test
    void aCueSheetAndItsTrackAreNotReplaced() throws IOException {
        Path track = Files.move(Masters.genisoimage(tree, "-udf"), folder.resolve("disc.bin"));
        Path cue = Trees.text(
                folder.resolve("disc.cue"), "FILE \"disc.bin\" BINARY\n TRACK 01 MODE1/2048\n INDEX 01 00:00:00\n");
        for (Path target : List.of(cue, track)) {
            Pitland.refuses(target, List.of("convert", "--yes", cue, target), "convert to another file");
        }
        Path audio = Trees.file(folder.resolve("song.bin"), 2352 * 20);
        Trees.text(cue, Files.readString(cue) + "FILE \"song.bin\" BINARY\n TRACK 02 AUDIO\n INDEX 01 00:00:00\n");
        Pitland.refuses(audio, List.of("convert", "--yes", cue, audio), "tracks of disc.cue");
        Pitland.refuses(track, List.of("convert", "--yes", track, track), "tracks of disc.cue");
        assertThat(Pitland.run("convert", cue, image).err()).contains("leaves out the audio tracks");
    }

    @Test
    void aDisksOtherPartitionsAreNotDiscarded() throws IOException {
        Path disk = Masters.xorriso(tree, "-r -append_partition 2 0x83 " + Trees.file(folder.resolve("home"), 40_960));
        Pitland.refuses(disk, List.of("convert", "--yes", "--no-bridge", disk, disk), "other partitions");
        assertThat(Pitland.run("convert", "--no-bridge", disk, image).err()).contains("other partitions");
        Pitland.run("convert", "--yes", disk, disk);
        ByteRange kept = new Disk(HostFile.of(disk)).foreignRanges().get(0);
        assertThat(folder.resolve("home")).hasBinaryContent(HostFile.of(disk).read(kept.start(), (int) kept.length()));
        assertThat(Pitland.run("create", disk, tree).err()).contains("kept as");
    }

    @Test
    void convertAndDiffChooseTheTreeAndTheSession() throws IOException {
        Path other = Trees.text(folder.resolve("other/later"), "b").getParent();
        Pitland.run("create", "-b", 2048, image, tree);
        Pitland.run("create", "-b", 2048, "--startblock", 1024, image, other);
        Path first = folder.resolve("first.img");

        Pitland.run("convert", "--source-startblock", 0, image, first);

        assertThat(Manifests.ofImage(first)).isEqualTo(Manifests.ofFolder(tree));
        Pitland.run("diff", "--startblock", 0, tree, image);
        assertThat(Pitland.attempt("diff", "--other-startblock", 0, image, image)
                        .lines())
                .hasSize(2);
        Pitland.run("convert", "--tree", "primary", Masters.genisoimage(tree, "-udf"), first);
        assertThat(Pitland.run("ls", first).lines()).containsExactly("ALBUM");
    }

    @Test
    void aCutSourceIsNamedAsTheCause() throws IOException {
        Trees.file(tree.resolve("film"), 900_000);
        Path cut = Masters.xorriso(tree, "-r");
        Files.write(cut, Arrays.copyOf(Files.readAllBytes(cut), 500_000));
        Outcome outcome = Pitland.attempt("convert", cut, folder.resolve("new.iso"));
        outcome.failed(1, "truncated");
        assertThat(outcome.err()).doesNotContain("fault in Pitland");
    }

    @Test
    void aMisleadingNameAndAnOldMapAreMentioned() throws IOException {
        assertThat(Pitland.run("create", folder.resolve("new.iso.gz"), tree).err())
                .contains("this is a plain image");
        Trees.text(folder.resolve("test.img.map"), "0 + 1\n0 512 -\n");
        assertThat(Pitland.run("create", image, tree).err()).contains("remove test.img.map");
    }
}
