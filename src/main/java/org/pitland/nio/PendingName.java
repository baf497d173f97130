package org.pitland.nio;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.entry.EntryPath;

/** One name of a {@link PendingNode}: where it stands now, and where the image has it. The root has neither place. */
final class PendingName {
    /** A name within a folder, spelled as the image spells it. */
    record Location(PendingName folder, String text) {
        EntryPath path() {
            return folder.path().child(text);
        }

        EntryPath storedPath() {
            return folder.storedPath().child(text);
        }

        /** As a path spells it. An image's names may hold anything, and must not lead out of their folder. */
        String shown() {
            if (text.isEmpty() || ImagePath.isDots(text)) {
                return "%" + text;
            }
            return text.replace("/", "%2F").replace("\0", "%00");
        }
    }

    final PendingNode node;
    final boolean hidden;

    /** Null for the root. A deleted name keeps its last place. */
    @Nullable
    Location location;

    /** Null for the root and for a new name. */
    @Nullable
    Location stored;

    boolean deleted;

    /** A folder's names by {@link Place#shown}; null until it is read. */
    @Nullable
    Map<String, PendingName> children;

    PendingName(PendingNode node, @Nullable Location location, boolean hidden) {
        this.node = node;
        this.location = location;
        this.hidden = hidden;
        node.names.add(this);
    }

    /** The root is its own. */
    PendingName parent() {
        return location == null ? this : location.folder;
    }

    boolean isWithin(PendingName folder) {
        return equals(folder) || (location != null && location.folder.isWithin(folder));
    }

    EntryPath path() {
        return location == null ? EntryPath.ROOT : location.path();
    }

    EntryPath storedPath() {
        return stored == null ? EntryPath.ROOT : stored.storedPath();
    }
}
