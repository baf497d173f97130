package org.pitland.boot;

import static java.util.Objects.requireNonNull;

import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.iso9660.read.BootCatalog.Slot;
import org.pitland.volume.edit.BootEntry;
import org.pitland.volume.entry.EntryPath;

/** A boot entry during the edit. */
final class EntryReference {
    /** The entry as it was, and its bytes in the catalog; null for an entry that is added. */
    @Nullable
    BootEntry old;

    @Nullable
    Slot slot;
    /** What the entry is to become; null if it keeps its settings. */
    BootEntry.@Nullable Request request;
    /** The file that the entry follows, as it was called at the change with the index {@link #since}. */
    @Nullable
    EntryPath file;

    int since = -1;
    /** Content that is to replace an appended partition, where the entry then leads. */
    @Nullable
    Content appended;

    /** The appended partition that an added entry takes over. */
    @Nullable
    ByteRange adopted;

    /** Where the image lay before, and after the edit where it lies now. */
    ByteRange image = new ByteRange(0, 0);

    /** Whether the entry is for UEFI, and its image was a FAT volume when the edit began. */
    boolean wasFat;

    BootEntry.Platform platform() {
        return request != null ? request.platform() : requireNonNull(old).platform();
    }

    boolean isUefi() {
        return platform() == BootEntry.Platform.UEFI;
    }
}
