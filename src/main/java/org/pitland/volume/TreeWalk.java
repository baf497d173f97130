package org.pitland.volume;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.DamageException;
import org.pitland.io.UnreadableException;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;

/**
 * The one walk over a volume's entries: depth first, parents before their content. The caller pulls each entry with
 * {@link #next} and says which folders to {@link #enter}, so a walk can pause, and needs no recursion. No folder is
 * listed twice, so a damaged tree cannot make it loop.
 *
 * @param <C> what the caller keeps for each folder that it enters, such as the folder's place on the host
 */
public final class TreeWalk<C> {
    /** Hears of each folder whose content cannot be listed. The walk goes on unless this throws. */
    @FunctionalInterface
    public interface Failures {
        void failed(Entry folder, IOException cause) throws IOException;
    }

    /** Hears of each entry, and returns whether to enter it if it is a folder. */
    @FunctionalInterface
    public interface Visitor {
        boolean visit(Entry entry) throws IOException;
    }

    /** One damaged folder must not hide what the others hold. */
    public static final Failures SKIP_DAMAGED = (folder, cause) -> {};

    private record Level<C>(Iterator<Entry> entries, C context) {}

    @FunctionalInterface
    private interface Lister {
        List<Entry> list(Entry folder) throws IOException;
    }

    private final Lister lister;
    private final UnaryOperator<List<Entry>> order;
    private final Failures failures;
    private final Set<Long> entered = new HashSet<>();
    private final Deque<Level<C>> levels = new ArrayDeque<>();

    /** {@code order} gives the entries of a folder that are visited, in the order in which they are. */
    public TreeWalk(Volume volume, UnaryOperator<List<Entry>> order, Failures failures) {
        this((Lister) volume::list, order, failures);
    }

    private TreeWalk(Lister lister, UnaryOperator<List<Entry>> order, Failures failures) {
        this.lister = lister;
        this.order = order;
        this.failures = failures;
    }

    /** Makes a folder's entries the next to be visited. */
    public void enter(Entry folder, C context) throws IOException {
        try {
            if (!entered.add(folder.id())) {
                throw new DamageException("this folder is recorded in two places, or within itself");
            }
            enter(lister.list(folder), context);
        } catch (IOException e) {
            failures.failed(folder, e);
        }
    }

    /** Makes some entries the next to be visited, as if they were the content of one folder. */
    public void enter(List<Entry> entries, C context) {
        levels.push(new Level<>(order.apply(entries).iterator(), context));
    }

    /** The next entry; null when the walk is over. */
    public @Nullable Entry next() {
        while (!levels.isEmpty() && !levels.element().entries.hasNext()) {
            levels.pop();
        }
        return levels.isEmpty() ? null : levels.element().entries.next();
    }

    /** The context of the folder that holds the last entry. Ask before that entry is entered. */
    public C context() {
        return levels.element().context;
    }

    /** Visits everything below a folder, in order of the names. */
    public static void below(Volume volume, Entry folder, Failures failures, Visitor visitor) throws IOException {
        visit(new TreeWalk<>(volume, TreeWalk::byName, failures), folder, visitor);
    }

    /** As {@link #below}, for a visitor that enters every folder. Another core shares the listing, so the device must be safe for that. */
    public static void belowInParallel(Volume volume, Entry folder, Failures failures, Visitor visitor)
            throws IOException {
        try (ListingAhead ahead = new ListingAhead(volume)) {
            visit(new TreeWalk<>((Lister) ahead::list, UnaryOperator.identity(), failures), folder, visitor);
        }
    }

    private static void visit(TreeWalk<Entry> walk, Entry folder, Visitor visitor) throws IOException {
        walk.enter(folder, folder);
        for (Entry entry; (entry = walk.next()) != null; ) {
            if (visitor.visit(entry) && entry.isFolder()) {
                walk.enter(entry, entry);
            }
        }
    }

    /** The readable files that have data, by their first byte in the image. */
    public static Map<Long, Entry> filesByStart(Volume volume) throws IOException {
        Map<Long, Entry> files = new HashMap<>();
        below(volume, volume.root(), SKIP_DAMAGED, entry -> {
            long start = startOf(volume, entry);
            if (start >= 0) {
                files.putIfAbsent(start, entry);
            }
            return true;
        });
        return files;
    }

    /**
     * The readable files whose data starts at one of these offsets. The search goes level by level, and ends when all are found.
     */
    public static Map<Long, Entry> filesAt(Volume volume, Set<Long> starts) throws IOException {
        Map<Long, Entry> files = new HashMap<>();
        TreeWalk<Entry> walk = new TreeWalk<>(volume, TreeWalk::byName, SKIP_DAMAGED);
        Deque<Entry> folders = new ArrayDeque<>(List.of(volume.root()));
        while (!folders.isEmpty() && files.size() < starts.size()) {
            Entry folder = folders.removeFirst();
            walk.enter(folder, folder);
            for (Entry entry; (entry = walk.next()) != null; ) {
                long start = startOf(volume, entry);
                if (starts.contains(start)) {
                    files.putIfAbsent(start, entry);
                } else if (entry.isFolder()) {
                    folders.addLast(entry);
                }
            }
        }
        return files;
    }

    /** The first byte of a file's data in the image; -1 if it has none that can be read. */
    static long startOf(Volume volume, Entry entry) throws IOException {
        try {
            List<ByteRange> ranges = entry.kind() == EntryKind.FILE ? volume.dataRanges(entry) : List.of();
            return ranges.isEmpty() ? -1 : ranges.get(0).start();
        } catch (UnreadableException damaged) {
            return -1;
        }
    }

    static List<Entry> byName(List<Entry> entries) {
        List<Entry> sorted = new ArrayList<>(entries);
        sorted.sort((one, other) -> one.name().compareTo(other.name()));
        return sorted;
    }
}
