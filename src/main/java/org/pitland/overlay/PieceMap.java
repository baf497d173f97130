package org.pitland.overlay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The pieces of an overlay, sorted by their starts, with a log of changes for undo.
 *
 * <p>Pieces never overlap: {@link #put} first cuts away what the new piece covers. It then joins the new piece to the
 * piece before it where it can, so that a run of small writes stays one piece.
 *
 * <p>Every change is one step that sets or removes the piece at one start, and the log records the piece before and the
 * piece after. Reverting applies the former in reverse order, and replaying applies the latter in order.
 */
final class PieceMap {
    /** Pieces are kept in short lists, since a tree node for each would double their memory. */
    private static final int PAGE = 256;

    /**
     * For each step, the piece that stood at a start before it and the piece that stood there after it. Null means
     * none.
     */
    static final class Log {
        private final List<@Nullable Piece> before = new ArrayList<>();
        private final List<@Nullable Piece> after = new ArrayList<>();

        int length() {
            return before.size();
        }
    }

    /** Each page is keyed by an offset at or before its first piece, and after the start of every earlier one. */
    private final NavigableMap<Long, List<Piece>> pages = new TreeMap<>(Map.of(Long.MIN_VALUE, new ArrayList<>()));

    private Log log = new Log();

    /**
     * A step that changes the piece which the previous step set is merged into that step, to keep the log short. Steps
     * before this index are left as they are, because a mark may revert to them.
     */
    private int marked;

    void put(Piece piece) {
        Piece previous = lastBefore(piece.end());
        if (previous != null && previous.end() > piece.start()) {
            remove(piece.start(), piece.end());
            previous = lastBefore(piece.start());
        }
        Piece joined = previous == null ? null : previous.joinedTo(piece);
        change(joined == null ? piece.start() : joined.start(), joined == null ? piece : joined);
    }

    void remove(long start, long end) {
        for (Piece piece : overlapping(start, end)) {
            change(piece.start(), piece.start() < start ? piece.part(piece.start(), start) : null);
            if (piece.end() > end) {
                change(end, piece.part(end, piece.end()));
            }
        }
    }

    /** The index in a page of the first piece that starts at or after an offset. */
    private static int indexIn(List<Piece> page, long offset) {
        int low = 0;
        for (int high = page.size(); low < high; ) {
            int middle = (low + high) >>> 1;
            if (page.get(middle).start() < offset) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private @Nullable Piece lastBefore(long offset) {
        for (Map.Entry<Long, List<Piece>> page = pages.lowerEntry(offset);
                page != null;
                page = pages.lowerEntry(page.getKey())) {
            int index = indexIn(page.getValue(), offset);
            if (index > 0) {
                return page.getValue().get(index - 1);
            }
        }
        return null;
    }

    List<Piece> overlapping(long start, long end) {
        Piece last = start < end ? lastBefore(end) : null;
        if (last == null || last.end() <= start) {
            return List.of();
        }
        if (last.start() <= start) {
            return List.of(last);
        }
        Piece first = lastBefore(start);
        long from = first != null && first.end() > start ? first.start() : start;
        List<Piece> found = new ArrayList<>();
        for (List<Piece> page : pages.subMap(pages.floorKey(from), end).values()) {
            found.addAll(page.subList(indexIn(page, from), indexIn(page, end)));
        }
        return found;
    }

    /**
     * The key of a page is at most the start of its first piece, and greater than the start of every piece in earlier
     * pages.
     */
    Collection<List<Piece>> pages() {
        return pages.values();
    }

    /** Returns the log of the changes since the last call, and starts a new log. */
    Log takeLog() {
        Log taken = log;
        log = new Log();
        marked = 0;
        return taken;
    }

    void revert(Log changes) {
        revert(changes, 0);
    }

    private void revert(Log changes, int downTo) {
        for (int i = changes.length() - 1; i >= downTo; i--) {
            set(startOf(changes, i), changes.before.get(i));
        }
    }

    void replay(Log changes) {
        for (int i = 0; i < changes.length(); i++) {
            set(startOf(changes, i), changes.after.get(i));
        }
    }

    private static long startOf(Log changes, int step) {
        Piece after = changes.after.get(step);
        return (after != null ? after : requireNonNull(changes.before.get(step))).start();
    }

    private void change(long start, @Nullable Piece after) {
        Piece before = set(start, after);
        int last = log.length() - 1;
        if (last >= marked && before != null && after != null && before.equals(log.after.get(last))) {
            log.after.set(last, after);
        } else {
            log.before.add(before);
            log.after.add(after);
        }
    }

    private @Nullable Piece set(long start, @Nullable Piece piece) {
        Map.Entry<Long, List<Piece>> entry = requireNonNull(pages.floorEntry(start));
        List<Piece> page = entry.getValue();
        int index = indexIn(page, start);
        if (index < page.size() && page.get(index).start() == start) {
            if (piece == null && page.size() == 1 && entry.getKey() != Long.MIN_VALUE) {
                pages.remove(entry.getKey());
            }
            return piece == null ? page.remove(index) : page.set(index, piece);
        }
        page.add(index, requireNonNull(piece));
        if (page.size() > PAGE) {
            // Both halves are copied, so that neither keeps the room of the whole.
            pages.put(entry.getKey(), new ArrayList<>(page.subList(0, PAGE / 2)));
            pages.put(page.get(PAGE / 2).start(), new ArrayList<>(page.subList(PAGE / 2, page.size())));
        }
        return null;
    }

    void copyFrom(PieceMap other) {
        other.pages.forEach((key, page) -> pages.put(key, new ArrayList<>(page)));
    }

    /** Returns the present length of the log, for {@link #revertTo}. */
    int mark() {
        marked = log.length();
        return marked;
    }

    void revertTo(int logLength) {
        revert(log, logLength);
        log.before.subList(logLength, log.after.size()).clear();
        log.after.subList(logLength, log.after.size()).clear();
    }
}
