package org.pitland.iso9660.read;

import java.io.IOException;
import java.util.Optional;
import org.pitland.io.BlockDevice;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Gives the bytes of an image's files as their users mean them: unpacked, and with all that Form 2 sectors hold. */
public final class FileData {
    private final Content image;
    private final Optional<Content> mode2Sectors;

    public FileData(BlockDevice device) {
        image = device.intact();
        mode2Sectors = device.mode2Sectors();
    }

    public Content contentOf(IsoEntry file) throws IOException {
        if (DirectoryRecord.INTERLEAVE_GAP.get(file.first()) != 0) {
            throw new UnreadableException("it is recorded in interleaved mode, which Pitland does not read");
        }
        Content stored = new ExtentContent(image, file.ranges());
        return file.field(SystemUse.ZF).isPresent()
                ? new Zisofs(file, stored)
                : inForm2(file).orElse(stored);
    }

    private Optional<Content> inForm2(IsoEntry file) throws IOException {
        return mode2Sectors.isEmpty() || file.kind() != EntryKind.FILE
                ? Optional.empty()
                : Form2File.of(file, mode2Sectors.get());
    }

    /** An entry with the size of its content. */
    Entry entryOf(IsoEntry file, EntryPath path) throws IOException {
        Entry listed = file.toEntry(path);
        Optional<Content> longer = inForm2(file);
        return longer.isEmpty()
                ? listed
                : new Entry(path, listed.kind(), longer.get().size(), listed.attributes(), listed.id(), listed.links());
    }
}
