package org.pitland.testing;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The smallest programs that show that a machine has booted them: each ends qemu with a status of its own. */
public final class BootPrograms {
    private static final int EXIT_PORT = 0xF4;

    private BootPrograms() {}

    /** {@code mov al, mark; out port, al; hlt}, the same in 16 and in 64 bits. */
    private static byte[] code(int mark) {
        return new byte[] {(byte) 0xB0, (byte) mark, (byte) 0xE6, (byte) EXIT_PORT, (byte) 0xF4};
    }

    /** A BIOS boot image that only a drive starts. */
    public static Path bios(Path file, int mark, int size) throws IOException {
        byte[] image = Trees.noise(size, mark);
        System.arraycopy(code(mark), 0, image, 0, 5);
        Files.createDirectories(file.getParent());
        return Files.write(file, image);
    }

    /**
     * A BIOS boot image that a hybrid's MBR starts too. That of isohybrid wants a mark at byte 64 and jumps behind it,
     * and GRUB's jumps to byte 2048.
     */
    public static byte[] hybridLoader(int mark, int size, boolean grub) {
        ByteBuffer image = ByteBuffer.wrap(Trees.noise(size, mark)).order(ByteOrder.LITTLE_ENDIAN);
        image.put(0, code(mark)).put(grub ? 2048 : 68, code(mark));
        return (grub ? image : image.putInt(64, 0x7078_C0FB)).array();
    }

    /** A FAT image with a PE32+ application as its default loader. */
    public static Path uefi(Path file, int mark, int kilobytes) throws IOException {
        ByteBuffer pe = ByteBuffer.allocate(0x400).order(ByteOrder.LITTLE_ENDIAN);
        pe.put("MZ".getBytes(US_ASCII)).putInt(0x3C, 0x40).position(0x40);
        pe.put("PE\0\0".getBytes(US_ASCII))
                .putShort((short) 0x8664)
                .putShort((short) 1)
                .putShort(0x54, (short) 0xF0)
                .putShort(0x56, (short) 0x22);
        pe.putShort(0x58, (short) 0x20B)
                .putInt(0x68, 0x1000)
                .putInt(0x78, 0x1000)
                .putInt(0x7C, 0x200);
        pe.putInt(0x90, 0x2000)
                .putInt(0x94, 0x200)
                .putShort(0x9C, (short) 10)
                .putInt(0xC4, 16)
                .position(0x148);
        pe.put(".text\0\0\0".getBytes(US_ASCII))
                .putInt(0x200)
                .putInt(0x1000)
                .putInt(0x200)
                .putInt(0x200)
                .putInt(0x16C, 0x6000_0020)
                .put(0x200, code(mark));
        Path loader = Files.write(Files.createTempFile("loader", ".efi"), pe.array());
        Files.createDirectories(file.getParent());
        Peers.program("mformat", "-C", "-f", kilobytes, "-i", file, "::");
        Peers.program("mmd", "-i", file, "::EFI", "::EFI/BOOT");
        Peers.program("mcopy", "-i", file, loader, "::EFI/BOOT/BOOTX64.EFI");
        Files.delete(loader);
        return file;
    }

    /** The mark of the program that a machine without network runs from an image, as a disc or as a disk. */
    public static int boot(Path image, boolean uefi, String media) throws IOException {
        List<String> firmware = uefi
                ? List.of("-drive", "if=pflash,format=raw,readonly=on,file=/usr/share/OVMF/OVMF_CODE.fd")
                : List.of("-boot", media.equals("disk") ? "c" : "d");
        int status = Peers.attempt(
                        "timeout",
                        120,
                        Peers.locate("qemu-system-x86_64"),
                        "-nodefaults",
                        "-nic",
                        "none",
                        "-display",
                        "none",
                        "-no-reboot",
                        firmware,
                        "-device",
                        "isa-debug-exit,iobase=" + EXIT_PORT,
                        "-snapshot",
                        "-drive",
                        "format=raw,media=" + media + ",file=" + image)
                .status();
        return status % 2 == 1 ? status / 2 : -status;
    }

    /** UEFI firmware takes seconds to start, so it is only tried with {@code -Dpitland.uefi}, and if its mark is not 0. */
    public static void assertBoots(Path image, String media, int biosMark, int uefiMark) throws IOException {
        assertThat(boot(image, false, media)).as("BIOS, %s", media).isEqualTo(biosMark);
        if (uefiMark != 0 && Boolean.getBoolean("pitland.uefi")) {
            assertThat(boot(image, true, media)).as("UEFI, %s", media).isEqualTo(uefiMark);
        }
    }

    /** A floppy's image in the form of a Linux kernel, whose setup code starts in its second sector. */
    public static byte[] floppyLoader(int mark) {
        ByteBuffer image = ByteBuffer.allocate(1_474_560).order(ByteOrder.LITTLE_ENDIAN);
        return image.put(0, code(mark))
                .put(0x1F1, (byte) 1)
                .putInt(0x1F4, 32)
                .putShort(510, (short) 0xAA55)
                .put(512, code(mark))
                .array();
    }
}
