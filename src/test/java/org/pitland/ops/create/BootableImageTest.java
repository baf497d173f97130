package org.pitland.ops.create;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.document.Document;
import org.pitland.host.HostFile;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Slice;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.FatJudge;
import org.pitland.testing.Installer;
import org.pitland.testing.InstallerJudge;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Images that one command makes bootable. The BIOS loader ends qemu with 11, and the UEFI loader with 12. */
@Slow
class BootableImageTest {
    private static final String ISOLINUX = "/usr/lib/ISOLINUX/isohdpfx.bin";
    private static final String GRUB = "/usr/lib/grub/i386-pc/boot_hybrid.img";

    @TempDir
    Path folder;

    private Path tree(boolean grub) throws IOException {
        Path tree = folder.resolve("tree");
        Path fat = BootPrograms.uefi(tree.resolve("boot/grub/efi.img"), 12, 360);
        Peers.program("mcopy", "-s", "-i", fat, "::EFI", tree);
        Files.write(
                Files.createDirectories(tree.resolve("isolinux")).resolve("isolinux.bin"),
                BootPrograms.hybridLoader(11, 6000, grub));
        return tree;
    }

    /** Asserts that the tables are sound, and returns what the EFI partition holds. */
    private Map<String, String> efiPartitionOf(Path image) throws IOException {
        String report = Peers.program("xorriso", "-indev", image, "-report_system_area", "plain")
                .out();
        assertThat(report).contains("MBR", "GPT").doesNotContain("problems");
        Matcher place =
                Pattern.compile("GPT start and size *: +2 +(\\d+) +(\\d+)").matcher(report);
        assertThat(place.find()).as(report).isTrue();
        // The backup GPT takes the place of a bridge's last anchor.
        assertThat(Pitland.run("check", image).lines()).noneMatch(line -> line.startsWith("warning"));
        byte[] partition =
                HostFile.of(image).read(Long.parseLong(place.group(1)) * 512, Integer.parseInt(place.group(2)) * 512);
        return FatJudge.read(Files.write(folder.resolve("partition.img"), partition));
    }

    @ParameterizedTest
    @CsvSource({
        "--iso9660, false, boot/grub/efi.img",
        "--iso9660, true, EFI",
        "--bridge, true, boot/grub/efi.img",
        "--bridge, false, EFI/BOOT"
    })
    void oneCommandMakesADiscAndAStick(String kind, boolean grub, String uefi) throws IOException {
        Path image = folder.resolve("new.iso");
        Pitland.run(
                "create",
                kind,
                "--bios",
                "isolinux/isolinux.bin",
                "--uefi",
                uefi,
                "--hybrid-mbr",
                Peers.installed(grub ? GRUB : ISOLINUX),
                image,
                tree(grub));
        assertThat(efiPartitionOf(image)).containsOnlyKeys("/EFI", "/EFI/BOOT", "/EFI/BOOT/BOOTX64.EFI");

        Pitland.run("add", "--tree", "efi", "--to", "EFI/BOOT", image, Trees.file(folder.resolve("grub.cfg"), 500_000));
        Pitland.run("add", image, Trees.file(folder.resolve("preseed.cfg"), 100_000));

        assertThat(efiPartitionOf(image)).containsKey("/EFI/BOOT/grub.cfg");
        BootPrograms.assertBoots(image, "cdrom", 11, 12);
        BootPrograms.assertBoots(image, "disk", 11, 12);
    }

    @Test
    void bootMakesAnExistingImageAStick() throws IOException {
        Path image = Masters.xorriso(tree(false), "-r -J");

        Pitland.refuses(
                image, List.of("boot", image, "--hybrid-mbr", Peers.installed(ISOLINUX)), "needs a BIOS boot entry");
        Pitland.run("boot", image, "--bios", "isolinux/isolinux.bin", "--uefi", "EFI", "--hybrid-mbr", ISOLINUX);

        assertThat(efiPartitionOf(image)).containsKey("/EFI/BOOT/BOOTX64.EFI");
        BootPrograms.assertBoots(image, "disk", 11, 0);
    }

    @ParameterizedTest
    @EnumSource(value = Installer.Layout.class, names = "WINDOWS", mode = EnumSource.Mode.EXCLUDE)
    void convertKeepsTheTablesAndPartitions(Installer.Layout layout) throws IOException {
        Installer model = new Installer(folder, layout, Installer.Place.LAST);
        InstallerJudge judge = new InstallerJudge(model);

        Outcome converted = Pitland.run(
                "convert", layout.usesGrub() || layout.isBridge() ? "--bridge" : "--iso9660", model.image, model.image);

        if (converted.err().contains("partition's own tree")) {
            judge.forgetVolumePartitions();
        }
        judge.confirm();
        Pitland.run("check", model.image);
    }

    @Test
    void aSeedHasOnlyIso9660() throws IOException {
        Trees.text(folder.resolve("seed/user-data"), "#cloud-config\n");
        Path image = folder.resolve("seed.iso");

        assertThat(Pitland.run("create", "--iso9660", "-l", "cidata", image, folder.resolve("seed"))
                        .err())
                .isEmpty();

        assertThat(Peers.program("blkid", "-p", "-o", "export", image).facts())
                .containsEntry("TYPE", "iso9660")
                .containsEntry("LABEL", "cidata");
        assertThat(Peers.program("bsdtar", "-xOf", image, "user-data").out()).isEqualTo("#cloud-config\n");
        assertThat(Peers.program("isoinfo", "-J", "-f", "-i", image).lines()).containsExactly("/user-data");
        Pitland.attempt("create", "--iso9660", "-r", "2.01", image, folder.resolve("seed"))
                .failed(2, "cannot go with --iso9660");
    }

    @Test
    void everyRecordOfAFileWithSeveralExtentsHasItsAttributes() throws IOException {
        Path image = folder.resolve("large.iso");
        Pitland.run("format", "--iso9660", image);
        try (Document document = Pitland.open(image)) {
            Content large = new Slice(Fill.ZEROS, new ByteRange(0, 5L << 30));
            document.edit(
                    "Add",
                    editor -> editor.createFile(
                            EntryPath.parse("large"),
                            large,
                            Attributes.of(0640, Instant.parse("2021-03-27T14:05:00Z"))));
            // The directories lie before the data, so the image's start will do for a listing.
            Files.write(folder.resolve("head.iso"), document.bytes().read(0, 1 << 20));
        }
        try (FileChannel head = FileChannel.open(folder.resolve("head.iso"), StandardOpenOption.WRITE)) {
            head.write(ByteBuffer.allocate(1), 6L << 30);
        }

        assertThat(Peers.program("xorriso", "-indev", folder.resolve("head.iso"), "-lsl", "/")
                        .out())
                .contains("-rw-r-----", "5368709120", "2021");
    }

    @Test
    void anUnpackedInstallerIsToldItsOptions() throws IOException {
        assertThat(Pitland.run("create", folder.resolve("new.iso"), tree(false)).err())
                .contains("--bios isolinux/isolinux.bin --uefi boot/grub/efi.img");
    }

    @ParameterizedTest
    @CsvSource({
        "--bios missing.bin, 1, missing.bin: no such file within",
        "--bios ../outside.bin, 1, no such file within",
        "--bios isolinux, 1, this is a folder",
        "--uefi EFI/BOOT/BOOTX64.EFI, 1, BOOTX64.EFI is not a FAT image",
        "--bios isolinux/isolinux.bin --hybrid-mbr " + GRUB + ", 1, needs isolinux's isohdpfx.bin",
        "--bios isolinux/isolinux.bin --hybrid-mbr isolinux/isolinux.bin, 1, holds no MBR code",
        "--uefi EFI --hybrid-mbr " + GRUB + ", 2, needs --bios",
        "--uefi EFI --no-bridge, 2, needs ISO 9660"
    })
    void badInputIsNamedBeforeAnythingIsWritten(String options, int status, String words) throws IOException {
        Peers.installed(GRUB);
        Trees.file(folder.resolve("outside.bin"), 2048);

        Pitland.attempt("create", Pitland.options(options), folder.resolve("new.iso"), tree(false))
                .failed(status, words);

        assertThat(folder.resolve("new.iso")).doesNotExist();
    }
}
