package org.pitland.testing;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** A small installer in one of the layouts that distributions use, mastered by their tools, and what it should hold. */
public final class Installer {
    public static final String LOADER = "boot/loader.bin";
    public static final String EFI = "boot/efi.img";
    public static final String CATALOG = "boot.cat";

    private static final String BIOS =
            "-c boot.cat -b boot/loader.bin -no-emul-boot -boot-load-size 4 -boot-info-table ";
    private static final String UEFI = "-eltorito-alt-boot -e boot/efi.img -no-emul-boot ";
    private static final String APPENDED =
            "-append_partition 2 0xef ESP -eltorito-alt-boot -e --interval:appended_partition_2:all:: -no-emul-boot ";
    private static final String ISOHYBRID = "-isohybrid-mbr /usr/lib/ISOLINUX/isohdpfx.bin ";
    private static final String GRUB = "--grub2-mbr /usr/lib/grub/i386-pc/boot_hybrid.img --protective-msdos-label ";

    /** How the image is mastered. The first two are bridges by genisoimage, and the rest are xorriso's. */
    public enum Layout {
        WINDOWS(BIOS + UEFI),
        ISOHYBRID_BRIDGE(BIOS + UEFI),
        DEBIAN(ISOHYBRID + BIOS + UEFI + "-isohybrid-gpt-basdat"),
        DEBIAN_WITH_APPLE_MAP(ISOHYBRID + BIOS + UEFI + "-isohybrid-gpt-basdat -isohybrid-apm-hfsplus"),
        UBUNTU(GRUB + "-partition_cyl_align off -partition_offset 16 --mbr-force-bootable -appended_part_as_gpt " + BIOS
                + "--grub2-boot-info " + APPENDED),
        ARCH(ISOHYBRID + "-partition_offset 16 " + BIOS + APPENDED + "-isohybrid-gpt-basdat"),
        /** The entry leads to the file, and the appended partition is a copy of it. */
        APPENDED_COPY(ISOHYBRID + "-append_partition 2 0xef ESP " + BIOS + UEFI),
        FILLERS(GRUB + BIOS + "--grub2-boot-info --efi-boot boot/efi.img -efi-boot-part --efi-boot-image");

        private final String options;

        Layout(String options) {
            this.options = options;
        }

        public boolean isBridge() {
            return this == WINDOWS || this == ISOHYBRID_BRIDGE;
        }

        public boolean isHybrid() {
            return this != WINDOWS;
        }

        public boolean usesGrub() {
            return options.contains("grub2");
        }
    }

    /** Where the boot files lie among the other files. */
    public enum Place {
        FIRST,
        LAST,
        UNNAMED
    }

    public final Layout layout;
    public final Path image;

    /** The content of each file by its path, without the boot catalog. */
    public final Map<String, byte[]> files = new TreeMap<>();

    public byte[] loader;
    public byte[] efi;

    /** The BIOS loader ends qemu with 11, and the UEFI loader with 12. */
    public Installer(Path folder, Layout layout, Place place) throws IOException {
        this.layout = layout;
        Stream.of(layout.options.split(" ", -1))
                .filter(word -> word.startsWith("/usr/"))
                .forEach(Peers::installed);
        Path tree = Files.createDirectories(folder.resolve("tree"));
        Path esp = BootPrograms.uefi(folder.resolve("esp.img"), 12, 360);
        loader = BootPrograms.hybridLoader(11, 6000, layout.usesGrub());
        efi = Files.readAllBytes(esp);
        files.put(LOADER, loader);
        files.put("a/kernel", Trees.noise(700_001, 1));
        files.put("a/readme.txt", Trees.noise(30, 2));
        files.put("pool/main/package.deb", Trees.noise(1_300_000, 3));
        if (!layout.options.contains("appended_partition_2")) {
            files.put(EFI, efi);
        }
        for (Map.Entry<String, byte[]> file : files.entrySet()) {
            Files.createDirectories(tree.resolve(file.getKey()).getParent());
            Files.write(tree.resolve(file.getKey()), file.getValue());
        }
        int weight = place == Place.LAST ? -10 : 10;
        String hiding = place == Place.UNNAMED
                ? " -hide loader.bin -hide efi.img -hide-joliet loader.bin -hide-joliet efi.img "
                : " ";
        if (layout.isBridge()) {
            Path order = Trees.text(
                    folder.resolve("order"),
                    tree.resolve(LOADER) + " " + weight + "\n" + tree.resolve(EFI) + " " + 2 * weight + "\n");
            image = Masters.base(tree, layout.options + hiding + "-sort " + order);
        } else {
            String order = "--sort-weight " + weight + " /" + LOADER
                    + (files.containsKey(EFI) ? " --sort-weight " + 2 * weight + " /" + EFI : "");
            image = Masters.xorriso(tree, "-r -J " + layout.options.replace("ESP", esp.toString()) + hiding + order);
        }
        if (layout == Layout.ISOHYBRID_BRIDGE) {
            Peers.program("isohybrid", "--uefi", image);
        }
        if (place == Place.UNNAMED) {
            files.keySet().removeAll(List.of(LOADER, EFI));
        }
    }
}
