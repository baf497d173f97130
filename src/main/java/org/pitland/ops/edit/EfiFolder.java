package org.pitland.ops.edit;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.pitland.document.FatEdit;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Makes a UEFI boot image from a folder: the folder EFI, the folder BOOT within that, or one that holds EFI. */
public final class EfiFolder {
    /** The loader that firmware starts from removable media (UEFI 3.5.1.1). */
    private static final Pattern LOADER =
            Pattern.compile("(?i)boot(x64|ia32|ia64|arm|aa64|riscv\\d+|loongarch\\d+)\\.efi");

    private final List<ImportNode> root;

    public EfiFolder(ImportNode folder) {
        if (child(folder.children(), "EFI").isPresent()) {
            root = folder.children();
        } else if (holdsLoader(folder)) {
            root = List.of(folder.named("EFI", List.of(folder.named("BOOT"))));
        } else {
            root = child(folder.children(), "BOOT")
                                    .filter(EfiFolder::holdsLoader)
                                    .isPresent()
                            || folder.name().equalsIgnoreCase("EFI")
                    ? List.of(folder.named("EFI"))
                    : folder.children();
        }
    }

    private static Optional<ImportNode> child(List<ImportNode> nodes, String name) {
        return nodes.stream()
                .filter(node -> node.kind() == EntryKind.FOLDER && node.name().equalsIgnoreCase(name))
                .findFirst();
    }

    private static boolean holdsLoader(ImportNode folder) {
        return folder.children().stream().anyMatch(node -> isLoader(node.name()));
    }

    public static boolean isLoader(String name) {
        return LOADER.matcher(name).matches();
    }

    /** Why firmware would not boot the image, if it would not. */
    public Optional<String> warning() {
        return child(root, "EFI")
                        .flatMap(efi -> child(efi.children(), "BOOT"))
                        .filter(EfiFolder::holdsLoader)
                        .isPresent()
                ? Optional.empty()
                : Optional.of(
                        "the UEFI boot image has no loader such as EFI/BOOT/BOOTX64.EFI, so firmware will not start"
                                + " it");
    }

    public Content image(Instant now, Progress progress) throws IOException {
        long bytes = root.stream().mapToLong(EfiFolder::bytesIn).sum();
        try {
            return FatEdit.create(
                    bytes,
                    now,
                    editor ->
                            Importer.addAndFinish(editor, root, EntryPath.ROOT, OnClash.REFUSE, progress, last -> {}));
        } catch (FileSystemException e) {
            RefusedException refusal =
                    new RefusedException(e.getFile() + " cannot go into the UEFI boot image: " + e.getReason());
            refusal.initCause(e);
            throw refusal;
        }
    }

    private static long bytesIn(ImportNode node) {
        return node.content().size()
                + node.children().stream().mapToLong(EfiFolder::bytesIn).sum();
    }
}
