package org.pitland.boot;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import org.pitland.io.Content;
import org.pitland.iso9660.descriptor.ElTorito;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.layout.Bytes;

/** The BIOS loaders that need more than an entry in the boot catalog. Each is recognised by its own code. */
public enum Loader {
    ISOLINUX,
    GRUB,
    /** Windows's etfsboot.com, which reads no more of itself than the BIOS has loaded. */
    WINDOWS,
    OTHER;

    /** The signature that the MBR of isohybrid looks for, right after the boot info table. */
    private static final long ISOLINUX_MARK = 0x7078C0FBL;

    public static Loader at(Content content, long offset) throws IOException {
        Bytes head = Bytes.readAtMost(content, offset, IsoDescriptor.SECTOR);
        if (head.number(ElTorito.INFO_TABLE.size(), Integer.BYTES) == ISOLINUX_MARK) {
            return ISOLINUX;
        }
        String text = head.text(ISO_8859_1);
        if (text.contains("no boot info") && text.contains("cdrom read fails")) {
            return GRUB;
        }
        return text.contains("CDBOOT") ? WINDOWS : OTHER;
    }

    /** The loader that an MBR's code was written for, going by its error messages. */
    static Loader expectedBy(Bytes code) {
        String text = code.text(ISO_8859_1);
        return text.contains("GRUB") ? GRUB : text.contains("isolinux.bin") ? ISOLINUX : OTHER;
    }

    boolean needsInfoTable() {
        return this == ISOLINUX || this == GRUB;
    }

    /** How far into the loader the MBR's pointer leads. GRUB's first sector is only for a disc. */
    long mbrEntryPoint() {
        return this == GRUB ? IsoDescriptor.SECTOR : 0;
    }
}
