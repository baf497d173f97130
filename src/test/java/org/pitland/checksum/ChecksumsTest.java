package org.pitland.checksum;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.assertj.core.api.ThrowingConsumer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Installer;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** The programs that test a disc against its own checksums still pass it after edits. */
class ChecksumsTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = Trees.text(folder.resolve("tree/grub.cfg"), "old").getParent();
        Trees.file(tree.resolve("live/initrd"), 2_000_000);
        Trees.file(tree.resolve("live/a name"), 3000);
        Trees.text(tree.resolve("unlisted"), "no list has this");
    }

    private static Outcome shell(Path in, String command) throws IOException {
        return Peers.run(new ProcessBuilder(Peers.locate("sh"), "-c", command).directory(in.toFile()));
    }

    private void writeLists() throws IOException {
        shell(tree, "md5sum ./grub.cfg ./live/* >md5sum.txt; sha256sum -b grub.cfg live/* md5sum.txt >sha256sum.txt")
                .succeeded();
    }

    private Path extracted(Path image) throws IOException {
        Path out = Files.createTempDirectory(folder, "out");
        Peers.program("7zz", "x", "-o" + out, image);
        return out;
    }

    /** Each kind of edit in turn, with a test of the image after it. */
    private void afterEachEdit(Path image, ThrowingConsumer<Outcome> test) {
        for (List<?> command : List.of(
                List.of("add", "--replace", image, folder.resolve("new/grub.cfg")),
                List.of("add", image, folder.resolve("new/more")),
                List.of("add", "--in-place", "--to", "live", image, folder.resolve("new/a name")),
                List.of("mv", image, "live", "casper"),
                List.of("rm", image, "casper/initrd"),
                List.of("resize", image, "min"))) {
            test.accept(Pitland.run(command));
        }
    }

    @BeforeEach
    void makeNewFiles() throws IOException {
        Trees.text(folder.resolve("new/grub.cfg"), "a new menu");
        Trees.file(folder.resolve("new/more/large"), 3_000_001);
        Trees.file(folder.resolve("new/a name"), 2900);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void listsAndTheImplantedMd5AreRenewed(boolean bridge) throws IOException {
        writeLists();
        Path image = bridge ? Masters.base(tree, "") : Masters.xorriso(tree, "-r -J");
        Peers.program("implantisomd5", image);

        afterEachEdit(image, outcome -> {
            assertThat(outcome.err()).contains("renewed the implanted MD5");
            Peers.program("checkisomd5", image);
            shell(extracted(image), "md5sum --strict -c md5sum.txt && sha256sum --strict -c sha256sum.txt")
                    .succeeded();
        });

        assertThat(Pitland.run("cat", image, "md5sum.txt").lines())
                .map(line -> line.substring(32))
                .containsExactly("  ./grub.cfg", "  ./casper/a name", "  ./more/large");
    }

    @Test
    void xorrisosTagsAndSumsOfFilesAreRenewed() throws IOException {
        Path image = folder.resolve("tagged.iso");
        Peers.program("xorriso", "-md5", "on", "-outdev", image, "-map", tree, "/");

        afterEachEdit(image, outcome -> {
            boolean removed = outcome.err().contains("xorriso's checksums are removed");
            assertThat(removed)
                    .as("only shrinking loses them")
                    .isEqualTo(Files.size(image) < 4_000_000
                            && !Pitland.run("ls", image, "-R").out().contains("initrd"));
            List<String> tests = Pitland.options(removed ? "" : "-check_md5 FAILURE -- -check_md5_r FAILURE / --");
            Outcome tested = Peers.program("xorriso", "-md5", "on", "-indev", image, tests);
            assertThat(tested.err() + tested.out()).doesNotContain("MISMATCH", "WARNING", "SORRY");
        });
    }

    @Test
    void aFlagLeavesThemAsTheyAre() throws IOException {
        writeLists();
        Path image = Masters.xorriso(tree, "-r -J");
        Peers.program("implantisomd5", image);

        assertThat(Pitland.run("add", "--replace", "--no-checksums", image, folder.resolve("new/grub.cfg"))
                        .err())
                .isEmpty();

        assertThat(Peers.attempt("checkisomd5", image).status()).isOne();
        assertThat(extracted(image).resolve("md5sum.txt")).hasSameBinaryContentAs(tree.resolve("md5sum.txt"));
    }

    @Test
    void aSignedListIsLeftWithAWarning() throws IOException {
        writeLists();
        Trees.text(tree.resolve("sha256sum.txt.sig"), "a signature");
        Path image = Masters.xorriso(tree, "-r -J");

        assertThat(Pitland.run("add", "--replace", image, folder.resolve("new/grub.cfg"))
                        .err())
                .contains("sha256sum.txt is signed", "renewed md5sum.txt");

        assertThat(extracted(image).resolve("sha256sum.txt")).hasSameBinaryContentAs(tree.resolve("sha256sum.txt"));
    }

    @Test
    void aListThatTheUserPutsInIsKept() throws IOException {
        writeLists();
        Path image = Masters.xorriso(tree, "-r -J");
        Path own = Trees.text(folder.resolve("new/md5sum.txt"), "0".repeat(32) + "  ./grub.cfg\n");

        Pitland.run("add", "--replace", image, folder.resolve("new/grub.cfg"), own);

        assertThat(extracted(image).resolve("md5sum.txt")).hasSameBinaryContentAs(own);
    }

    @Test
    void aRepairRenewsTheImplantedMd5() throws IOException {
        Path image = new Installer(folder.resolve("installer"), Installer.Layout.DEBIAN, Installer.Place.FIRST).image;
        try (RandomAccessFile file = new RandomAccessFile(image.toFile(), "rw")) {
            file.seek(433);
            file.write(99);
        }
        Peers.program("implantisomd5", image);

        assertThat(Pitland.attempt("check", "--repair", image).err()).contains("renewed the implanted MD5");

        Peers.program("checkisomd5", image);
    }

    @Test
    void paddingThatMovesIsReadBeforeItsOldPlaceIsOverwritten() throws IOException {
        Path image = new Installer(folder.resolve("installer"), Installer.Layout.UBUNTU, Installer.Place.FIRST).image;
        Peers.program("implantisomd5", image);
        Path esp = BootPrograms.uefi(folder.resolve("larger.img"), 14, 2880);
        Peers.program("mcopy", "-i", esp, tree.resolve("live/initrd"), "::");

        Pitland.run("boot", image, "--uefi", esp);

        Peers.program("checkisomd5", image);
    }
}
