package org.pitland.nio;

import java.nio.file.FileSystemException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/** A file, folder or link as the pending changes have left it. The hard links of a file share one node. */
final class PendingNode {
    final EntryKind kind;

    /** The entry in the saved volume, or null for a new node. */
    final @Nullable Entry saved;

    /** Its present names, as far as their folders have been read. */
    final List<PendingName> names = new ArrayList<>(1);

    /** How many names it has in folders that have not been read. */
    int unreadNames;

    Attributes attributes;
    boolean attributesChanged;

    /** The content of a new or rewritten file, or a new link's target in UTF-8. */
    @Nullable
    PendingContent written;

    /** The number of open channels. A deleted file keeps its content until the last channel is closed. */
    int openChannels;

    PendingNode(Entry saved) {
        this.saved = saved;
        kind = saved.kind();
        attributes = saved.attributes();
        unreadNames = saved.isFolder() ? 1 : saved.links();
    }

    PendingNode(EntryKind kind, Attributes attributes) {
        this.kind = kind;
        this.attributes = attributes;
        saved = null;
    }

    boolean isFolder() {
        return kind == EntryKind.FOLDER;
    }

    boolean isDeleted() {
        return names.isEmpty() && unreadNames <= 0;
    }

    void checkUndamaged(ImagePath path) throws FileSystemException {
        if (kind == EntryKind.DAMAGED) {
            throw PathFailures.of(path, "its entry is damaged; repair the volume first");
        }
    }

    long size() {
        return written != null ? written.size() : saved != null ? saved.size() : 0;
    }

    void setAttributes(Attributes changed) {
        attributes = changed;
        attributesChanged = true;
    }

    void touch(Instant now) {
        setAttributes(attributes.withTimes(now, attributes.accessed()));
    }
}
