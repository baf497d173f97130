package org.pitland.peers;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.disk.Disk;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;
import org.pitland.layout.Bytes;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

/** Edited images still boot, by BIOS and by UEFI. */
@Slow
class BootTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeAnInstaller() throws IOException {
        tree = Trees.file(folder.resolve("tree/a-large.bin"), 900_000).getParent();
        BootPrograms.bios(tree.resolve("boot.bin"), 11, 6000);
        BootPrograms.uefi(tree.resolve("efi.bin"), 12, 360);
        Trees.text(tree.resolve("sources/setup.ini"), "setup");
    }

    private static String report(Path image, String what) throws IOException {
        return Peers.program("xorriso", "-indev", image, "-report_" + what, "plain")
                .out();
    }

    private void assertInfoTableHolds(Path image) throws IOException {
        assertThat(report(image, "el_torito")).contains("boot-info-table");
        Bytes loader = Bytes.of(Pitland.run("cat", image, "boot.bin").bytes());
        long sum = IntStream.iterate(64, at -> at < loader.length(), at -> at + 4)
                .mapToLong(at -> loader.number(at, 4))
                .sum();
        assertThat(List.of(loader.number(16, 4), loader.number(20, 4)))
                .containsExactly((long) loader.length(), sum & 0xFFFF_FFFFL);
    }

    /** Field fault 5. */
    @Test
    void entriesSurviveEditsShrinkingAndTheLossOfTheirFiles() throws IOException {
        Path image = Masters.base(tree, Masters.BOOTABLE);
        Pitland.run("rm", image, "boot.bin", "efi.bin", "a-large.bin");
        Pitland.run(
                "add",
                image,
                Trees.file(folder.resolve("autounattend.xml"), 2_000_000),
                Trees.file(folder.resolve("small"), 30_000));
        Pitland.run("resize", image, "min");

        assertThat(BootPrograms.boot(image, false, "cdrom")).isEqualTo(11);
        assertThat(BootPrograms.boot(image, true, "cdrom")).isEqualTo(12);
        Pitland.run("boot", image, "--extract", folder.resolve("boot"));
        assertThat(folder.resolve("boot/2-uefi.img")).hasSameBinaryContentAs(tree.resolve("efi.bin"));
        assertThat(Files.readAllBytes(folder.resolve("boot/1-bios.img")))
                .startsWith(Files.readAllBytes(tree.resolve("boot.bin")));
        String udf = Peers.linuxManifests(List.of(image)).get(image);
        assertThat(Masters.readBy7Zip(image, "udf")).isEqualTo(udf);
        // genisoimage hides the catalog only from the ISO 9660 trees.
        udf = udf.replaceAll(".*\tboot.cat\n", "");
        assertThat(udf.lines()).hasSize(4);
        assertThat(Masters.readByXorriso(image)).isEqualTo(udf);
        assertThat(Masters.readBy7Zip(image, "iso").replaceAll(".*\tboot.cat\n", ""))
                .isEqualTo(udf);
    }

    @Test
    void replacingABootFileUpdatesItsEntryAndInfoTableAndConvertingKeepsBoth() throws IOException {
        Path image = Masters.base(tree, Masters.BOOTABLE.replace("-c ", "-boot-load-size 4 -boot-info-table -c "));
        Pitland.run(
                "add",
                "--replace",
                image,
                BootPrograms.bios(folder.resolve("new/boot.bin"), 21, 9000),
                BootPrograms.uefi(folder.resolve("new/efi.bin"), 22, 720));
        assertInfoTableHolds(image);
        assertThat(BootPrograms.boot(image, false, "cdrom")).isEqualTo(21);
        assertThat(report(image, "el_torito")).containsPattern("UEFI +y +none +0x0000 +0x00 +1440");

        Pitland.run("rm", image, "a-large.bin");
        Pitland.run("resize", image, "min");
        assertInfoTableHolds(image);
        Path converted = folder.resolve("converted.iso");
        Pitland.run("convert", "-r", "2.01", image, converted);
        assertInfoTableHolds(converted);
        assertThat(BootPrograms.boot(converted, false, "cdrom")).isEqualTo(21);
        assertThat(BootPrograms.boot(converted, true, "cdrom")).isEqualTo(22);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-J -R", "-udf -J -R"})
    void entriesAreSetAndRemoved(String options) throws IOException {
        Path image = options.isEmpty() ? folder.resolve("own.iso") : Masters.genisoimage(tree, options);
        if (options.isEmpty()) {
            Pitland.run("create", "--bridge", image, tree);
        }
        Pitland.run(
                "boot",
                image,
                "--bios",
                "boot.bin",
                "--uefi",
                BootPrograms.uefi(folder.resolve("unnamed.img"), 32, 360));
        assertThat(Pitland.run("boot", image).lines())
                .satisfiesExactly(
                        bios -> assertThat(bios).contains("platform=bios", "size=6000", "path=/boot.bin"),
                        uefi -> assertThat(uefi)
                                .contains("platform=uefi", "size=368640")
                                .endsWith("path="));
        assertThat(BootPrograms.boot(image, false, "cdrom")).isEqualTo(11);
        assertThat(report(image, "el_torito")).containsPattern("2 +UEFI");

        Pitland.run("boot", image, "--remove", "all");
        assertThat(report(image, "el_torito")).isEmpty();
        assertThat(Masters.readByXorriso(image))
                .isEqualTo(Manifests.ofFolder(tree))
                .isEqualTo(Manifests.ofImage(image));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-append_partition 2 0xef EFI -appended_part_as_gpt -partition_offset 16 -e"
                        + " --interval:appended_partition_2:all::",
                "-isohybrid-mbr MBR -e efi.bin -isohybrid-gpt-basdat"
            })
    void aHybridsPartitionTablesStayValidWhenItGrowsAndShrinks(String hybrid) throws IOException {
        BootPrograms.bios(tree.resolve("boot.bin"), 11, 6000);
        try (RandomAccessFile loader =
                new RandomAccessFile(tree.resolve("boot.bin").toFile(), "rw")) {
            loader.seek(64);
            loader.writeInt(0xFBC0_7870);
        }
        String options = hybrid.replace("EFI", tree.resolve("efi.bin").toString())
                .replace("MBR", Trees.file(folder.resolve("mbr.bin"), 432).toString());
        Path image = Masters.xorriso(
                tree, "-J -R -b boot.bin -no-emul-boot -c boot.cat -eltorito-alt-boot " + options + " -no-emul-boot");
        Pitland.run(
                "add",
                image,
                Trees.file(folder.resolve("more/large"), 3_000_000).getParent());
        assertValidHybrid(image);
        Pitland.run("rm", image, "a-large.bin");
        long grown = Files.size(image);
        Pitland.run("resize", image, "min");
        assertThat(Files.size(image)).isLessThan(grown - 800_000);
        assertValidHybrid(image);
        assertThat(BootPrograms.boot(image, true, "disk")).isEqualTo(12);
    }

    private void assertValidHybrid(Path image) throws IOException {
        assertThat(report(image, "system_area")).contains("GPT").doesNotContain("backup problems", "error", "CRC");
        byte[] bytes = Files.readAllBytes(image);
        assertThat(new String(bytes, bytes.length - 512, 8, US_ASCII)).isEqualTo("EFI PART");
        Pitland.run(
                "boot",
                image,
                "--extract",
                Files.createTempDirectory(folder, "boot").resolve("x"));
        try (Document document = Pitland.open(image)) {
            List<ByteRange> partitions = new Disk(FileDevice.openForReading(image)).partitions();
            ByteRange efi = document.volume().bootEntries().get(1).image();
            assertThat(partitions).anyMatch(partition -> partition.start() == efi.start());
            assertThat(tree.resolve("efi.bin"))
                    .hasBinaryContent(document.bytes().read(efi.start(), (int) efi.length()));
            // The first partition, cut out, is a whole volume.
            ByteRange first = partitions.stream()
                    .min(Comparator.comparingLong(ByteRange::start).thenComparingLong(range -> -range.length()))
                    .orElseThrow();
            Path cut = Files.write(
                    folder.resolve("partition.iso"), Arrays.copyOfRange(bytes, (int) first.start(), (int) first.end()));
            assertThat(Masters.readByXorriso(cut)).contains("more/large").isEqualTo(Manifests.ofImage(image));
        }
    }

    @Test
    void aBiosEntryThatIsAddedLaterComesFirst() throws IOException {
        Path image = Masters.xorriso(tree, "-J -R -e efi.bin -no-emul-boot");

        Pitland.run("boot", image, "--bios", "boot.bin");

        assertThat(BootPrograms.boot(image, false, "cdrom")).isEqualTo(11);
        assertThat(report(image, "el_torito")).containsPattern("2 +UEFI");
    }
}
