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

/** One member during an edit of its set. It keeps track of how much room the member has left. */
final class MemberEdit {
    /** The most that a name takes in a directory, besides its characters: an identifier's fixed member and padding. */
    private static final int NAME_OVERHEAD = 44;

    /** The blocks that are kept free for the space table to grow, and for a directory's list of extents. */
    private static final int SPARE_BLOCKS = 8;

    private final MemberVolume member;
    private final VolumeEditor editor;
    private final boolean writeOnce;

    /** Directories are written when the edit ends, so the bytes that their new names will take are set aside. */
    private final Map<EntryPath, Long> addedNames = new HashMap<>();

    private long setAside;

    MemberEdit(MemberVolume member, Instant now) throws IOException {
        this.member = member;
        writeOnce = member.volume().writeStatus().isWriteOnce();
        editor = member.volume().edit(now);
        editor.size().setGrowth(false);
    }

    VolumeEditor editor() {
        return editor;
    }

    long freeBytes() throws IOException {
        return editor.limits().freeBytes()
                - setAside
                - (long) SPARE_BLOCKS * member.volume().blockSize();
    }

    /** The most bytes that a directory can grow by when it gains this name. */
    long costOfName(EntryPath path) throws IOException {
        int blockSize = member.volume().blockSize();
        Long before = addedNames.get(path.parent());
        long after = (before == null ? 0 : before) + bytesOf(path.name());
        // On WORM a saved directory is written again as a whole.
        long rewritten = before == null && writeOnce
                ? member.volume().find(path.parent()).map(Entry::size).orElse(0L) + 3L * blockSize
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
