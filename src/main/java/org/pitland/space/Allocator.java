package org.pitland.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Hands out free blocks. It prefers one run to many, and blocks that are free in the saved image too, since those
 * are written without a journal and leave deleted files recoverable the longest.
 */
public final class Allocator {
    private static final Logger LOG = LoggerFactory.getLogger(Allocator.class);

    /** How many too-short runs are passed over before a request is served in pieces. */
    private static final int RUNS_SEARCHED = 4096;

    private final FreeSpace space;
    private final FreeSpace saved;
    private long firstCandidate;
    private long balance;
    private boolean changed;

    public Allocator(FreeSpace space, FreeSpace saved) {
        this.space = space;
        this.saved = saved;
    }

    /** Blocks freed less blocks taken. */
    public long balance() {
        return balance;
    }

    /** Whether any block has been taken or freed. */
    public boolean hasChanged() {
        return changed;
    }

    /** Takes {@code count} blocks in as few runs as it finds, or none at all if there are too few. */
    public Optional<List<Extent>> allocate(long count) throws IOException {
        Optional<Extent> whole = findRun(count, 1, RUNS_SEARCHED, true);
        if (whole.isPresent()) {
            take(whole.get());
            return Optional.of(List.of(whole.get()));
        }
        List<Extent> pieces = new ArrayList<>();
        long missing = gather(gather(count, true, pieces), false, pieces);
        if (missing > 0) {
            for (Extent piece : pieces) {
                free(piece);
            }
            return Optional.empty();
        }
        return Optional.of(pieces);
    }

    /** Takes one run that starts at a multiple of {@code alignment}, if there is one. */
    public Optional<Extent> allocateRun(long count, long alignment) throws IOException {
        Optional<Extent> run = findRun(count, alignment, Long.MAX_VALUE, true);
        if (run.isEmpty()) {
            run = findRun(count, alignment, Long.MAX_VALUE, false);
        }
        if (run.isPresent()) {
            take(run.get());
        }
        return run;
    }

    /** Takes the given run if it is free, in the saved image too. */
    public boolean tryTake(Extent run) throws IOException {
        boolean free = run.start() >= 0 && runEnd(run.start(), run.length(), true) == run.end();
        if (free) {
            take(run);
        }
        return free;
    }

    private Optional<Extent> findRun(long count, long alignment, long tries, boolean untouched) throws IOException {
        firstCandidate = nextFree(firstCandidate, true);
        long at = untouched ? firstCandidate : nextFree(0, false);
        for (long tried = 0; tried < tries && at < space.length(); tried++) {
            at = Extent.roundUp(at, alignment);
            long end = runEnd(at, count, untouched);
            if (end - at == count) {
                return Optional.of(new Extent(at, count));
            }
            at = nextFree(end + 1, untouched);
        }
        return Optional.empty();
    }

    private long gather(long count, boolean untouched, List<Extent> pieces) throws IOException {
        long missing = count;
        long at = untouched ? firstCandidate : 0;
        while (missing > 0 && (at = nextFree(at, untouched)) < space.length()) {
            Extent piece = Extent.between(at, runEnd(at, missing, untouched));
            take(piece);
            pieces.add(piece);
            missing -= piece.length();
            at = piece.end();
        }
        return missing;
    }

    private long nextFree(long from, boolean untouched) throws IOException {
        long end = space.length();
        long at = space.nextFree(from, end);
        while (untouched && at < Math.min(end, saved.length()) && !saved.isFree(at)) {
            at = space.nextFree(saved.nextFree(at, saved.length()), end);
        }
        return at;
    }

    private long runEnd(long start, long most, boolean untouched) throws IOException {
        long end = space.nextUsed(start, start + most);
        if (untouched && start < saved.length()) {
            long savedEnd = saved.nextUsed(start, end);
            return savedEnd < saved.length() ? savedEnd : end;
        }
        return end;
    }

    /** Marks particular free blocks as used. */
    public void take(Extent extent) throws IOException {
        if (LOG.isTraceEnabled()) {
            LOG.trace("take {} blocks at {}", extent.length(), extent.start());
        }
        changed = true;
        space.mark(extent, false);
        balance -= extent.length();
    }

    public void free(Extent extent) throws IOException {
        if (LOG.isTraceEnabled()) {
            LOG.trace("free {} blocks at {}", extent.length(), extent.start());
        }
        balance += extent.length() - space.countFree(extent);
        changed = true;
        space.mark(extent, true);
        firstCandidate = Math.min(firstCandidate, extent.start());
    }
}
