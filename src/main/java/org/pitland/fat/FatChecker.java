package org.pitland.fat;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.layout.Bytes;
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.FindingLog;
import org.pitland.volume.entry.EntryPath;

/** Checks that the volume is whole, that its tables agree, and that each cluster in use has exactly one owner. */
final class FatChecker {
    private record Pending(EntryPath path, FatDirectory directory, long cluster) {}

    private final FatImage image;
    private final FindingLog findings = new FindingLog();
    private final BitSet owned = new BitSet();
    private final Deque<Pending> pending = new ArrayDeque<>();

    private FatChecker(FatImage image) {
        this.image = image;
    }

    static List<Finding> check(FatImage image, Progress progress) throws IOException {
        FatChecker checker = new FatChecker(image);
        truncationOf(image).ifPresent(checker.findings::add);
        checker.checkCopies();
        checker.checkTree(progress);
        checker.checkLost();
        return checker.findings.all();
    }

    static Optional<Finding> truncationOf(FatImage image) {
        long missing = image.geometry.size() - image.place.length();
        return missing <= 0
                ? Optional.empty()
                : Optional.of(new Finding(
                        "fat-truncated",
                        Finding.Severity.ERROR,
                        image.place.end() - 1,
                        "FAT 3.1",
                        "the FAT volume is truncated: " + Sizes.exact(missing) + " are missing from its end"));
    }

    private void checkCopies() throws IOException {
        Bytes first = image.storedTable(0);
        for (int i = 1; i < image.geometry.tables() && image.soleTable().isEmpty(); i++) {
            if (!first.sameAs(image.storedTable(i))) {
                findings.add(new Finding(
                        "fat-copies-differ",
                        Finding.Severity.WARNING,
                        image.onDevice(image.geometry.table(i)).start(),
                        "FAT 4",
                        "allocation table " + (i + 1) + " differs from the first"));
            }
        }
    }

    private void checkTree(Progress progress) throws IOException {
        try {
            claim(image.root().chain);
            pending.add(new Pending(EntryPath.ROOT, image.root(), FatImage.ROOT));
        } catch (UnreadableException e) {
            report("fat-chain", image.place.start(), EntryPath.ROOT, String.valueOf(e.getMessage()));
        }
        while (!pending.isEmpty()) {
            progress.update("Checking", 0, 0);
            Pending folder = pending.removeFirst();
            for (FatDirectory.Child child : folder.directory.children()) {
                checkChild(folder, child);
            }
        }
    }

    private void checkChild(Pending folder, FatDirectory.Child child) throws IOException {
        EntryPath path = folder.path.child(child.name());
        long offset = image.placeOf(folder.directory, child.slot()).start();
        if (folder.directory.find(child.name()).orElseThrow().slot() != child.slot()) {
            report("fat-duplicate-name", offset, path, "its folder has another entry of this name");
        }
        try {
            List<Extent> chain = image.chainOf(child);
            if (!claim(chain)) {
                report("fat-cross-link", offset, path, "it shares clusters with another file or folder");
            } else if (child.isFolder()) {
                path.checkDepth();
                FatDirectory directory = image.directoryOf(child);
                if (directory
                        .parentEntry()
                        .filter(entry -> DirectoryEntry.clusterOf(entry, image.geometry.bits()) == folder.cluster)
                        .isEmpty()) {
                    findings.add(new Finding(
                            "fat-parent",
                            Finding.Severity.WARNING,
                            offset,
                            "FAT 6.5",
                            path + ": its entry '..' does not lead to its parent"));
                }
                pending.add(new Pending(path, directory, image.clusterOf(child)));
            } else if (AllocationTable.lengthOf(chain)
                    > Extent.blocksFor(ByteRange.totalLength(image.dataOf(child)), image.geometry.clusterSize())) {
                findings.add(new Finding(
                        "fat-long-chain",
                        Finding.Severity.WARNING,
                        offset,
                        "FAT 4",
                        path + ": it has more clusters than its size needs"));
            }
        } catch (UnreadableException e) {
            report("fat-chain", offset, path, String.valueOf(e.getMessage()));
        }
    }

    /** Returns false if one of the clusters has an owner already. */
    private boolean claim(List<Extent> chain) {
        boolean alone = true;
        for (Extent run : chain) {
            alone &= owned.get((int) run.start(), (int) run.end()).isEmpty();
            owned.set((int) run.start(), (int) run.end());
        }
        return alone;
    }

    private void checkLost() throws IOException {
        AllocationTable table = image.table();
        long lost = IntStream.range(AllocationTable.FIRST, AllocationTable.FIRST + table.clusters())
                .filter(cluster -> !table.isFree(cluster) && !table.isBad(cluster) && !owned.get(cluster))
                .count();
        if (lost > 0) {
            findings.add(new Finding(
                    "fat-lost-clusters",
                    Finding.Severity.WARNING,
                    image.onDevice(image.geometry.table(0)).start(),
                    "FAT 4",
                    "clusters that are marked as used belong to no file: " + lost));
        }
    }

    private void report(String code, long offset, EntryPath path, String problem) {
        findings.add(new Finding(code, Finding.Severity.ERROR, offset, "FAT 4", path + ": " + problem));
    }
}
