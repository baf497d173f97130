package org.pitland.ops.maintain;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.document.Transaction;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.io.Slice;
import org.pitland.ops.transfer.UnnamedData;
import org.pitland.overlay.OverlayDevice;
import org.pitland.text.Sizes;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.ShrinkPlan;
import org.pitland.volume.structure.Shift;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureWalk;

/**
 * Grows and shrinks an image, as an ordinary edit. To shrink it, gaps between the files are closed, starting from the
 * end.
 */
public final class Resize {
    private Resize() {}

    /** The least size that the image can be given. */
    public static long smallestSize(Document document) throws IOException {
        return Math.min(document.bytes().size(), planFor(document).smallestSize()) - paddingOf(document);
    }

    /** Why the image stays larger than its volume needs, if data of something else follows the volume. */
    public static Optional<String> keptTail(Document document) throws IOException {
        if (document.excess().length() > paddingOf(document)) {
            return Optional.of("the last " + Sizes.rounded(document.excess().length())
                    + " belong to no partition but hold data, so they stay; convert leaves them out");
        }
        if (document.references().disk().hasHfs()) {
            return Optional.of(
                    "the image also has an HFS volume, whose blocks Pitland cannot move, so it cannot shrink; convert"
                            + " leaves that volume out");
        }
        long trailing = document.shrinkPlan().trailing();
        return trailing == 0
                ? Optional.empty()
                : Optional.of("the last " + Sizes.rounded(trailing)
                        + " follow the volume and hold other data, which is neither moved nor dropped, so the"
                        + " image cannot shrink; convert leaves them out");
    }

    /** The blank bytes after a hybrid's tables. If anything is written there, all of it stays, since it may be another volume. */
    private static long paddingOf(Document document) throws IOException {
        ByteRange excess = document.excess();
        return new Slice(document.bytes(), excess)
                        .sameAs(new Slice(Fill.ZEROS, new ByteRange(0, excess.length())), Progress.NONE)
                ? excess.length()
                : 0;
    }

    private static ShrinkPlan planFor(Document document) throws IOException {
        document.checkEditable();
        document.volume().writeStatus().checkResizable();
        return document.shrinkPlan();
    }

    /** Gives the image so many bytes, rounded down to whole blocks. */
    public static void to(Document document, long bytes, Progress progress) throws IOException {
        ShrinkPlan plan = planFor(document);
        long present = document.bytes().size();
        long size = bytes == present
                ? bytes
                : bytes / document.volume().blockSize() * document.volume().blockSize();
        if (size == present) {
            return;
        }
        long cut = size < present ? Math.min(present - size, paddingOf(document)) : 0;
        if (size + cut < plan.smallestSize() && size + cut != present) {
            throw new RefusedException("the image cannot be smaller than "
                    + Sizes.exact(size < present ? smallestSize(document) : plan.smallestSize())
                    + keptTail(document).map(reason -> ": " + reason).orElse(""));
        }
        document.change("Resize to " + Sizes.rounded(size), EditKind.ORDINARY, transaction -> {
            if (cut > 0) {
                transaction.device().resize(present - cut);
                transaction.moveData(Shift.NONE, moving -> {});
            }
            if (size != present - cut) {
                resizeVolume(document, transaction, cut > 0 ? document.shrinkPlan() : plan, size, progress);
            }
        });
    }

    private static void resizeVolume(
            Document document, Transaction transaction, ShrinkPlan plan, long size, Progress progress)
            throws IOException {
        long present = document.bytes().size();
        List<ByteRange> gaps = plan.gapsToClose(size);
        // What lies before the first gap that is closed stays where it is.
        long firstDropped = gaps.isEmpty()
                ? Math.max(plan.dataEnd(), plan.end() - (present - size))
                : gaps.get(0).start();
        long unnamed = size < present
                ? UnnamedData.bytesIn(
                        document, ByteRange.common(plan.gaps(), List.of(ByteRange.between(firstDropped, present))))
                : 0;
        if (!gaps.isEmpty()) {
            List<Structure> nodes = allNodes(document.volume().reopened(), progress);
            Shift shift = new Shift(gaps, plan.end());
            transaction.moveData(shift, moving -> closeUp(nodes, moving.device(), plan, gaps, shift, progress));
        }
        if (size < present && gaps.isEmpty()) {
            transaction.moveData(Shift.NONE, moving -> {});
        }
        if (unnamed > 0) {
            transaction.warn("shrinking drops " + UnnamedData.inWords(unnamed));
        }
        transaction.edit(editor -> editor.size().resize(size, !gaps.isEmpty()));
    }

    /** Moves down all that follows the gaps, and corrects the pointers that each descriptor declares. */
    private static void closeUp(
            List<Structure> nodes,
            OverlayDevice device,
            ShrinkPlan plan,
            List<ByteRange> gaps,
            Shift shift,
            Progress progress)
            throws IOException {

        Content before = device.snapshot();
        ByteRange affected = ByteRange.between(gaps.get(0).start(), plan.end());
        device.discard(affected);
        // What is left of a gap moves along, so that it stays as blank, or as surely freed, as it was.
        for (ByteRange range : ByteRange.subtract(List.of(ByteRange.between(affected.start(), plan.dataEnd())), gaps)) {
            device.place(range.moved(-shift.distance(range.start())), before, range.start());
        }
        // Going backwards, a file identifier is corrected before the checksum of the entry that embeds it.
        nodes.sort(Comparator.comparingLong(node -> -node.offset().orElse(0)));
        for (int i = 0; i < nodes.size(); i++) {
            progress.update("Moving", i, nodes.size());
            nodes.get(i).mover().follow(shift);
        }
    }

    private static List<Structure> allNodes(Volume volume, Progress progress) throws IOException {
        Map<String, Structure> nodes = new LinkedHashMap<>();
        for (StructureWalk walk = new StructureWalk(volume.layout().structures(), false); walk.pending() > 0; ) {
            progress.update("Reading", nodes.size(), 0);
            StructureWalk.Step step = walk.next();
            if (!step.isRepeat()) {
                nodes.putIfAbsent(step.node().title() + step.node().offset(), step.node());
            }
        }
        return new ArrayList<>(nodes.values());
    }
}
