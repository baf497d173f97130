package org.pitland.ui.changes;

import static java.util.Objects.requireNonNull;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.view.LazyTree;

/**
 * A row of the tree of changes: an edit, or a run of blocks that an edit wrote.
 *
 * @param edit the edit's index in the history
 * @param range the run's bytes; for an edit, the bytes of its first run
 */
record ChangeRow(int edit, boolean isRun, ByteRange range, String title, String detail) {
    /** Reads the tree. */
    static final class All implements LazyTree.NodeReader<ChangeRow> {
        private static final int MOST_RUNS = 20_000;

        @Override
        public List<ChangeRow> top(DocumentSnapshot snapshot) {
            List<ChangeRow> edits = new ArrayList<>();
            for (Document.Change change : snapshot.document().changes()) {
                List<ByteRange> runs = runsOf(change, snapshot);
                ByteRange first = runs.isEmpty() ? new ByteRange(0, 0) : runs.get(0);
                long blocks = Extent.blocksFor(ByteRange.totalLength(runs), snapshot.blockSize());
                String title = printable(change.description());
                edits.add(new ChangeRow(edits.size(), false, first, title, text("changes.blocks", blocks)));
            }
            return edits;
        }

        @Override
        public List<ChangeRow> childrenOf(DocumentSnapshot snapshot, ChangeRow parent) {
            return snapshot.document().changes().stream()
                    .skip(parent.edit)
                    .limit(1)
                    .flatMap(change -> runsOf(change, snapshot).stream())
                    .flatMap(run -> byOwner(run, snapshot).stream())
                    .limit(MOST_RUNS)
                    .map(run -> new ChangeRow(
                            parent.edit,
                            true,
                            run,
                            Addresses.blocks(run, snapshot.addressing()),
                            snapshot.index()
                                    .ownerAt(run.start())
                                    .map(owner -> printable(owner.describe()))
                                    .orElse("")))
                    .toList();
        }

        @Override
        public boolean isLeaf(DocumentSnapshot snapshot, ChangeRow node) {
            return node.isRun;
        }

        /** The whole blocks that an edit wrote. */
        private static List<ByteRange> runsOf(Document.Change change, DocumentSnapshot snapshot) {
            int size = snapshot.blockSize();
            return ByteRange.union(change.ranges().stream()
                    .map(range -> ByteRange.between(range.start() / size * size, Extent.roundUp(range.end(), size))
                            .intersect(snapshot.whole()))
                    .filter(range -> range.length() > 0)
                    .toList());
        }

        /** Cuts a run wherever an owner's blocks start. */
        private static List<ByteRange> byOwner(ByteRange run, DocumentSnapshot snapshot) {
            NavigableSet<Long> cuts = new TreeSet<>(List.of(run.start(), run.end()));
            snapshot.index().claimsIn(run).stream()
                    .map(claim -> claim.blocks().start())
                    .filter(run::contains)
                    .forEach(cuts::add);
            return cuts.headSet(run.end()).stream()
                    .map(start -> ByteRange.between(start, requireNonNull(cuts.higher(start))))
                    .toList();
        }
    }
}
