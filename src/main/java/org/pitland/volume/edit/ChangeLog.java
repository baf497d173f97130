package org.pitland.volume.edit;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.volume.entry.EntryPath;

/**
 * What edits were asked to do, in order. It holds the requests and never the writers' results, so the audit can compare
 * the two. It also tells what has become of a path through later moves and deletions.
 */
public final class ChangeLog {
    /** One request. */
    public sealed interface Change {}

    /** A new file. The files of one folder share that folder's path, since there may be millions. */
    public record Created(EntryPath folder, String name, Content content) implements Change {}

    public record Moved(EntryPath from, EntryPath to) implements Change {}

    public record Deleted(EntryPath path) implements Change {}

    /** An entry has got other attributes, or a folder has got a new folder or link. */
    public record Touched(EntryPath path) implements Change {}

    /** The boot entry at an index now leads to a file of the volume, or to content that no file names. */
    public record BootSet(
            int index, @Nullable EntryPath file, @Nullable Content content) implements Change {}

    public record BootRemoved(int index) implements Change {}

    public record BootMadeDefault(int index) implements Change {}

    /** The boot image at a byte has lost its name. A file that is later given that name takes over its boot entry. */
    public record BootFileGone(long start, EntryPath path) implements Change {}

    /** Existing files may have been given other places, as when the image shrinks. */
    public record DataMoved() implements Change {}

    /** The image has been given partition tables, or other code in its MBR. */
    public record TablesMade() implements Change {}

    /** Something that the user should know before the edit is saved. */
    public record Warning(String text) implements Change {}

    /** The last path that an entry had, and whether it was deleted there. */
    public record Fate(EntryPath path, boolean deleted) {}

    private final List<Change> changes = new ArrayList<>();

    /** The indices of the moves and deletions, by the path that they take away. */
    private final Map<EntryPath, NavigableSet<Integer>> departures = new HashMap<>();

    /** The indices of the moves, by the path that they lead to. */
    private final Map<EntryPath, NavigableSet<Integer>> arrivals = new HashMap<>();

    public void add(Change change) {
        if (change instanceof Moved moved) {
            note(departures, moved.from);
            note(arrivals, moved.to);
        } else if (change instanceof Deleted deleted) {
            note(departures, deleted.path);
        }
        changes.add(change);
    }

    private void note(Map<EntryPath, NavigableSet<Integer>> indices, EntryPath path) {
        indices.computeIfAbsent(path, any -> new TreeSet<>()).add(changes.size());
    }

    public List<Change> changes() {
        return Collections.unmodifiableList(changes);
    }

    public <T extends Change> Stream<T> ofKind(Class<T> kind) {
        return changes.stream().filter(kind::isInstance).map(kind::cast);
    }

    /** What has become of the entry that was at a path when the change at an index was made; -1 means before all changes. */
    public Fate fateOf(EntryPath path, int index) {
        EntryPath at = path;
        for (int next = index; (next = nearest(departures, at, next, true)) >= 0; ) {
            if (!(changes.get(next) instanceof Moved moved)) {
                return new Fate(at, true);
            }
            at = rebased(at, moved.from, moved.to);
        }
        return new Fate(at, false);
    }

    /** The path before all changes of the entry that was at a path when the change at an index was made. */
    public EntryPath originOf(EntryPath path, int index) {
        EntryPath at = path;
        for (int earlier = index; (earlier = nearest(arrivals, at, earlier, false)) >= 0; ) {
            Moved moved = (Moved) changes.get(earlier);
            at = rebased(at, moved.to, moved.from);
        }
        return at;
    }

    /** The index nearest to {@code from} of a change to a path or to a folder above it; -1 if there is none. */
    private static int nearest(Map<EntryPath, NavigableSet<Integer>> indices, EntryPath path, int from, boolean later) {
        int best = -1;
        for (EntryPath above = path; !indices.isEmpty() && !above.isRoot(); above = above.parent()) {
            NavigableSet<Integer> own = indices.get(above);
            Integer found = own == null ? null : later ? own.higher(from) : own.lower(from);
            if (found != null && (best < 0 || (found < best) == later)) {
                best = found;
            }
        }
        return best;
    }

    private static EntryPath rebased(EntryPath path, EntryPath from, EntryPath to) {
        return EntryPath.of(
                Stream.concat(to.names().stream(), path.names().stream().skip(from.depth()))
                        .toList());
    }
}
