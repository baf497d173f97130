package org.pitland.volumeset;

import java.io.IOException;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import org.pitland.space.Extent;
import org.pitland.udf.descriptor.OstaText;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** One member during an edit of its set. */
final class MemberEdit {
    /** The most that a name takes in a directory, besides its characters: an identifier's fixed part and padding. */
    private static final int NAME_OVERHEAD = 44;

    /** For the space table, and for a directory's list of extents. */
    private static final int SPARE_BLOCKS = 8;

    private final MemberVolume part;
    private final VolumeEditor editor;
    private final boolean writeOnce;

    /** Directories are written when the edit ends, so the bytes that their new names will take are set aside. */
    private final Map<EntryPath, Long> addedNames = new HashMap<>();

    private long setAside;

    MemberEdit(MemberVolume part, Instant now) throws IOException {
        this.part = part;
        writeOnce = part.volume().writeStatus().isWriteOnce();
        editor = part.volume().edit(now);
        editor.size().setGrowth(false);
    }

    VolumeEditor editor() {
        return editor;
    }

    long freeBytes() throws IOException {
        return editor.limits().freeBytes()
                - setAside
                - (long) SPARE_BLOCKS * part.volume().blockSize();
    }

    /** The most that a name takes, and whatever else a directory needs to gain it. */
    long costOfName(EntryPath path) throws IOException {
        int blockSize = part.volume().blockSize();
        Long before = addedNames.get(path.parent());
        long after = (before == null ? 0 : before) + bytesOf(path.name());
        // On WORM a saved directory is written again as a whole.
        long rewritten = before == null && writeOnce
                ? part.volume().find(path.parent()).map(Entry::size).orElse(0L) + 3L * blockSize
                : 0;
        return Extent.roundUp(after, blockSize) - Extent.roundUp(before == null ? 0 : before, blockSize) + rewritten;
    }

    private static long bytesOf(String name) {
        return (long) NAME_OVERHEAD + OstaText.encodedLength(name);
    }

    void noteName(EntryPath path) throws IOException {
        setAside += costOfName(path);
        addedNames.merge(path.parent(), bytesOf(path.name()), Long::sum);
    }
}
