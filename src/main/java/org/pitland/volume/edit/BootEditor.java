package org.pitland.volume.edit;

import java.io.IOException;
import org.pitland.io.Content;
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

    /** Puts an entry first in the catalog. */
    void makeDefault(int index) throws IOException;
}
