package org.pitland.boot;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.io.ByteRange;
import org.pitland.io.MemoryDevice;
import org.pitland.iso9660.read.BootCatalog;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.layout.Bytes;
import org.pitland.overlay.Overlay;
import org.pitland.testing.BootPrograms;
import org.pitland.testing.Masters;
import org.pitland.testing.Trees;

class BootInfoTableTest {
    private static final int SECTOR = 2048;
    private static final int LOADER_BYTES = 5003;

    @Test
    void anInfoTableIsWrittenAsGenisoimageWritesIt(@TempDir Path folder) throws IOException {
        BootPrograms.bios(folder.resolve("tree/boot.bin"), 1, LOADER_BYTES);
        byte[] mastered = Files.readAllBytes(
                Masters.genisoimage(folder.resolve("tree"), "-b boot.bin -no-emul-boot -boot-info-table"));
        MemoryDevice device = new MemoryDevice(mastered.length);
        device.write(0, mastered);
        BootCatalog.Slot slot = BootCatalog.read(
                        IsoImage.read(new Overlay(device), 0).orElseThrow())
                .orElseThrow()
                .slots()
                .get(0);
        byte[] expected = device.read(slot.start(), LOADER_BYTES);
        device.write(slot.start() + 8, Trees.noise(56, 1));
        assertThat(BootCatalog.hasInfoTable(device, slot)).isFalse();

        Bytes stamped = BootInfoTable.stamped(device, 0, new ByteRange(slot.start(), LOADER_BYTES), false);

        assertThat(stamped.array()).isEqualTo(expected);
        assertThat(BootInfoTable.isGrub(stampedAt(slot.start(), stamped), slot.start()))
                .isFalse();
    }

    @Test
    void grubsPointerLeadsToTheSixthSectorOfItsImage() throws IOException {
        Bytes stamped = BootInfoTable.stamped(new MemoryDevice(40 * SECTOR), 0, new ByteRange(30 * SECTOR, 4096), true);
        MemoryDevice device = stampedAt(30 * SECTOR, stamped);

        assertThat(stamped.number(2548, 8)).isEqualTo(30 * 4 + 5);
        assertThat(BootInfoTable.isGrub(device, 30 * SECTOR)).isTrue();
        assertThat(BootInfoTable.isGrub(device, 31 * SECTOR)).isFalse();
    }

    private static MemoryDevice stampedAt(long start, Bytes image) throws IOException {
        MemoryDevice device = new MemoryDevice(start + image.length());
        device.write(start, image.array());
        return device;
    }
}
