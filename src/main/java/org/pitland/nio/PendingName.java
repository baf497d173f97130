package org.pitland.nio;

import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pitland.volume.entry.EntryPath;

/** One name of a {@link PendingNode}: where it stands now, and where the image has it. The root has neither place. */
final class PendingName {
    /** A name within a folder, spelled as the image spells it. */
    record Place(PendingName folder, String text) {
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
    Place place;

    /** Null for the root and for a new name. */
    @Nullable
    Place stored;

    boolean deleted;

    /** A folder's names by {@link Place#shown}; null until it is read. */
    @Nullable
    Map<String, PendingName> children;

    PendingName(PendingNode node, @Nullable Place place, boolean hidden) {
        this.node = node;
        this.place = place;
        this.hidden = hidden;
        node.names.add(this);
    }

    /** The root is its own. */
    PendingName parent() {
        return place == null ? this : place.folder;
    }

    boolean isWithin(PendingName folder) {
        return equals(folder) || (place != null && place.folder.isWithin(folder));
    }

    EntryPath path() {
        return place == null ? EntryPath.ROOT : place.path();
    }

    EntryPath storedPath() {
        return stored == null ? EntryPath.ROOT : stored.storedPath();
    }
}
