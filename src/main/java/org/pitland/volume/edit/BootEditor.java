package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.io.Content;
import org.pitland.volume.entry.EntryPath;

/** Changes an image's boot entries. An index is a place in {@link Volume#bootEntries}; the one past the last adds. */
public interface BootEditor {
    /** Boots from a file of the volume. */
    void set(int index, BootEntry.Request request, EntryPath file) throws IOException;

    /** Boots from an image that no file names. */
    void set(int index, BootEntry.Request request, Content image) throws IOException;

    void remove(int index) throws IOException;
}
