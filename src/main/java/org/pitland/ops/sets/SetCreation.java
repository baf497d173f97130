package org.pitland.ops.sets;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.host.Exit;
import org.pitland.io.Progress;
import org.pitland.io.Segment;
import org.pitland.ops.create.NewImage;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Notice;
import org.pitland.space.Extent;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.Membership;
import org.pitland.udf.format.Profile;
import org.pitland.udf.format.SetBlueprint;
import org.pitland.udf.format.UdfBlueprint;
import org.pitland.udf.format.UdfPlanner;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.entry.SizeEstimator;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.format.ImagePlan;
import org.pitland.volumeset.SetFolder;

/** Spreads a folder over as many members of a volume set as it needs. */
public final class SetCreation {
    private static final long BLOCK_SIZE = 2048;

    /** The blocks that a standalone member keeps spare. */
    private static final int MARGIN = 8;

    private final Path target;
    private final FormatSettings options;
    private final boolean standalone;
    private final Clock clock;
    private final Instant now;
    private final HostScan scan;
    private final ImportNode root;

    /** Reads the folder. The options give each member's size. */
    public SetCreation(
            Path target, Path folder, FormatSettings options, boolean standalone, Clock clock, Progress progress)
            throws IOException {
        OptionException.check(options.has(CommonOptions.SIZE), "--size", "is needed: the size of each member");

        this.target = target;
        this.options = options.withDefault(CommonOptions.BLOCK_SIZE, BLOCK_SIZE);
        this.standalone = standalone;
        this.clock = clock;
        now = clock.instant();
        checkTarget();
        scan = HostScan.ofFolder(folder, Optional.of(target), clock, progress);
        root = scan.sources().get(0);
    }

    private void checkTarget() throws IOException {
        for (Path file : Files.exists(target) ? SetFolder.filesIn(target) : List.<Path>of()) {
            if (SetFolder.sessionIn(file).isPresent()) {
                throw new FileSystemException(
                        file.toString(),
                        null,
                        "this image is already labelled, and is left as it is; choose another folder");
            }
        }
    }

    /** What was left out or renamed. */
    public List<Notice> notices() {
        return scan.notices();
    }

    /**
     * The filled set, not yet saved, on the fewest members that hold it. That number is found by trying: upwards in
     * growing steps from an estimate, and then by halving.
     */
    public Document build(Progress progress) throws IOException {
        long capacity = new SetBlueprint(options, 1, standalone, now).freeBytesEach();
        SizeEstimator estimator = Profile.of(options).sizeEstimator(1);
        if (standalone) {
            checkEachFits(root, EntryPath.ROOT, estimator, capacity);
        }
        long room = capacity
                + (long) UdfBlueprint.FIRST_BLOCKS * Profile.of(options).blockSize();
        long count = Math.max(
                standalone ? fewestForWholeFiles(estimator, capacity) : 1,
                Extent.blocksFor(root.size(estimator), room));
        long enough = 0;
        for (long tooFew = count - 1, step = 1; ; step *= 2) {
            try {
                Document built = fill(count, progress);
                if (count == tooFew + 1) {
                    return built;
                }
                built.close();
                enough = count;
            } catch (NoSpaceException e) {
                if (count > root.count() && standalone) {
                    throw e;
                }
                tooFew = count;
            }
            count = enough > 0
                    ? Math.max(tooFew + 1, (tooFew + enough) / 2)
                    : Math.max(count + 1, Math.min(count + step, Membership.MAX_COUNT));
        }
    }

    /** No fewer members can do, since each holds only so many of the files that have some size or more. */
    private long fewestForWholeFiles(SizeEstimator estimator, long capacity) {
        List<Long> sizes = new ArrayList<>();
        Set<Object> linked = new HashSet<>();
        for (Deque<ImportNode> pending = new ArrayDeque<>(List.of(root)); !pending.isEmpty(); ) {
            ImportNode node = pending.pop();
            pending.addAll(node.children());
            if (node.kind() == EntryKind.FILE && (node.identity() == null || linked.add(node.identity()))) {
                sizes.add(estimator.ofFile(node.content().size()));
            }
        }
        sizes.sort(Comparator.reverseOrder());
        long fewest = 1;
        for (int i = 0; i < sizes.size(); i++) {
            fewest = Math.max(fewest, Extent.blocksFor(i + 1L, capacity / sizes.get(i)));
        }
        return fewest;
    }

    private static void checkEachFits(ImportNode source, EntryPath path, SizeEstimator estimator, long capacity)
            throws IOException {
        if (source.kind() == EntryKind.FILE
                && estimator.ofFile(source.content().size())
                                + estimator.ofFolder(List.of()) * (MARGIN + 3L * path.depth())
                        > capacity) {
            throw path.refusal(
                    "at " + Sizes.exact(source.content().size()) + " it is too large for a member, which holds "
                            + Sizes.exact(capacity)
                            + " with its folders, and a standalone set splits no file; choose a larger --size");
        }
        for (ImportNode child : source.children()) {
            checkEachFits(child, path.child(child.name()), estimator, capacity);
        }
    }

    private Document fill(long count, Progress progress) throws IOException {
        SetBlueprint blueprint = new SetBlueprint(options, (int) Math.min(count, Integer.MAX_VALUE), standalone, now);
        return NewImage.of(
                        new ImagePlan(blueprint, 0, false, false, true, UdfPlanner.lastStep(options), Map.of()),
                        root,
                        clock)
                .build(progress);
    }

    /** The members of a built set, in order. */
    public static List<Segment> membersOf(Document built) {
        return built.segments().stream()
                .sorted(Comparator.comparingInt(
                                (Segment segment) -> segment.name().length())
                        .thenComparing(Segment::name))
                .toList();
    }

    /** Writes every member, or none. */
    public void write(Document built, boolean verify, Progress progress) throws IOException {
        Exit.waitsFor(progress, watched -> writeMembers(built, verify, watched));
    }

    private void writeMembers(Document built, boolean verify, Progress progress) throws IOException {
        List<Segment> members = membersOf(built);
        for (Segment member : members) {
            checkAbsent(target.resolve(member.name()));
        }
        Files.createDirectories(target);
        built.saver().verifyWrites(verify);
        List<Path> written = new ArrayList<>();
        try {
            for (Segment member : members) {
                Path file = target.resolve(member.name());
                built.saver()
                        .saveCopy(
                                member.range(),
                                file,
                                (step, done, total) ->
                                        progress.update(step, written.size() * total + done, members.size() * total));
                written.add(file);
            }

        } catch (IOException | RuntimeException e) {
            for (Path file : written) {
                Files.deleteIfExists(file);
            }
            throw e;
        }
    }

    static void checkAbsent(Path file) throws IOException {
        if (Files.exists(file, NOFOLLOW_LINKS)) {
            throw new FileAlreadyExistsException(
                    file.toString(), null, "already exists, and is left as it is; move it away");
        }
    }
}
