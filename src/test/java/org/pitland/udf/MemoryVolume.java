package org.pitland.udf;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.pitland.io.Content;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.OverlayDevice;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.udf.allocation.EditContext;
import org.pitland.udf.check.UdfCheck;
import org.pitland.udf.disc.Session;
import org.pitland.udf.disc.SessionSearch;
import org.pitland.udf.edit.UdfEditor;
import org.pitland.udf.free.FreeSpaceMap;
import org.pitland.udf.inspect.VolumeStructures;
import org.pitland.udf.partition.LogicalVolume;
import org.pitland.udf.tree.FileSetSequence;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.ForeignExtents;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** A copy of an image in memory, on which tests drive the parts of the UDF engine directly. Edits stay unsaved. */
public record MemoryVolume(Overlay overlay) {
    public static final Instant NOW = Instant.parse("2024-05-06T07:08:09Z");
    public static final Attributes ATTRIBUTES = Attributes.of(0644, NOW);

    public static MemoryVolume of(Path image) throws IOException {
        byte[] bytes = Files.readAllBytes(image);
        MemoryDevice device = new MemoryDevice(bytes.length);
        device.write(0, bytes);
        return new MemoryVolume(new Overlay(device));
    }

    public static MemoryVolume formatted(Path folder, String options) throws IOException {
        return of(Pitland.format(folder, options));
    }

    private static FreeSpaceMap open(OverlayDevice device) throws IOException {
        Session session = SessionSearch.find(device, VolumeChoice.NEWEST).orElseThrow();
        return VolumeStructures.of(session).freeSpace((image, start) -> ForeignExtents.NONE);
    }

    /** The volume with all edits so far, read afresh. */
    public LogicalVolume read() throws IOException {
        return open(overlay).volume();
    }

    public FileTree tree() throws IOException {
        LogicalVolume volume = read();
        return new FileTree(volume, FileSetSequence.read(volume).root());
    }

    public EditContext startEdit() throws IOException {
        return new EditContext(open(overlay), open(overlay.saved()), NOW);
    }

    public UdfEditor editor() throws IOException {
        return new UdfEditor(startEdit(), FileSetSequence.read(read()).root());
    }

    /** Adds a file of noise, in an edit of its own. */
    public void add(String name, int size) throws IOException {
        UdfEditor editor = editor();
        editor.createFile(EntryPath.parse(name), Content.of(Trees.noise(size, size)), ATTRIBUTES);
        editor.finish();
    }

    public CheckResult check() throws IOException {
        return UdfCheck.of(overlay, VolumeChoice.NEWEST, (image, start) -> ForeignExtents.NONE, Progress.NONE)
                .orElseThrow();
    }

    public List<String> findingCodes() throws IOException {
        return check().findings().stream().map(Finding::code).toList();
    }
}
