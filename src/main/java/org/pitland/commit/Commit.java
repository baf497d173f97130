package org.pitland.commit;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.Transfer;
import org.pitland.overlay.Overlay;
import org.pitland.overlay.Provenance;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes an overlay into the image under it, so that a failure at any point leaves the old state recoverable.
 *
 * <p>Changed bytes are of two kinds. <em>Fresh</em> bytes lie where the saved state holds nothing, so they can be
 * written at any time. <em>Overwritten</em> bytes replace something in use, and go through the {@link Journal}. The
 * steps are:
 *
 * <ol>
 * <li>Write the fresh bytes, and sync. The image still shows its old tree.
 * <li>Write the journal, with the old and the new version of the overwritten bytes, and sync.
 * <li>Check once more that no source has changed, then copy the new version from the journal into the image.
 * <li>Remove the journal. At this moment the save has happened.
 * <li>Cut the file, if it shrinks.
 * </ol>
 *
 * <p>If the image grows, the journal is written first, because readers look for anchors at the image's end and growth
 * moves that end. While the journal exists, any failure is undone from it, at once or at the next opening.
 */
public final class Commit {
    private static final Logger LOG = LoggerFactory.getLogger(Commit.class);
    private static final String STEP = "Saving";

    private final Overlay overlay;
    private final BlockDevice image;
    private final Path journalPath;
    private final List<ByteRange> unusedButWritten = new ArrayList<>();

    /** {@code image} is a writable, locked handle on the overlay's base. */
    public Commit(Overlay overlay, BlockDevice image, Path journalPath) {
        this.overlay = overlay;
        this.image = image;
        this.journalPath = journalPath;
    }

    public void run(CommitRules rules, Progress progress) throws IOException {
        overlay.verifyUnchanged();
        List<ByteRange> changed = overlay.changedRanges(overlay.whole());
        List<ByteRange> fresh = freshParts(changed, rules);
        List<ByteRange> overwritten = ByteRange.subtract(changed, fresh);
        // The save itself must never write a block of a write-once medium twice. A rollback goes to the plain
        // device, since it has to remove blocks that were written but never committed.
        BlockDevice medium = rules.writeOnceBlock().isPresent()
                ? new WriteOnceDevice(image, rules.writeOnceBlock().getAsInt())
                : image;
        Journal.Plan plan = new Journal.Plan(overwritten, fresh, overwritten.isEmpty() ? List.of() : rules.marks());
        LOG.debug(
                "commit {} bytes into unused blocks and {} through the journal",
                ByteRange.totalLength(fresh),
                ByteRange.totalLength(overwritten));

        long oldSize = image.size();
        boolean grows = overlay.size() > oldSize;
        boolean journalled = false;
        try {
            if (grows) {
                Journal.write(journalPath, image, overlay, plan);
                journalled = true;
                image.resize(overlay.size());
            }
            Transfer transfer = new Transfer(progress, STEP, ByteRange.totalLength(fresh)).blankFrom(oldSize);
            for (ByteRange range : fresh) {
                range.intersect(new ByteRange(0, oldSize)).appendTo(unusedButWritten);
                transfer.copy(overlay, range.start(), medium, range);
            }
            image.sync();
            if (!grows && !overwritten.isEmpty()) {
                Journal.write(journalPath, image, overlay, plan);
                journalled = true;
            }
            overlay.verifyUnchanged();
            if (journalled) {
                Journal.open(journalPath).orElseThrow().rollForward(medium);
            }
        } catch (IOException | RuntimeException failure) {
            if (journalled) {
                rollBack(failure);
            }
            throw failure;
        }
        if (journalled) {
            Journal.remove(journalPath);
        }
        // The journal does not hold the bytes that are cut off, so the cut must wait until the save has happened.
        if (overlay.size() < image.size()) {
            image.resize(overlay.size());
            image.sync();
        }
    }

    /** The ranges that were unused, and that the run has begun to write. After a failure they are unused again. */
    List<ByteRange> unusedButWritten() {
        return unusedButWritten;
    }

    private List<ByteRange> freshParts(List<ByteRange> changed, CommitRules rules) throws IOException {
        ByteRange existing = new ByteRange(0, image.size());
        List<ByteRange> fresh = new ArrayList<>();
        for (ByteRange range : changed) {
            fresh.addAll(rules.unused(range.intersect(existing)));
            fresh.addAll(ByteRange.subtract(List.of(range), List.of(existing)));
        }
        return ByteRange.subtract(ByteRange.union(fresh), stillRead(changed));
    }

    /** The saved bytes that the edits have moved elsewhere. Even unused ones, such as padding, must be read before they are overwritten. */
    private List<ByteRange> stillRead(List<ByteRange> changed) {
        Set<Content> saved = Provenance.of(overlay.saved()).stream()
                .map(Provenance.Run::source)
                .collect(Collectors.toSet());
        return ByteRange.union(changed.stream()
                .flatMap(range -> Provenance.of(new Slice(overlay, range)).stream())
                .filter(run -> saved.contains(run.source()))
                .map(run -> new ByteRange(run.position(), run.length()).intersect(image.whole()))
                .toList());
    }

    private void rollBack(Exception failure) {
        try {
            Journal.recover(journalPath, image);
        } catch (IOException alsoFailed) {
            // The journal stays, and the next open recovers.
            failure.addSuppressed(alsoFailed);
        }
    }
}
