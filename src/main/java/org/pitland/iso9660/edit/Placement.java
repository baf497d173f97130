package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.space.Extent;
import org.pitland.space.FreeList;

/**
 * Works out where directories and path tables go, without writing anything. All numbers are sectors.
 *
 * <p>Every directory comes after its parent. The directories of the <em>streamed</em> hierarchy (see {@link ReadingOrder})
 * should also come before the data of their files, so each has a <em>limit</em>: the first data at or below it. They are
 * placed in the order of their limits, which puts parents first, and the other structures take what is left. The first of
 * these plans that works is used:
 *
 * <ol>
 * <li>Whatever can stay, stays. A directory that cannot takes free sectors, or else those of another hierarchy or a path
 * table, or else those of a directory with a later limit.
 * <li>The streamed directories are packed afresh.
 * <li>The same two, with the sectors of more and more of the first small files, which then move.
 * </ol>
 */
final class Placement {
    /** The largest file that is moved only to make room, and the most that is moved for that in one edit. */
    private static final long LARGEST_MOVED = (16 << 20) / IsoDescriptor.SECTOR;

    private static final long MOST_MOVED = 4 * LARGEST_MOVED;

    /** Consecutive sectors that need a place: a directory with its continuation areas, or a path table. */
    static final class Item {
        final List<Extent> old;

        /** The sectors that the item needs to stay just as it is, its own first; none if it cannot. */
        final List<Extent> unmoved;

        /** Where the item started, and the length that it has when it is laid out afresh. */
        final Extent afresh;

        /** The item that must come before this one. */
        @Nullable
        Item parent;

        /** For a relocated directory, the one in which users see it. That too must come before the files. */
        @Nullable
        Item shownIn;

        /** The first sector that the item may have, if it must follow something that is no item. */
        long earliest;

        Item(List<Extent> old, List<Extent> unmoved, Extent afresh) {
            this.old = old;
            this.unmoved = unmoved;
            this.afresh = afresh;
        }
    }

    /**
     * A record of the streamed hierarchy that leads to data.
     *
     * @param continued whether the record has a continuation area
     */
    record FileRecord(Item directory, long start, boolean continued) {}

    /** Tells the sectors of the file whose data starts at a sector; empty if that data must stay where it is. */
    @FunctionalInterface
    interface Movable {
        Optional<Extent> at(long start) throws IOException;
    }

    /**
     * The sectors that a plan may use, besides those of its items.
     *
     * @param dropped what deleted directories held, and what was set aside for new ones
     * @param barred what must be left empty
     */
    record Space(
            List<Extent> free, List<Extent> dropped, List<Extent> lastResort, Extent barred, long firstDataSector) {}

    /**
     * @param laidOut the sectors of each item that does not stay as it is
     * @param used the sectors of all items
     * @param moves the new start of each file that moves, by its old sectors
     */
    record Plan(Map<Item, Extent> laidOut, List<Extent> used, Map<Extent, Long> moves) {}

    private final List<Item> streamed;
    private final List<Item> others;
    private final List<FileRecord> files;
    private final Space space;

    /** In both lists of items, a parent comes before its children. */
    Placement(List<Item> streamed, List<Item> others, List<FileRecord> files, Space space) {
        this.streamed = streamed;
        this.others = others;
        this.files = files.stream()
                .sorted(Comparator.comparingLong(FileRecord::start))
                .toList();
        this.space = space;
    }

    /** A plan in which the chosen files come after their directories, if there is one that moves only a few small files. */
    Optional<Plan> before(Predicate<FileRecord> chosen, Movable movable) throws IOException {
        List<FileRecord> limiting = files.stream().filter(chosen).toList();
        Iterator<Long> starts = files.stream().map(FileRecord::start).distinct().iterator();
        List<Extent> offered = new ArrayList<>();
        long offeredSectors = 0;
        while (true) {
            Optional<Plan> plan = new Attempt(limiting, offered, true)
                    .run(false)
                    .or(() -> new Attempt(limiting, offered, true).run(true));
            int tried = offered.size();
            while (plan.isEmpty() && starts.hasNext() && offered.size() <= 2 * tried && offeredSectors < MOST_MOVED) {
                Optional<Extent> file = movable.at(starts.next()).filter(sectors -> sectors.length() <= LARGEST_MOVED);
                file.ifPresent(offered::add);
                offeredSectors += file.map(Extent::length).orElse(0L);
            }
            if (offered.size() == tried) {
                return plan;
            }
        }
    }

    /** A plan in which directories go wherever there is room, and the chosen files move behind them, however large they are. */
    Optional<Plan> anywhere(Predicate<FileRecord> chosen, Movable movable) throws IOException {
        List<FileRecord> following = new ArrayList<>();
        Set<Extent> offered = new LinkedHashSet<>();
        for (FileRecord file : files.stream().filter(chosen).toList()) {
            movable.at(file.start).ifPresent(sectors -> {
                following.add(file);
                offered.add(sectors);
            });
        }
        return new Attempt(following, List.copyOf(offered), false).run(false);
    }

    /** The sectors that the items need which cannot stay as they are. */
    long sectorsWanted() {
        return Stream.concat(streamed.stream(), others.stream())
                .filter(item -> item.unmoved.isEmpty())
                .mapToLong(item -> item.afresh.length())
                .sum();
    }

    private static FreeList listOf(Stream<Extent> runs) {
        FreeList list = new FreeList(IsoFreeSpace.MAX_SECTORS);
        runs.forEach(run -> list.mark(run, true));
        return list;
    }

    private static OptionalLong firstFit(FreeList list, long length, long from, long limit) {
        for (long at = list.nextFree(from, limit);
                at < limit;
                at = list.nextFree(list.nextUsed(at, at + length), limit)) {
            if (isFree(list, new Extent(at, length))) {
                return OptionalLong.of(at);
            }
        }
        return OptionalLong.empty();
    }

    private static boolean isFree(FreeList list, Extent run) {
        return list.nextUsed(run.start(), run.end()) == run.end();
    }

    /** One try at a plan. Its lists hold what no item has taken yet. */
    private final class Attempt {
        private final List<FileRecord> limiting;
        private final List<Extent> offered;

        /** Three lists of which each includes the one before: what no item wants, what no streamed item wants, and all. */
        private final FreeList spare;

        private final FreeList unstreamed;
        private final FreeList all;
        private final FreeList forData;
        private final FreeList used = listOf(Stream.empty());
        private final List<Extent> usedRuns = new ArrayList<>();
        private final Map<Item, Long> limits = new HashMap<>();
        private final Map<Item, Long> starts = new HashMap<>();
        private final Map<Item, Extent> laidOut = new HashMap<>();

        /** The {@code offered} files set no limits, and move if need be. With {@code displacing}, items may take their sectors. */
        Attempt(List<FileRecord> limiting, List<Extent> offered, boolean displacing) {
            this.limiting = limiting;
            this.offered = offered;
            List<Extent> runs = new ArrayList<>(space.free);
            forData = listOf(runs.stream());
            runs.addAll(space.dropped);
            spare = listOf(runs.stream());
            others.forEach(item -> runs.addAll(item.old));
            unstreamed = listOf(runs.stream());
            streamed.forEach(item -> runs.addAll(item.old));
            runs.addAll(space.lastResort);
            runs.addAll(displacing ? offered : List.of());
            all = listOf(runs.stream());
            withdraw(space.barred);
        }

        private void withdraw(Extent run) {
            Stream.of(spare, unstreamed, all, forData).forEach(list -> list.mark(run, false));
        }

        Optional<Plan> run(boolean packing) {
            Set<Long> movable = offered.stream().map(Extent::start).collect(Collectors.toSet());
            limiting.stream()
                    .filter(file -> !movable.contains(file.start))
                    .forEach(file -> limit(file.directory, file.start));
            for (Item item : streamed.stream()
                    .sorted(Comparator.comparingLong(this::limitOf))
                    .toList()) {
                if (!(packing
                        ? layOut(item, List.of(all), false)
                        : stay(item) || layOut(item, List.of(spare, unstreamed, all), true))) {
                    return Optional.empty();
                }
            }
            offered.forEach(this::withdraw);
            Optional<Map<Extent, Long>> moves = moveFiles();
            for (Item item : others) {
                if (!stay(item) && !layOut(item, List.of(spare, all), true)) {
                    return Optional.empty();
                }
            }
            return moves.map(found -> new Plan(laidOut, usedRuns, found));
        }

        /** The files come in ascending order, so an item's first limit is its lowest. */
        private void limit(@Nullable Item item, long sector) {
            if (item != null && limits.putIfAbsent(item, sector) == null) {
                limit(item.parent, sector);
                limit(item.shownIn, sector);
            }
        }

        private long limitOf(Item item) {
            return limits.getOrDefault(item, all.length());
        }

        /** The first sector after the start of an item; 0 for none. */
        private long after(@Nullable Item item) {
            return item == null ? 0 : requireNonNull(starts.get(item)) + 1;
        }

        private long earliestOf(Item item) {
            return Math.max(item.earliest, after(item.parent));
        }

        private boolean mayStartAt(Item item, long sector) {
            return sector >= earliestOf(item) && sector < limitOf(item);
        }

        private boolean stay(Item item) {
            boolean stays = !item.unmoved.isEmpty()
                    && mayStartAt(item, item.afresh.start())
                    && item.unmoved.stream().allMatch(run -> isFree(all, run));
            if (stays) {
                take(item, item.unmoved);
            }
            return stays;
        }

        /** Gives an item sectors from the first of the lists that has room for it. */
        private boolean layOut(Item item, List<FreeList> lists, boolean preferOldStart) {
            for (Extent run : item.old) {
                for (long sector = run.start(); sector < run.end(); sector++) {
                    Extent one = new Extent(sector, 1);
                    spare.mark(one, isFree(all, one));
                    unstreamed.mark(one, isFree(all, one));
                }
            }
            for (FreeList list : lists) {
                OptionalLong start =
                        preferOldStart && mayStartAt(item, item.afresh.start()) && isFree(list, item.afresh)
                                ? OptionalLong.of(item.afresh.start())
                                : firstFit(list, item.afresh.length(), earliestOf(item), limitOf(item));
                if (start.isPresent()) {
                    Extent sectors = new Extent(start.getAsLong(), item.afresh.length());
                    laidOut.put(item, sectors);
                    take(item, List.of(sectors));
                    return true;
                }
            }
            return false;
        }

        private void take(Item item, List<Extent> runs) {
            starts.put(item, runs.get(0).start());
            usedRuns.addAll(runs);
            for (Extent run : runs) {
                withdraw(run);
                used.mark(run, true);
            }
        }

        /** Finds new sectors for the offered files that have lost theirs, or that lie before one of their directories. */
        private Optional<Map<Extent, Long>> moveFiles() {
            Map<Long, Long> earliest = new HashMap<>();
            for (FileRecord file : offered.isEmpty() ? List.<FileRecord>of() : limiting) {
                for (Item item = file.directory; item != null; item = item.parent) {
                    earliest.merge(file.start, Math.max(after(item), after(item.shownIn)), Math::max);
                }
            }
            Map<Extent, Long> moves = new LinkedHashMap<>();
            for (Extent file : offered) {
                long from = earliest.getOrDefault(file.start(), 0L);
                if (file.start() < from || used.nextFree(file.start(), file.end()) < file.end()) {
                    OptionalLong start =
                            firstFit(forData, file.length(), Math.max(from, space.firstDataSector), forData.length());
                    if (start.isEmpty()) {
                        return Optional.empty();
                    }
                    withdraw(new Extent(start.getAsLong(), file.length()));
                    moves.put(file, start.getAsLong());
                }
            }
            return Optional.of(moves);
        }
    }
}
