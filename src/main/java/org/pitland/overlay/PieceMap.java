package org.pitland.overlay;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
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

    /**
     * Some pieces in order. Only the first page may be empty.
     *
     * @param key an offset at or before the page's first piece, and after the start of every piece in earlier pages
     */
    private record Page(long key, List<Piece> pieces) {}

    private final List<Page> pages = new ArrayList<>(List.of(new Page(Long.MIN_VALUE, new ArrayList<>())));

    /** The index of the page that was found last. It is only a guess, so threads that read may overwrite each other's. */
    private int recent;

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

    /** The index of the last page whose key is at or before an offset. */
    private int pageOf(long offset) {
        int guess = recent;
        if (guess < pages.size()
                && pages.get(guess).key <= offset
                && (guess + 1 == pages.size() || pages.get(guess + 1).key > offset)) {
            return guess;
        }
        int low = 0;
        for (int high = pages.size() - 1; low < high; ) {
            int middle = (low + high + 1) >>> 1;
            if (pages.get(middle).key <= offset) {
                low = middle;
            } else {
                high = middle - 1;
            }
        }
        recent = low;
        return low;
    }

    /** The index in a page of the first piece that starts at or after an offset. Most writes come after all earlier ones. */
    private static int indexIn(List<Piece> page, long offset) {
        int high = page.size();
        int low = high > 1 && page.get(high - 2).start() < offset ? high - 1 : 0;
        while (low < high) {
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
        for (int number = pageOf(offset); number >= 0; number--) {
            List<Piece> page = pages.get(number).pieces;
            int index = indexIn(page, offset);
            if (index > 0) {
                return page.get(index - 1);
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
        for (int number = pageOf(from); number < pages.size() && pages.get(number).key < end; number++) {
            List<Piece> page = pages.get(number).pieces;
            found.addAll(page.subList(indexIn(page, from), indexIn(page, end)));
        }
        return found;
    }

    /** All pieces in order, in short lists. */
    List<List<Piece>> pages() {
        return pages.stream().<List<Piece>>map(Page::pieces).toList();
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

    @SuppressWarnings("ReferenceEquality")
    private void change(long start, @Nullable Piece after) {
        Piece before = set(start, after);
        int last = log.length() - 1;
        if (last >= marked && before != null && after != null && before == log.after.get(last)) {
            log.after.set(last, after);
        } else {
            log.before.add(before);
            log.after.add(after);
        }
    }

    private @Nullable Piece set(long start, @Nullable Piece piece) {
        int number = pageOf(start);
        List<Piece> page = pages.get(number).pieces;
        int index = indexIn(page, start);
        if (index < page.size() && page.get(index).start() == start) {
            if (piece == null && page.size() == 1 && number > 0) {
                pages.remove(number);
            }
            return piece == null ? page.remove(index) : page.set(index, piece);
        }
        page.add(index, requireNonNull(piece));
        if (page.size() > PAGE) {
            // Both halves are copied, so that neither keeps the room of the whole.
            pages.set(number, new Page(pages.get(number).key, new ArrayList<>(page.subList(0, PAGE / 2))));
            pages.add(
                    number + 1,
                    new Page(page.get(PAGE / 2).start(), new ArrayList<>(page.subList(PAGE / 2, page.size()))));
        }
        return null;
    }

    void copyFrom(PieceMap other) {
        pages.clear();
        other.pages.forEach(page -> pages.add(new Page(page.key, new ArrayList<>(page.pieces))));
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
