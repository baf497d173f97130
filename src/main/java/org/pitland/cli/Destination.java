package org.pitland.cli;

import java.io.IOException;
import java.nio.file.FileSystemException;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.EntryPath;

/** The last argument of {@code mv} and {@code ln}. */
final class Destination {
    private Destination() {}

    /** The path that was typed. If that is a folder, the path of {@code name} within it. */
    static EntryPath of(Volume volume, String typed, String name) throws IOException {
        EntryPath path = Subcommand.pathInImage(typed);
        try {
            return Lookup.folder(volume, path).path().child(name);
        } catch (FileSystemException noFolder) {
            return Lookup.place(volume, path);
        }
    }
}
