package org.pitland.ops.edit;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.ops.transfer.HostWriter;
import org.pitland.volume.Lookup;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.BootEditor;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;

/** Sets, removes and extracts boot entries. Each change is one step in the undo history. */
public final class BootEdits {
    private BootEdits() {}

    /**
     * Boots from a file of the volume. This replaces the platform's first entry, or adds an entry if the platform has
     * none.
     */
    public static void set(Document document, BootEntry.Request request, EntryPath file) throws IOException {
        EntryPath place = Lookup.target(document.volume(), file).path();
        setEntry(document, request, (editor, index) -> editor.set(index, request, place));
    }

    /** Boots from a file of the host, which is stored in the image without a name. */
    public static void set(Document document, BootEntry.Request request, Path file) throws IOException {
        Content content = new HostFile(file, FileStamp.of(file));
        setEntry(document, request, (editor, index) -> editor.set(index, request, content));
    }

    /** Boots from a typed path: a file of the volume if it has one at that path, and else a file of the host. */
    public static void set(Document document, BootEntry.Request request, String file) throws IOException {
        if (document.volume().find(EntryPath.parse(file)).isEmpty() && Files.exists(Path.of(file))) {
            set(document, request, Path.of(file));
        } else {
            set(document, request, EntryPath.parse(file));
        }
    }

    @FunctionalInterface
    private interface Setting {
        void apply(BootEditor editor, int index) throws IOException;
    }

    /** A BIOS boots only the catalog's first entry, whereas UEFI looks at all. */
    private static void setEntry(Document document, BootEntry.Request request, Setting setting) throws IOException {
        int index = (int) document.volume().bootEntries().stream()
                .takeWhile(entry -> entry.platform() != request.platform())
                .count();
        document.edit("Set the " + request.platform() + " boot entry", editor -> {
            setting.apply(editor.boot(), index);
            if (index > 0 && request.platform() == BootEntry.Platform.BIOS) {
                editor.boot().makeDefault(index);
            }
        });
    }

    public static void remove(Document document, int index) throws IOException {
        document.edit(
                "Remove boot entry " + (index + 1), editor -> editor.boot().remove(index));
    }

    /** Writes each boot image as a new file such as {@code 1-bios.img}, and returns the files. */
    public static List<Path> extract(Document document, Path folder) throws IOException {
        List<BootEntry> entries = document.volume().bootEntries();
        if (entries.isEmpty()) {
            throw new RefusedException("the image has no boot entry");
        }
        HostWriter writer = new HostWriter(Files.createDirectories(folder));
        List<Path> files = new ArrayList<>();
        for (BootEntry entry : entries) {
            Path file = folder.resolve((files.size() + 1) + "-" + Finding.codeOf(entry.platform()) + ".img");
            writer.writeFile(file, new Slice(document.bytes(), entry.image()), Progress.NONE);
            files.add(file);
        }
        return files;
    }
}
