package org.pitland.iso9660.read;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;
import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.io.DamageException;
import org.pitland.io.MemoryDevice;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.layout.Bytes;
import org.pitland.overlay.Overlay;
import org.pitland.testing.Masters;
import org.pitland.testing.Trees;
import org.pitland.volume.edit.BootEntry;

/** El Torito catalogs and boot info tables, compared with those that genisoimage writes. */
class BootCatalogTest {
    private static final int LOADER_BYTES = 6001;
    private static final int FLOPPY_BYTES = 1_474_560;

    @TempDir
    Path folder;

    /** An image with a BIOS loader that has an info table, an emulated floppy and a UEFI image. */
    private IsoImage mastered() throws IOException {
        Path tree = Trees.file(folder.resolve("tree/loader"), LOADER_BYTES).getParent();
        Trees.file(tree.resolve("floppy"), FLOPPY_BYTES);
        Trees.file(tree.resolve("efi"), 10_240);
        byte[] bytes = Files.readAllBytes(Masters.genisoimage(
                tree,
                "-b loader -no-emul-boot -boot-load-size 4 -boot-info-table -c catalog"
                        + " -eltorito-alt-boot -b floppy -eltorito-alt-boot -e efi -no-emul-boot"));
        MemoryDevice device = new MemoryDevice(bytes.length);
        device.write(0, bytes);
        return IsoImage.read(new Overlay(device), 0).orElseThrow();
    }

    @Test
    void readsEachEntryWithThePlatformOfItsSection() throws IOException {
        IsoImage image = mastered();
        BootCatalog catalog = BootCatalog.read(image).orElseThrow();

        assertThat(BootCatalog.recordSector(image)).contains(17L);
        assertThat(catalog.slots())
                .extracting(BootCatalog.Slot::platform, BootCatalog.Slot::mediaType, BootCatalog::loadedBytes)
                .containsExactly(tuple(0, 0, 2048L), tuple(0, 2, 512L), tuple(0xEF, 0, 10_240L));
        assertThat(ElTorito.checksum(catalog.bytes())).isEqualTo(ElTorito.CHECKSUM.get(catalog.bytes()));
    }

    @Test
    void anInfoTableOrAnEmulationTellsAnImagesLength() throws IOException {
        IsoImage image = mastered();
        List<BootCatalog.Slot> slots = BootCatalog.read(image).orElseThrow().slots();

        assertThat(BootCatalog.knownLength(image.device(), slots.get(0))).hasValue(LOADER_BYTES);
        assertThat(BootCatalog.knownLength(image.device(), slots.get(1))).hasValue(FLOPPY_BYTES);
        assertThat(BootCatalog.knownLength(image.device(), slots.get(2))).isEmpty();
    }

    @Test
    void aCatalogWithoutItsKeyBytesIsDamage() throws IOException {
        IsoImage image = mastered();
        image.device().write(BootCatalog.read(image).orElseThrow().sector() * SECTOR + 30, new byte[2]);

        assertThatThrownBy(() -> BootCatalog.read(image)).isInstanceOf(DamageException.class);
    }

    @ParameterizedTest
    @CsvSource({"none, 1474560, 0", "floppy, 1228800, 1", "floppy, 1474560, 2", "floppy, 2949120, 3", "hard disk, 9, 4"
    })
    void theMediaTypeFollowsFromTheEmulationAndTheSize(String emulation, long size, int type) throws IOException {
        assertThat(BootCatalog.mediaTypeFor(emulation, size)).isEqualTo(type);
    }

    @Test
    void aFloppyOfAnotherSizeIsRefused() {
        assertThatIOException().isThrownBy(() -> BootCatalog.mediaTypeFor("floppy", 737_280));
    }

    @ParameterizedTest
    @CsvSource({"BIOS, 0", "POWERPC, 1", "MAC, 2", "UEFI, 239", "OTHER, 3"})
    void aPlatformComesBackFromItsId(BootEntry.Platform platform, int id) throws IOException {
        BootCatalog.Slot slot = new BootCatalog.Slot(id, Bytes.zeroed(ElTorito.ENTRY.size()));

        assertThat(BootCatalog.platformId(platform)).isEqualTo(id);
        assertThat(BootCatalog.describe(new MemoryDevice(0), slot, 0, Optional.empty())
                        .platform())
                .isEqualTo(platform);
    }
}
