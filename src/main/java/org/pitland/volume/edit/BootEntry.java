package org.pitland.volume.edit;

import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.volume.entry.EntryPath;

/**
 * A way in which a computer can start from an image (El Torito).
 *
 * @param emulation how the firmware presents the image: "none", "floppy" or "hard disk"
 * @param loadSectors the sectors of 512 bytes that a BIOS loads
 * @param image where the boot image lies; its length is a best guess if no file names it
 * @param infoTable whether the image holds its own place and checksum, as isolinux and GRUB need
 */
public record BootEntry(
        Platform platform,
        boolean bootable,
        String emulation,
        int loadSectors,
        ByteRange image,
        Optional<EntryPath> path,
        boolean infoTable) {
    /** The firmware that an entry is for. */
    public enum Platform {
        BIOS,
        UEFI,
        POWERPC,
        MAC,
        OTHER
    }

    /**
     * What a new entry is to be.
     *
     * @param loadSectors 0 for the usual: four for a BIOS, the whole image for UEFI
     */
    public record Request(Platform platform, String emulation, int loadSectors, boolean infoTable) {
        public static Request of(Platform platform) {
            return new Request(platform, "none", 0, false);
        }
    }
}
