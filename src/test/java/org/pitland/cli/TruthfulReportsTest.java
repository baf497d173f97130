package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.commit.Journal;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Dumps;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Cases in which a command's words or exit status could mislead. */
class TruthfulReportsTest {
    @TempDir
    Path folder;

    private Path tree() throws IOException {
        Trees.file(folder.resolve("tree/a.bin"), 10_000);
        Trees.file(folder.resolve("tree/sub/deep/b.bin"), 900_000);
        return folder.resolve("tree");
    }

    @Test
    void aCutImageNamesItsHurtFilesAndFailsToRecoverThem() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R -no-pad");
        byte[] whole = Files.readAllBytes(image);
        Files.write(image, Arrays.copyOf(whole, whole.length - 300_000));

        assertThat(Pitland.attempt("check", image).lines())
                .filteredOn(line -> line.contains("file-hurt"))
                .singleElement()
                .asString()
                .contains("/sub/deep/b.bin", "of its 900000 bytes lie past the image's end");
        Pitland.attempt("recover", image, folder.resolve("out")).failed(1, "/sub/deep/b.bin", "only in part");
        assertThat(folder.resolve("out/sub/deep/b.bin")).isNotEmptyFile();
    }

    @ParameterizedTest
    @ValueSource(ints = {5000, 409_600})
    void dataAfterAPlainVolumeIsNamedAsWhyItCannotShrink(int length) throws IOException {
        Path image = Masters.genisoimage(tree(), "-R -J");
        Files.write(image, Trees.noise(length, 1), StandardOpenOption.APPEND);
        byte[] before = Files.readAllBytes(image);

        assertThat(Pitland.run("resize", image, "min").err()).contains("follow the volume", "convert");
        assertThat(image).hasBinaryContent(before);
        Pitland.refuses(image, List.of("resize", image, "1200K"), "follow the volume");
    }

    @Test
    void aFreshImageOfXorrisoIsClean() throws IOException {
        assertThat(Pitland.run("check", Masters.xorriso(tree(), "-R -J")).lines())
                .last()
                .asString()
                .endsWith(": clean");
    }

    @Test
    void sourcesThatAskForOneNameAreBothNamed() throws IOException {
        Path lower = Trees.text(folder.resolve("one/a.txt"), "1");
        Path upper = Trees.text(folder.resolve("two/A.txt"), "2");
        Path same = Trees.text(folder.resolve("three/a.txt"), "3");
        Path image = Pitland.format(folder, "");

        Pitland.refuses(
                image, List.of("add", "--ignore-case", image, lower, upper), "'a.txt' and 'A.txt' differ only in case");
        Pitland.refuses(image, List.of("add", image, lower, same), "two sources have this name");
        Pitland.run("add", image, lower);
        Pitland.refuses(image, List.of("add", image, same), "already exists in the image", "--replace");

        Trees.text(folder.resolve("one/a.txt.prg"), "4");
        Pitland.attempt("create", folder.resolve("x.d64"), lower.getParent()).failed(1, "get the same name");
    }

    @Test
    void aCheckOfSumsSaysWhichListItRead() throws IOException {
        Path tree = tree();
        Path image = folder.resolve("x.iso");
        Pitland.run("create", image, tree);
        Path list = Trees.text(
                folder.resolve("the.sums"), Pitland.run("checksum", image).out());
        Pitland.run("add", image, list);

        assertThat(Pitland.run("checksum", "-c", list, image).err()).contains(list + " on this computer");
        assertThat(Pitland.run("checksum", "-c", "the.sums", image).err()).contains("/the.sums in the image");
    }

    @Test
    void aLinkThatKeeps7ZipOutIsWarnedOf() throws IOException {
        Path udf = Pitland.format(folder, "");
        Path bridge = Pitland.format(folder, "-m dvd --bridge");

        assertThat(Pitland.run("ln", "-s", udf, "a", "link").err()).contains("7-Zip cannot open", "/link");
        assertThat(Pitland.run("ln", "-s", bridge, "a", "link").err()).isEmpty();
    }

    @Test
    void theListsOfANewDiscFitItsPatchedLoader() throws IOException {
        Path tree = tree();
        byte[] loader = BootPrograms.hybridLoader(11, 6000, false);
        Files.write(tree.resolve("isolinux.bin"), loader);
        Peers.program("sh", "-c", "cd \"$0\" && md5sum ./*.bin >md5sum.txt && sha256sum ./*.* >sha256sum.txt", tree);
        Path image = folder.resolve("x.iso");

        assertThat(Pitland.run("create", "--bios", "isolinux.bin", image, tree).err())
                .contains("md5sum.txt was renewed");

        Path out = Files.createDirectory(folder.resolve("out"));
        Peers.program("bsdtar", "-xf", image, "-C", out);
        assertThat(Files.readAllBytes(out.resolve("isolinux.bin"))).isNotEqualTo(loader);
        assertThat(Peers.program("sh", "-c", "cd \"$0\" && md5sum -c md5sum.txt && sha256sum -c sha256sum.txt", out)
                        .lines())
                .hasSize(5)
                .allMatch(line -> line.endsWith(": OK"));
    }

    @Test
    void anAttributeThatCannotBeRecordedIsRefused() throws IOException {
        Path image = Masters.genisoimage(tree(), "-J");
        Pitland.refuses(image, List.of("attr", "--mode", "755", image, "a.bin"), "cannot record these permissions");
        Pitland.refuses(image, List.of("attr", "--uid", "7", image, "a.bin"), "cannot record this owner");
        Pitland.run("attr", "--hidden", image, "a.bin");
        assertThat(Pitland.run("attr", image, "a.bin").lines()).contains("hidden=true");
        Pitland.run("attr", "--hidden", "no", image, "a.bin");
        assertThat(Pitland.run("attr", image, "a.bin").lines()).contains("hidden=false");
    }

    @Test
    void aSourceThatAnotherReplacesIsNamed() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        Path first = Trees.text(folder.resolve("first/f"), "1");
        Path second = Trees.text(folder.resolve("second/f"), "2");
        for (int round = 0; round < 2; round++) {
            assertThat(Pitland.run("add", "--replace", image, first, second).err())
                    .contains("/f: two sources");
            assertThat(Pitland.run("cat", image, "f").out()).isEqualTo("2");
        }
        assertThat(Pitland.run("add", "--replace", image, first, folder.resolve("tree/a.bin"))
                        .err())
                .isEmpty();
    }

    @Test
    void aLinkThatLeadsNowhereIsCalledThat() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        Pitland.run("ln", "-s", image, "nowhere", "link");
        assertThat(Pitland.attempt("cat", image, "link")
                        .failed(1, "/link is a link to nowhere")
                        .err())
                .doesNotContain("Unicode");
    }

    @Test
    void anEfiImageThatCannotBootBringsAWarning() throws IOException {
        Path efi = tree().resolve("efi.img");
        Peers.program("mkfs.vfat", "-C", efi, "1440");
        Path image = Masters.xorriso(folder.resolve("tree"), "-R -e efi.img -no-emul-boot");
        assertThat(Pitland.run("add", "--replace", image, efi).err()).isEmpty();
        assertThat(Pitland.run("add", "--replace", image, Trees.text(folder.resolve("efi.img"), "junk"))
                        .err())
                .contains("no longer boot by UEFI");
    }

    @Test
    void convertingSaysThatAnImplantedSumIsLeftOut() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        Peers.program("implantisomd5", image);
        assertThat(Pitland.run("convert", image, folder.resolve("new.iso")).err())
                .contains("leaves out the implanted MD5");
    }

    @Test
    void theFileOnALostSectorIsNamedByConvertAndDiff() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        byte[] bytes = Files.readAllBytes(image);
        Trees.text(
                Path.of(image + ".map"),
                Dumps.map(bytes.length, Dumps.offsetOf(bytes, folder.resolve("tree/a.bin")), 2048));
        Pitland.attempt("convert", image, folder.resolve("new.iso")).failed(1, "/a.bin: sector");
        Pitland.attempt("diff", image, folder.resolve("tree")).failed(2, "/a.bin: sector");
    }

    @Test
    void sourcesThatDifferOnlyInCaseAreNamedWhenOneReplacesTheOther() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        Trees.text(folder.resolve("both/a"), "1");
        Trees.text(folder.resolve("both/A"), "2");
        assertThat(Pitland.run("add", "--replace", "--ignore-case", image, folder.resolve("both"))
                        .err())
                .contains("/both/A: two sources");
    }

    @Test
    void convertingAnImageOntoItselfKeepsItsEarlierStatesAside() throws IOException {
        Path image = Pitland.format(folder, "-m dvdr --size=20M");
        Pitland.run("add", image, Trees.text(folder.resolve("gone"), "text"));
        Pitland.run("rm", image, "gone");
        byte[] before = Files.readAllBytes(image);
        assertThat(Pitland.run("convert", image, image).err()).contains("kept as");
        assertThat(Path.of(image + "~")).hasBinaryContent(before);
    }

    @Test
    void aConvertedInstallerHasATrueListAndHearsOfItsLabel() throws IOException {
        Path tree = tree();
        Files.copy(Peers.installed("/usr/lib/ISOLINUX/isolinux.bin"), tree.resolve("isolinux.bin"));
        Trees.text(tree.resolve("grub.cfg"), "search --label OLD\n");
        Trees.text(tree.resolve("md5sum.txt"), "0".repeat(32) + "  ./isolinux.bin\n");
        Path image = folder.resolve("old.iso");
        Path copy = folder.resolve("new.iso");
        Pitland.run("create", "--iso9660", "--label", "OLD", "--bios", "isolinux.bin", image, tree);
        assertThat(Pitland.run("convert", "--label", "NEW", image, copy).err()).contains("old label 'OLD'");
        Path out = Files.createDirectory(folder.resolve("out"));
        Peers.program("bsdtar", "xf", copy, "-C", out);
        String sum = Peers.program("md5sum", out.resolve("isolinux.bin")).out().substring(0, 32);
        assertThat(out.resolve("md5sum.txt")).content().startsWith(sum);
    }

    @Test
    void aDamagedImageThatIsKeptAsideKeepsItsMap() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        byte[] bytes = Files.readAllBytes(image);
        Trees.text(
                Path.of(image + ".map"),
                Dumps.map(bytes.length, Dumps.offsetOf(bytes, folder.resolve("tree/a.bin")), 2048));
        Pitland.run("create", image, folder.resolve("tree"));
        Pitland.run("diff", image, folder.resolve("tree"));
        Pitland.attempt("cat", image + "~", "a.bin").failed(1, "is lost");
    }

    @Test
    void convertingNamesAFileThatOnlyAnotherTreeHas() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R -J -hide a.bin");
        assertThat(Pitland.run("convert", image, image).err())
                .contains("/a.bin, which only the Joliet tree has", "kept as");
        assertThat(Pitland.run("convert", Masters.genisoimage(tree(), "-udf -R -J"), folder.resolve("new.iso"))
                        .err())
                .isEmpty();
    }

    @Test
    void aConvertedBootDiscKeepsItsUuid() throws IOException {
        Path image = Masters.xorriso(
                tree(), "-R -J -b a.bin -no-emul-boot --modification-date=2020010203040500 -publisher US");
        Path copy = folder.resolve("new.iso");
        Pitland.run("convert", "--iso9660", image, copy);
        assertThat(Peers.program("blkid", "-p", copy).out()).contains("2020-01-02-03-04-05-00");
        assertThat(Peers.program("isoinfo", "-d", "-i", copy).out()).contains("Publisher id: US");
    }

    @Test
    void anInterruptedSaveLeavesAnImplantedSumTrue() throws IOException {
        Path image = Masters.genisoimage(tree(), "-R");
        Path killed = folder.resolve("killed.iso");
        Pitland.run("resize", image, "8M");
        Peers.program("implantisomd5", image);
        try (Document document = Pitland.open(image)) {
            document.edit(
                    "Add",
                    editor -> editor.createFile(
                            EntryPath.parse("new"),
                            Content.of(Trees.noise(12 << 20, 1)),
                            Attributes.of(0644, Instant.EPOCH)));
            // The files as they are in the middle of the save are what a kill would leave.
            document.save((step, done, total) -> {
                if (step.equals("Saving") && done > 0 && !Files.exists(killed)) {
                    assertThatCode(() -> {
                                Files.copy(image, killed);
                                Files.copy(Journal.pathFor(image), Journal.pathFor(killed));
                            })
                            .doesNotThrowAnyException();
                }
            });
        }
        assertThat(Pitland.run("check", "--repair", killed).out()).contains("has now been undone");
        assertThat(Peers.attempt("checkisomd5", killed).status()).isZero();
    }
}
