package org.pitland.ops.transfer;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.io.UnreadableException;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Compares two trees, each an image's or a folder's. */
public final class Comparison {
    /** How an entry differs. */
    public enum Kind {
        ONLY_IN_FIRST,
        ONLY_IN_SECOND,
        TYPE,
        /** A file's bytes, or a link's target. */
        CONTENT,
        /** Mode or modification time, to the second. */
        ATTRIBUTES
    }

    /** A folder that only one side has counts as one difference, whatever it holds. */
    public record Difference(EntryPath path, Kind kind) {}

    /** One side, and what of it cannot be compared. */
    public record Tree(ImportNode root, List<Notice> notices) {}

    private final boolean attributes;
    private final Progress progress;
    private final List<Difference> differences = new ArrayList<>();

    private long compared;

    private Comparison(boolean attributes, Progress progress) {
        this.attributes = attributes;
        this.progress = progress;
    }

    /** An image's tree, which can be read while the document stays as it is. */
    public static Tree treeOf(Document document, Progress progress) throws IOException {
        VolumeScan scan = VolumeScan.ofRoot(document.volume(), progress);
        return new Tree(scan.sources().get(0), scan.notices());
    }

    public static Tree treeOf(Path folder, Progress progress) throws IOException {
        HostScan scan = HostScan.ofFolder(folder, Optional.empty(), Clock.systemUTC(), progress);
        return new Tree(scan.sources().get(0), scan.notices());
    }

    /** The differences, in order of their paths. */
    public static List<Difference> between(Tree first, Tree second, boolean attributes, Progress progress)
            throws IOException {
        Comparison comparison = new Comparison(attributes, progress);
        comparison.compareFolders(EntryPath.ROOT, first.root, second.root);
        return comparison.differences;
    }

    private void compareFolders(EntryPath path, ImportNode first, ImportNode second) throws IOException {
        Map<String, ImportNode> firsts = new HashMap<>();
        Map<String, ImportNode> seconds = new HashMap<>();
        first.children().forEach(child -> firsts.put(child.name(), child));
        second.children().forEach(child -> seconds.put(child.name(), child));
        Set<String> names = new TreeSet<>(firsts.keySet());
        names.addAll(seconds.keySet());
        for (String name : names) {
            ImportNode one = firsts.get(name);
            ImportNode other = seconds.get(name);
            try {
                kindOf(one, other).ifPresent(kind -> differences.add(new Difference(path.child(name), kind)));
            } catch (UnreadableException e) {
                throw e.about(path.child(name));
            }
            if (one != null && other != null && one.kind() == other.kind()) {
                compareFolders(path.child(name), one, other);
            }
        }
    }

    private Optional<Kind> kindOf(@Nullable ImportNode one, @Nullable ImportNode other) throws IOException {
        if (one == null || other == null) {
            return Optional.of(one == null ? Kind.ONLY_IN_SECOND : Kind.ONLY_IN_FIRST);
        }
        if (one.kind() != other.kind()) {
            return Optional.of(Kind.TYPE);
        }
        if (!one.target().equals(other.target())
                || !one.content()
                        .sameAs(other.content(), (step, done, total) -> progress.update(step, ++compared, 0))) {
            return Optional.of(Kind.CONTENT);
        }
        boolean alike = one.attributes().mode() == other.attributes().mode()
                && one.attributes().modified().getEpochSecond()
                        == other.attributes().modified().getEpochSecond();
        return attributes && !alike ? Optional.of(Kind.ATTRIBUTES) : Optional.empty();
    }
}
