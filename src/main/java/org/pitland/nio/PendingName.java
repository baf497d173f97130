package org.pitland.nio;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.entry.EntryPath;

/** One name of a {@link PendingNode}, with its present location and its location in the saved volume. */
final class PendingName {
    /** A name within a folder, spelled as the image spells it. */
    record Location(PendingName folder, String text) {
        EntryPath path() {
            return folder.path().child(text);
        }

        EntryPath storedPath() {
            return folder.storedPath().child(text);
        }

        /**
         * The name as a path spells it. A recorded name may hold anything, and is escaped so that it stays in its
         * folder.
         */
        String shown() {
            if (text.isEmpty() || ImagePath.isDots(text)) {
                return "%" + text;
            }
            return text.replace("/", "%2F").replace("\0", "%00");
        }
    }

    final PendingNode node;
    final boolean hidden;

    /** The present location, or null for the root. A deleted name keeps its last location. */
    @Nullable
    Location location;

    /** The location in the volume, or null for the root and for a new name. */
    @Nullable
    Location stored;

    boolean deleted;

    /** A folder's names by {@link Location#shown}, or null until the folder is read. */
    @Nullable
    Map<String, PendingName> children;

    PendingName(PendingNode node, @Nullable Location location, boolean hidden) {
        this.node = node;
        this.location = location;
        this.hidden = hidden;
        node.names.add(this);
    }

    /** The folder that holds this name. The root is its own parent. */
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
