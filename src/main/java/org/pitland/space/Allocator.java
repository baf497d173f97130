package org.pitland.space;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Takes blocks from a record of free space, and gives them back.
 *
 * <p>It prefers one run to many, and it prefers blocks that are also free in the saved image. Such blocks can be
 * written without a journal, and using them first leaves the files that unsaved edits have deleted recoverable for
 * longest. The parameter {@code freeWhenSaved} of the private methods restricts a search to those blocks.
 */
public final class Allocator {
    private static final Logger LOG = LoggerFactory.getLogger(Allocator.class);

    /** How many runs that are too short are skipped before a request is served in pieces. */
    private static final int RUNS_SEARCHED = 4096;

    private final FreeSpace space;
    private final FreeSpace saved;
    /** No block before this one is free both now and in the saved image. */
    private long firstCandidate;

    private long balance;
    private boolean changed;

    /** {@code space} is changed by allocation. {@code saved} is the free space of the saved image, and is only read. */
    public Allocator(FreeSpace space, FreeSpace saved) {
        this.space = space;
        this.saved = saved;
    }

    /** The number of blocks that have been freed, minus the number that have been taken. */
    public long balance() {
        return balance;
    }

    /** Whether any block has been taken or freed. */
    public boolean hasChanged() {
        return changed;
    }

    /** Must be called once blocks have been made free other than through {@link #free}. */
    public void restart() {
        firstCandidate = 0;
    }

    /** Takes {@code count} blocks in as few runs as it can find. If too few blocks are free, it takes none. */
    public Optional<List<Extent>> allocate(long count) throws IOException {
        Optional<Extent> whole = findRun(count, 1, 0, RUNS_SEARCHED, true);
        if (whole.isPresent()) {
            take(whole.get());
            return Optional.of(List.of(whole.get()));
        }
        List<Extent> pieces = new ArrayList<>();
        long missing = takePieces(count, true, pieces);
        if (takePieces(missing, false, pieces) > 0) {
            for (Extent piece : pieces) {
                free(piece);
            }
            return Optional.empty();
        }
        return Optional.of(pieces);
    }

    /** Takes one run that starts at a multiple of {@code alignment}, if there is one. */
    public Optional<Extent> allocateRun(long count, long alignment) throws IOException {
        return allocateRun(count, alignment, 0);
    }

    /** Takes one run that starts at a multiple of {@code alignment}, and not before the block {@code from}. */
    public Optional<Extent> allocateRun(long count, long alignment, long from) throws IOException {
        Optional<Extent> run = findRun(count, alignment, from, Long.MAX_VALUE, true);
        if (run.isEmpty()) {
            run = findRun(count, alignment, from, Long.MAX_VALUE, false);
        }
        if (run.isPresent()) {
            take(run.get());
        }
        return run;
    }

    /** Takes the given run if all of it is free, both now and in the saved image. */
    public boolean tryTake(Extent run) throws IOException {
        boolean free = run.start() >= 0 && runEnd(run.start(), run.length(), true) == run.end();
        if (free) {
            take(run);
        }
        return free;
    }

    private Optional<Extent> findRun(long count, long alignment, long from, long tries, boolean freeWhenSaved)
            throws IOException {
        firstCandidate = nextFree(firstCandidate, true);
        long at = freeWhenSaved && from <= firstCandidate ? firstCandidate : nextFree(from, freeWhenSaved);
        for (long tried = 0; tried < tries && at < space.length(); tried++) {
            at = Extent.roundUp(at, alignment);
            long end = runEnd(at, count, freeWhenSaved);
            if (end - at == count) {
                return Optional.of(new Extent(at, count));
            }
            at = nextFree(end + 1, freeWhenSaved);
        }
        return Optional.empty();
    }

    /** Takes up to {@code count} blocks, lowest first, and returns how many are still missing. */
    private long takePieces(long count, boolean freeWhenSaved, List<Extent> pieces) throws IOException {
        long missing = count;
        long at = freeWhenSaved ? firstCandidate : 0;
        while (missing > 0 && (at = nextFree(at, freeWhenSaved)) < space.length()) {
            Extent piece = Extent.between(at, runEnd(at, missing, freeWhenSaved));
            take(piece);
            pieces.add(piece);
            missing -= piece.length();
            at = piece.end();
        }
        return missing;
    }

    private long nextFree(long from, boolean freeWhenSaved) throws IOException {
        long end = space.length();
        long at = space.nextFree(from, end);
        while (freeWhenSaved && at < Math.min(end, saved.length()) && !saved.isFree(at)) {
            at = space.nextFree(saved.nextFree(at, saved.length()), end);
        }
        return at;
    }

    /** The end of the free run at {@code start}. Blocks past the end of the saved image count as free in it. */
    private long runEnd(long start, long maxLength, boolean freeWhenSaved) throws IOException {
        long end = space.nextUsed(start, start + maxLength);
        if (freeWhenSaved && start < saved.length()) {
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
