package org.pitland.ops.edit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.boot.EfiVolume;
import org.pitland.boot.Hybrid;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.host.HostFile;
import org.pitland.host.HostSystem;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.volume.Lookup;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Sets, removes and extracts boot entries. Each change is one step in the undo history. */
public final class BootEdits {
    private BootEdits() {}

    /**
     * Boots from a file of the volume. This replaces the platform's first entry, or adds an entry if the platform has
     * none.
     */
    public static void set(Document document, BootEntry.Request request, EntryPath file) throws IOException {
        Entry entry = Lookup.target(document.volume(), file);
        if (request.platform() == BootEntry.Platform.UEFI && entry.isFolder() && !file.isRoot()) {
            // The files are read when the image is saved, so they are copied from the volume as it is now.
            set(
                    document,
                    request,
                    new EfiFolder(VolumeScan.copyOf(document, List.of(entry.path()), Progress.NONE)
                            .sources()
                            .get(0)));
            return;
        }
        if (request.platform() == BootEntry.Platform.UEFI) {
            EfiVolume.checkBootable(document.volume().content(entry), file.toString());
        }
        setEntry(document, request, Optional.empty(), (editor, index) -> editor.set(index, request, entry.path()));
    }

    /** Boots from a file of the host, which is stored in the image without a name. */
    public static void set(Document document, BootEntry.Request request, Path file) throws IOException {
        if (request.platform() == BootEntry.Platform.UEFI && Files.isDirectory(file)) {
            set(
                    document,
                    request,
                    new EfiFolder(HostScan.ofFolder(file, document.path(), document.clock(), Progress.NONE)
                            .sources()
                            .get(0)));
            return;
        }
        Content content = HostFile.of(file);
        if (request.platform() == BootEntry.Platform.UEFI) {
            EfiVolume.checkBootable(content, file.toString());
        }
        setEntry(document, request, Optional.empty(), (editor, index) -> editor.set(index, request, content));
    }

    /** Boots from a typed path: a file of the volume if it has one at that path, and else a file of the host. */
    public static void set(Document document, BootEntry.Request request, String file) throws IOException {
        EntryPath inImage = EntryPath.parse(HostSystem.CURRENT.withSlashes(file));
        if (document.volume().find(inImage).isEmpty() && Files.exists(Path.of(file))) {
            set(document, request, Path.of(file));
        } else {
            set(document, request, inImage);
        }
    }

    private static void set(Document document, BootEntry.Request request, EfiFolder folder) throws IOException {
        Content image = folder.image(document.now(), Progress.NONE);
        setEntry(document, request, folder.warning(), (editor, index) -> editor.set(index, request, image));
    }

    /** Has the image boot from a USB stick too, with the MBR code that a file of the host starts with. */
    public static void makeHybrid(Document document, Path mbr) throws IOException {
        checkOuter(document);
        Hybrid.Code code = Hybrid.Code.read(HostFile.of(mbr), mbr.toString());
        document.change(
                "Make the image boot from a USB stick",
                EditKind.ORDINARY,
                transaction -> transaction.hybrid().make(code, null, document.now()));
    }

    private static void checkOuter(Document document) throws RefusedException {
        if (document.isInBootImage()) {
            throw new RefusedException("boot entries belong to the image around the EFI boot image; turn to its tree");
        }
    }

    @FunctionalInterface
    private interface Setting {
        void apply(BootEditor editor, int index) throws IOException;
    }

    /** A BIOS boots only the catalog's first entry, whereas UEFI looks at all. */
    private static void setEntry(
            Document document, BootEntry.Request request, Optional<String> warning, Setting setting)
            throws IOException {
        checkOuter(document);
        List<BootEntry> entries = document.outerVolume().bootEntries();
        int index = (int) entries.stream()
                .takeWhile(entry -> entry.platform() != request.platform())
                .count();
        boolean first = request.platform() == BootEntry.Platform.BIOS;
        Optional<EntryPath> before = index < entries.size() ? entries.get(index).path() : Optional.empty();
        document.change("Set the " + request.platform() + " boot entry", EditKind.ORDINARY, transaction -> {
            transaction.edit(editor -> {
                setting.apply(editor.boot(), index);
                if (index > 0 && first) {
                    editor.boot().makeDefault(index);
                }
            });
            warning.ifPresent(transaction::warn);
            if (before.isPresent()
                    && transaction
                            .volume()
                            .bootEntries()
                            .get(first ? 0 : index)
                            .path()
                            .isEmpty()) {
                transaction.warn(before.get()
                        + " is no longer the boot image, and keeps its old content; to change both, replace"
                        + " that file instead");
            }
        });
    }

    public static void remove(Document document, int index) throws IOException {
        checkOuter(document);
        document.edit(
                "Remove boot entry " + (index + 1), editor -> editor.boot().remove(index));
    }

    /** The files that {@link #extract} writes, such as {@code 1-bios.img}. */
    public static List<Path> filesIn(Document document, Path folder) throws IOException {
        List<Path> files = new ArrayList<>();
        for (BootEntry entry : document.outerVolume().bootEntries()) {
            files.add(folder.resolve((files.size() + 1) + "-" + Finding.codeOf(entry.platform()) + ".img"));
        }
        if (files.isEmpty()) {
            throw new RefusedException("the image has no boot entry");
        }
        return files;
    }

    /** Writes each boot image as a new file, and returns the files. */
    public static List<Path> extract(Document document, Path folder) throws IOException {
        List<Path> files = filesIn(document, folder);
        List<BootEntry> entries = document.outerVolume().bootEntries();
        HostWriter writer = new HostWriter(Files.createDirectories(folder));
        for (int i = 0; i < files.size(); i++) {
            writer.writeFile(
                    files.get(i),
                    new Slice(document.intactBytes(), entries.get(i).image()),
                    Progress.NONE);
        }
        return files;
    }
}
