package org.pitland.ops.create;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Stream;
import org.pitland.boot.EfiVolume;
import org.pitland.boot.Hybrid;
import org.pitland.boot.Loader;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.ops.edit.EfiFolder;
import org.pitland.text.OptionException;

/**
 * What a new image boots from.
 *
 * @param bios the loader, by its path within the source folder
 * @param uefi likewise a FAT image, or a folder of which one is made
 * @param hybridMbr the host's file with the MBR code for a USB stick
 */
public record BootFiles(Optional<String> bios, Optional<String> uefi, Optional<Path> hybridMbr) {
    public static final BootFiles NONE = new BootFiles(Optional.empty(), Optional.empty(), Optional.empty());

    // Where installers keep their boot files. 7-Zip extracts those that no file names into [BOOT].
    private static final List<String> BIOS_PLACES = List.of(
            "isolinux/isolinux.bin",
            "boot/isolinux/isolinux.bin",
            "boot/syslinux/isolinux.bin",
            "syslinux/isolinux.bin",
            "isolinux.bin",
            "boot/x86_64/loader/isolinux.bin",
            "boot/x86_64/loader/eltorito.img",
            "boot/grub/i386-pc/eltorito.img",
            "images/eltorito.img",
            "boot/etfsboot.com",
            "[BOOT]/1-Boot-NoEmul.img");
    private static final List<String> UEFI_PLACES = List.of(
            "efi/microsoft/boot/efisys.bin",
            "boot/grub/efi.img",
            "images/efiboot.img",
            "isolinux/efiboot.img",
            "EFI/archiso/efiboot.img",
            "boot/x86_64/efi",
            "boot/efi.img",
            "efi.img",
            "[BOOT]/2-Boot-NoEmul.img");

    // Where Linux distributions install the MBR code of each loader.
    private static final Map<Loader, List<String>> MBR_PLACES = Map.of(
            Loader.ISOLINUX,
                    List.of(
                            "/usr/lib/ISOLINUX/isohdpfx.bin",
                            "/usr/share/syslinux/isohdpfx.bin",
                            "/usr/lib/syslinux/bios/isohdpfx.bin"),
            Loader.GRUB, List.of("/usr/lib/grub/i386-pc/boot_hybrid.img", "/usr/share/grub2/i386-pc/boot_hybrid.img"));

    /** The files that would make a folder boot, if it is an unpacked installer. */
    public static BootFiles foundIn(Path folder) throws IOException {
        List<Path> top = entriesOf(folder);
        Optional<Path> bios = firstFile(top, BIOS_PLACES);
        Optional<Path> uefi = firstFile(top, UEFI_PLACES);
        Optional<Path> loaders = find(top, "EFI/BOOT");
        if (uefi.isEmpty()
                && loaders.isPresent()
                && entriesOf(loaders.get()).stream()
                        .anyMatch(file -> EfiFolder.isLoader(file.getFileName().toString()))) {
            uefi = loaders.map(Path::getParent);
        }
        Function<Path, String> within = file -> folder.relativize(file)
                .toString()
                .replace(folder.getFileSystem().getSeparator(), "/");
        return new BootFiles(
                bios.map(within), uefi.map(within), bios.isEmpty() ? Optional.empty() : mbrFor(bios.get()));
    }

    private static Optional<Path> mbrFor(Path loader) throws IOException {
        List<Path> installed = MBR_PLACES.getOrDefault(Loader.at(HostFile.of(loader), 0), List.of()).stream()
                .map(Path::of)
                .toList();
        return Stream.concat(
                        installed.stream()
                                .map(file ->
                                        loader.resolveSibling(file.getFileName().toString())),
                        installed.stream())
                .filter(Files::isRegularFile)
                .findFirst();
    }

    private static Optional<Path> firstFile(List<Path> top, List<String> places) throws IOException {
        Optional<Path> file = Optional.empty();
        for (int i = 0; i < places.size() && file.isEmpty(); i++) {
            file = find(top, places.get(i)).filter(Files::isRegularFile).filter(Files::isReadable);
        }
        return file;
    }

    /** Installers spell their names in either case. */
    private static Optional<Path> find(List<Path> entries, String path) throws IOException {
        String[] names = path.split("/", 2);
        for (Path entry : entries) {
            if (entry.getFileName().toString().equalsIgnoreCase(names[0])) {
                Optional<Path> found = names.length == 1 ? Optional.of(entry) : find(entriesOf(entry), names[1]);
                if (found.isPresent()) {
                    return found;
                }
            }
        }
        return Optional.empty();
    }

    private static List<Path> entriesOf(Path folder) throws IOException {
        if (!Files.isDirectory(folder) || !Files.isReadable(folder)) {
            return List.of();
        }
        try (Stream<Path> entries = Files.list(folder)) {
            return entries.toList();
        }
    }

    public boolean isEmpty() {
        return bios.isEmpty() && uefi.isEmpty() && hybridMbr.isEmpty();
    }

    /** Fails as making the image would, if a file is missing or unfit. A folder for UEFI is not read. */
    public void checkIn(Path folder) throws IOException {
        OptionException.check(
                hybridMbr.isEmpty() || bios.isPresent(), "--hybrid-mbr", "needs --bios, whose loader the MBR starts");
        if (bios.isPresent()) {
            Content loader = HostFile.of(resolve(folder, bios.get()));
            if (hybridMbr.isPresent()) {
                readCode(folder).checkStarts(loader, 0);
            }
        }
        if (uefi.isPresent() && !Files.isDirectory(resolve(folder, uefi.get()))) {
            EfiVolume.checkBootable(HostFile.of(resolve(folder, uefi.get())), uefi.get());
        }
    }

    /** A file that the working directory lacks is sought in the folder, where the other boot files are. */
    Hybrid.Code readCode(Path folder) throws IOException {
        Path typed = hybridMbr.orElseThrow();
        Path file = Files.exists(typed) || !Files.exists(folder.resolve(typed)) ? typed : folder.resolve(typed);
        return Hybrid.Code.read(HostFile.of(file), file.toString());
    }

    /** A path counts from the folder. One that counts from the working directory, as a shell completes it, will do too. */
    static Path resolve(Path folder, String typed) throws IOException {
        for (Path path : List.of(folder.resolve(typed.replace('\\', '/').replaceFirst("^/+", "")), Path.of(typed))) {
            if (Files.exists(path) && path.toRealPath().startsWith(folder.toRealPath())) {
                return path.toRealPath();
            }
        }
        throw new NoSuchFileException(typed, null, "no such file within " + folder);
    }

    /** The options that ask for these files, as they would be typed. */
    public String asOptions() {
        StringJoiner options = new StringJoiner(" ");
        bios.ifPresent(path -> options.add("--bios " + quoted(path)));
        uefi.ifPresent(path -> options.add("--uefi " + quoted(path)));
        hybridMbr.ifPresent(path -> options.add("--hybrid-mbr " + quoted(path.toString())));
        return options.toString();
    }

    private static String quoted(String word) {
        return word.matches("[\\w./-]+") ? word : "'" + word.replace("'", "'\\''") + "'";
    }
}
