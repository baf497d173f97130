package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.volume.entry.EntryPath;

/**
 * Changes the boot entries of an image. An index counts the entries from 0, and the index after the last adds an entry.
 */
public interface BootEditor {
    /** Boots from a file of the volume. */
    void set(int index, BootEntry.Request request, EntryPath file) throws IOException;

    /** Boots from an image that no file names. */
    void set(int index, BootEntry.Request request, Content image) throws IOException;

    void remove(int index) throws IOException;

    /** The boot part of an edit, or a refusal that says how to get one. */
    static BootEditor of(VolumeEditor editor) throws IOException {
        return editor.boot()
                .orElseThrow(() -> new RefusedException(
                        "boot entries need ISO 9660, which this image lacks; convert it to a bridge image first"));
    }
}
