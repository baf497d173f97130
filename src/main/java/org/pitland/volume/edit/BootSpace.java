package org.pitland.volume.edit;

import java.io.IOException;
import java.util.OptionalLong;

/** What boot entries need from the volume that they lead into. The {@code boot} package writes the entries themselves. */
public interface BootSpace {
    /** Takes consecutive sectors of 2048 bytes that no file will name, and returns the first. */
    long take(long count) throws IOException;

    /** Adds a boot record that points at a catalog's sector to the volume descriptors, or with none removes it. */
    void setCatalog(OptionalLong sector) throws IOException;
}
