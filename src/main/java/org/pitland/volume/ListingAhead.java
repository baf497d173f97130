package org.pitland.volume;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.pitland.io.CancelledException;
import org.pitland.volume.entry.Entry;

/**
 * Lists folders in order of their names, for a walk that enters every folder depth first. A second thread, with a volume of
 * its own, lists the folders that come next. Whatever it finds wrong is listed again by the walk's own volume, which so has
 * every finding and failure.
 */
final class ListingAhead implements AutoCloseable {
    private static final int AHEAD = 8;

    /** A folder that the walk will come to. The listing is empty if the walk must make it itself. */
    private final class Upcoming {
        final Entry folder;
        final FutureTask<Optional<List<Entry>>> listing;
        boolean offered;

        Upcoming(Entry folder) {
            this.folder = folder;
            listing = new FutureTask<>(() -> cleanListing(folder));
        }

        boolean isFor(Entry other) {
            return folder.id() == other.id() && folder.path().equals(other.path());
        }
    }

    private final Volume volume;
    private final Thread walker = Thread.currentThread();
    private final ExecutorService helper = Executors.newSingleThreadExecutor();
    private final Deque<Upcoming> upcoming = new ArrayDeque<>();
    private @Nullable Volume second;

    /** The volume's device must be safe for several threads. */
    ListingAhead(Volume volume) {
        this.volume = volume;
    }

    List<Entry> list(Entry folder) throws IOException {
        // A folder that is recorded twice is passed over by the walk.
        while (!upcoming.isEmpty() && !upcoming.element().isFor(folder)) {
            upcoming.pop();
        }
        Optional<List<Entry>> ready = upcoming.isEmpty() ? Optional.empty() : await(upcoming.pop());
        List<Entry> entries = ready.isPresent() ? ready.get() : TreeWalk.byName(volume.list(folder));
        for (int i = entries.size() - 1; i >= 0; i--) {
            if (entries.get(i).isFolder()) {
                upcoming.push(new Upcoming(entries.get(i)));
            }
        }
        if (second == null && upcoming.size() >= AHEAD) {
            second = volume.reopened();
        }
        for (Upcoming next : second == null ? List.<Upcoming>of() : nextFew()) {
            if (!next.offered) {
                next.offered = true;
                helper.execute(next.listing);
            }
        }
        return entries;
    }

    private List<Upcoming> nextFew() {
        List<Upcoming> few = new ArrayList<>(AHEAD);
        for (Iterator<Upcoming> all = upcoming.iterator(); all.hasNext() && few.size() < AHEAD; ) {
            few.add(all.next());
        }
        return few;
    }

    /** Running a task that has been started does nothing. While the other thread is at this one, a later one is taken. */
    private Optional<List<Entry>> await(Upcoming wanted) throws IOException {
        wanted.listing.run();
        for (Iterator<Upcoming> later = nextFew().iterator(); later.hasNext() && !wanted.listing.isDone(); ) {
            later.next().listing.run();
        }
        try {
            return wanted.listing.get();
        } catch (ExecutionException leftToTheWalk) {
            return Optional.empty();
        } catch (InterruptedException e) {
            walker.interrupt();
            throw new CancelledException();
        }
    }

    private Optional<List<Entry>> cleanListing(Entry folder) throws IOException {
        if (Thread.currentThread().equals(walker)) {
            return Optional.of(TreeWalk.byName(volume.list(folder)));
        }
        Volume own = Objects.requireNonNull(second);
        int findings = own.findings().size();
        List<Entry> entries = TreeWalk.byName(own.list(folder));
        return own.findings().size() == findings ? Optional.of(entries) : Optional.empty();
    }

    /** The thread is not interrupted, since that would close the image's channel. */
    @Override
    public void close() {
        upcoming.forEach(next -> next.listing.cancel(false));
        helper.shutdown();
    }
}
