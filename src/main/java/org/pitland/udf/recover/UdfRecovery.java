package org.pitland.udf.recover;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.overlay.OverlayDevice;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.PathComponent;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.icb.FileNode;
import org.pitland.udf.icb.NodeContent;
import org.pitland.udf.tree.NodeAttributes;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.RecoverableFile;
import org.pitland.volume.entry.Verdict;

/**
 * Finds the files that the volume's tree no longer reaches. The steps are:
 *
 * <ol>
 *   <li>{@link DescriptorScan}: find the file entries in all blocks that the tree does not own.
 *   <li>{@link FormerPartitions}: work out each entry's block size, and where its pointers lead.
 *   <li>{@link FormerNames}: collect the names.
 *   <li>Judge each file by what else claims its blocks, and by {@link ForgottenFiles}.
 * </ol>
 */
public final class UdfRecovery {
    private static final Set<Integer> RECOVERED = Set.of(FileType.FILE, FileType.REAL_TIME, FileType.SYMBOLIC_LINK);

    private static final String SHARED = "another file claims some of its blocks";
    /** This bounds the work where a hostile image gives all its files the same blocks. */
    private static final int MOST_COMPARED = 64;

    /** An entry, and the ranges of the image that it claims for its content. */
    private record Claim(FoundEntry entry, List<ByteRange> ranges) {}

    private final PresentVolume present;
    private final FormerNames names;
    private final ForgottenFiles forgotten;

    private UdfRecovery(PresentVolume present, FormerNames names, List<FoundEntry> found) {
        this.present = present;
        this.names = names;
        forgotten = new ForgottenFiles(present, names, found);
    }

    /** {@code choice} selects the present volume. Its block size holds for the entries only if no volume opens. */
    public static List<RecoverableFile> find(OverlayDevice device, VolumeChoice choice, Progress progress)
            throws IOException {
        FormerNames names = new FormerNames();
        PresentVolume present = new PresentVolume(device, choice, names);
        List<ByteRange> unowned = ByteRange.subtract(device.recordedRanges(device.whole()), present.ownedRanges());
        OptionalInt blockSize = present.key().isPresent() ? OptionalInt.empty() : choice.blockSize();
        List<FoundEntry> found = new FormerPartitions(
                        device, new DescriptorScan(device, unowned, progress), present, blockSize)
                .resolve();
        found.sort(Comparator.comparingLong(FoundEntry::offset));
        for (FoundEntry entry : found) {
            if (entry.node().fileType() == FileType.DIRECTORY) {
                names.addFound(entry);
            }
        }
        return new UdfRecovery(present, names, found).files(found, progress);
    }

    private List<RecoverableFile> files(List<FoundEntry> found, Progress progress) throws IOException {
        // Mirrors and moved tables repeat an entry. The copy that lies last stands for all that agree with it.
        Map<List<Object>, Claim> distinct = new LinkedHashMap<>();
        for (FoundEntry entry : found) {
            if (!present.hasInTree(entry)) {
                Claim claim = new Claim(entry, rangesOf(entry));
                Object same = entry.node().uniqueId() == 0 ? entry.offset() : PresentVolume.Identity.of(entry.node());
                distinct.merge(
                        List.of(same, entry.block(), claim.ranges),
                        claim,
                        (earlier, later) -> later.entry.proven() || !earlier.entry.proven() ? later : earlier);
            }
        }
        List<Claim> claims = new ArrayList<>(distinct.values());
        // The newest come first, so that of two files with the same blocks the older is called overwritten.
        claims.sort(Comparator.comparing((Claim claim) -> forgotten.isOfPresent(claim.entry))
                .thenComparingLong(claim -> claim.entry.node().uniqueId())
                .thenComparingLong(claim -> claim.entry.offset())
                .reversed());
        List<ByteRange> entryBlocks = ByteRange.union(found.stream()
                .map(entry -> new ByteRange(entry.offset(), entry.volume().blockSize()))
                .toList());
        List<Verdict> verdicts = judgeOverlaps(claims);
        List<RecoverableFile> files = new ArrayList<>();
        for (int i = 0; i < claims.size(); i++) {
            progress.update("Searching", i, claims.size());
            Claim claim = claims.get(i);
            FileNode node = claim.entry.node();
            if (RECOVERED.contains(node.fileType()) && !IcbTag.isStream(node.bytes())) {
                files.add(describe(
                        claim,
                        verdicts.get(i)
                                .partialIf(claim.ranges.stream().anyMatch(present::owns), "its blocks are in use again")
                                .unsureIf(
                                        claim.ranges.stream()
                                                .anyMatch(range -> !ByteRange.overlapping(entryBlocks, range)
                                                        .isEmpty()),
                                        "file entries lie among its bytes")));
            }
        }
        return files;
    }

    private static List<ByteRange> rangesOf(FoundEntry entry) throws IOException {
        try {
            return entry.node().isEmbedded() ? List.of() : entry.node().dataRanges(entry.space());
        } catch (UnreadableException extentsLost) {
            return List.of();
        }
    }

    /** For each claim, what follows from the others that have some of the same bytes. */
    private List<Verdict> judgeOverlaps(List<Claim> newestFirst) {
        record Piece(ByteRange range, int owner) {}
        List<Piece> pieces = new ArrayList<>();
        for (int i = 0; i < newestFirst.size(); i++) {
            for (ByteRange range : newestFirst.get(i).ranges) {
                pieces.add(new Piece(range, i));
            }
        }
        pieces.sort(Comparator.comparingLong(piece -> piece.range.start()));
        List<Verdict> verdicts = new ArrayList<>(Collections.nCopies(newestFirst.size(), Verdict.WHOLE));
        List<Piece> open = new ArrayList<>();
        for (Piece piece : pieces) {
            open.removeIf(other -> other.range.end() <= piece.range.start());
            for (Piece other : open) {
                int newer = Math.min(piece.owner, other.owner);
                int older = Math.max(piece.owner, other.owner);
                boolean certain = isSurelyNewer(newestFirst.get(newer).entry, newestFirst.get(older).entry);
                verdicts.set(newer, verdicts.get(newer).unsureIf(!certain, SHARED));
                verdicts.set(
                        older,
                        verdicts.get(older)
                                .partialIf(certain, "a newer file has used its blocks")
                                .unsureIf(true, SHARED));
            }
            // Every piece that is left out has been judged not whole, and overlaps those that stay.
            if (open.size() == MOST_COMPARED) {
                open.remove(Collections.min(open, Comparator.comparingLong(other -> other.range.end())));
            }
            open.add(piece);
        }
        return verdicts;
    }

    private boolean isSurelyNewer(FoundEntry one, FoundEntry other) {
        if (!one.proven() || !forgotten.isOfPresent(one)) {
            return false;
        }
        // An older file may have grown into the blocks of a newer one that was deleted.
        return !forgotten.isOfPresent(other)
                || (one.node().uniqueId() > other.node().uniqueId()
                        && !one.changed().isBefore(other.changed()));
    }

    private RecoverableFile describe(Claim claim, Verdict byOthers) throws IOException {
        FoundEntry entry = claim.entry;
        FileNode node = entry.node();
        EntryPath path = names.pathOf(entry);
        Attributes attributes = NodeAttributes.read(node, false);
        try {
            NodeContent content = node.content(entry.space());
            content.locate(0, content.available());
            Content bytes = new Slice(content, new ByteRange(0, content.available()));
            Verdict verdict = byOthers.partialIf(bytes.size() < node.size(), "its list of extents is too short")
                    .unsureIf(entry.isEmptied(), "its entry was emptied when it was deleted")
                    .unsureIf(!entry.proven(), "the start of its partition is a guess")
                    .unsureIf(
                            Tag.coveredLength(node.bytes()) < node.form().layout.sizeOf(node.bytes()),
                            "its entry has no checksum")
                    .unsureIf(
                            !claim.ranges.isEmpty() && forgotten.mayHaveOverwritten(entry),
                            "a file that left no trace may have used its blocks");
            String target = node.fileType() == FileType.SYMBOLIC_LINK && bytes.size() <= PathComponent.MAX_TARGET_BYTES
                    ? PathComponent.decode(Bytes.read(bytes, 0, (int) bytes.size()))
                            .orElse("")
                    : "";
            String origin = present.key().isEmpty()
                    ? "found by its entry"
                    : forgotten.isOfPresent(entry) ? "deleted or orphaned" : "of a former volume";
            EntryKind kind = target.isEmpty() ? EntryKind.FILE : EntryKind.SYMBOLIC_LINK;
            return new RecoverableFile(path, origin, kind, attributes, bytes, target, claim.ranges, verdict);
        } catch (UnreadableException extentsLost) {
            Verdict verdict = Verdict.partial("its extents cannot be followed");
            return new RecoverableFile(
                    path, "unreachable", EntryKind.FILE, attributes, Content.of(new byte[0]), "", List.of(), verdict);
        }
    }
}
