package org.pitland.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.HostFile;
import org.pitland.io.Progress;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.FatJudge;
import org.pitland.testing.Installer;
import org.pitland.testing.InstallerJudge;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.EntryPath;

/** Edits within the EFI boot image of every layout. */
class EfiTreeTest {
    private static final List<String> EFI = List.of("--tree", "efi");

    @TempDir
    Path folder;

    private Path extracted(Path image) throws IOException {
        Path out = Files.createTempDirectory(folder, "boot");
        Pitland.run("boot", image, "--extract", out);
        return out.resolve("2-uefi.img");
    }

    @ParameterizedTest
    @EnumSource(Installer.Layout.class)
    void theEntryAndThePartitionsFollowAnEditThatFitsAndOneThatGrows(Installer.Layout layout) throws IOException {
        Installer model = new Installer(
                folder,
                layout,
                layout == Installer.Layout.DEBIAN_WITH_APPLE_MAP || layout == Installer.Layout.WINDOWS
                        ? Installer.Place.UNNAMED
                        : Installer.Place.FIRST);
        InstallerJudge judge = new InstallerJudge(model);
        for (int size : List.of(300, 700_000)) {
            Path menu = Trees.file(folder.resolve("grub.cfg"), size);
            long before = Files.size(model.image);

            Pitland.run("add", EFI, "--replace", "--to", "efi/boot", model.image, menu);

            Path fat = extracted(model.image);
            assertThat(FatJudge.read(fat))
                    .containsKey("/EFI/BOOT/BOOTX64.EFI")
                    .containsEntry("/EFI/BOOT/grub.cfg", Manifests.hash(HostFile.of(menu)));
            model.efi = Files.readAllBytes(fat);
            model.files.replace(Installer.EFI, model.efi);
            judge.confirm();
            Pitland.run("check", model.image);
            if (size == 300) {
                assertThat(model.image).as("an edit that fits takes no room").hasSize(before);
            }
        }
    }

    @Test
    void editsInBothTreesAreOneHistory() throws IOException {
        Installer model = new Installer(folder, Installer.Layout.DEBIAN, Installer.Place.FIRST);
        try (Document document = Pitland.open(model.image)) {
            Edits.newFolder(document, EntryPath.parse("outer"));
            document.choose(document.alternatives().stream()
                    .filter(other -> other.title().startsWith("EFI"))
                    .findFirst()
                    .orElseThrow()
                    .choice());
            for (int i = 0; i < 40; i++) {
                Path file = Trees.file(folder.resolve("file" + i), 20_000);
                Importer.add(
                        document,
                        HostScan.of(List.of(file), document, Progress.NONE).sources(),
                        EntryPath.ROOT,
                        OnClash.REFUSE,
                        Progress.NONE);
            }
            document.undo();
            document.choose(VolumeChoice.NEWEST);
            Edits.move(document, EntryPath.parse(Installer.EFI), EntryPath.parse("outer/esp.img"));
            document.save(Progress.NONE);
        }
        assertThat(FatJudge.read(extracted(model.image)))
                .containsKeys("/file0", "/file38")
                .doesNotContainKey("/file39");
        assertThat(Pitland.run("cat", model.image, "outer/esp.img").bytes())
                .isEqualTo(Files.readAllBytes(extracted(model.image)));
    }

    @Test
    void aSourceThatChangesBeforeTheSaveIsNoticed() throws IOException {
        Installer model = new Installer(folder, Installer.Layout.UBUNTU, Installer.Place.FIRST);
        try (Document document = Document.open(
                model.image,
                new OpenOptions(false, VolumeChoice.NEWEST.withTree(VolumeChoice.Tree.EFI)),
                Clock.systemUTC())) {
            Path file = Trees.file(folder.resolve("menu"), 100);
            Importer.add(
                    document,
                    HostScan.of(List.of(file), document, Progress.NONE).sources(),
                    EntryPath.ROOT,
                    OnClash.REFUSE,
                    Progress.NONE);
            Edits.newFolder(document, EntryPath.parse("later"));
            Trees.file(file, 200);

            assertThatThrownBy(() -> document.save(Progress.NONE)).hasMessageContaining("has changed");
        }
    }

    @Test
    void whatWouldLoseTheOuterImageIsRefused() throws IOException {
        Path image = new Installer(folder, Installer.Layout.DEBIAN, Installer.Place.FIRST).image;

        Pitland.refuses(image, List.of("convert", "--source-tree", "efi", image, image), "would be lost");
        Pitland.refuses(image, List.of("wipe", "--files", "--yes", EFI, image), "not wiped by itself");
        Pitland.refuses(image, List.of("resize", EFI, image, "min"), "grows only as files are added");
        Pitland.refuses(image, List.of("boot", image, "--uefi", "a/kernel"), "a/kernel is not a FAT image");
        Pitland.run("boot", image, "--remove", "uefi");
        Pitland.attempt("ls", EFI, image).failed(1, "no UEFI boot entry");
    }

    @Test
    void theListOutsideIsRenewedAndAFileOfItsNameInsideStays() throws IOException {
        Path fat = Files.createDirectory(folder.resolve("disc")).resolve("efi.img");
        Peers.program("mkfs.vfat", "-C", fat, 1440);
        Trees.text(
                fat.resolveSibling("md5sum.txt"),
                Peers.program("md5sum", fat).out().substring(0, 32) + "  ./efi.img\n");
        Path image = folder.resolve("test.iso");
        Pitland.run("create", "--iso9660", "--uefi", "efi.img", image, fat.getParent());

        Pitland.run("add", EFI, image, Trees.text(folder.resolve("md5sum.txt"), "mine"));

        assertThat(Pitland.run("cat", EFI, image, "md5sum.txt").out()).isEqualTo("mine");
        Pitland.run("extract", image, folder.resolve("out"));
        assertThat(Pitland.run("cat", image, "md5sum.txt").out())
                .startsWith(Peers.program("md5sum", folder.resolve("out/efi.img"))
                        .out()
                        .substring(0, 32));
    }
}
