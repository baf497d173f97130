package org.pitland.volume.video;

import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.RefusedException;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.check.CheckResult;
import org.pitland.volume.check.Finding;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Finds a DVD whose files are not where its IFO files say. Players that read the disc then fail, or show rubbish. */
public final class DvdCheck implements CheckResult {
    private static final String CODE = "dvd-file-misplaced";

    /** Runs an edit that calls {@link DvdPlacement#repair}. */
    @FunctionalInterface
    public interface Repair {
        void run(Instant now) throws IOException;
    }

    /** A volume's tree, read in the way that an editor's is. */
    private record Tree(Volume volume) implements EditedTree {
        @Override
        public Optional<Entry> find(EntryPath path) throws IOException {
            return volume.find(path);
        }

        @Override
        public List<String> namesIn(EntryPath folder) throws IOException {
            return volume.list(Lookup.folder(volume, folder)).stream()
                    .map(Entry::name)
                    .toList();
        }

        @Override
        public List<ByteRange> dataRanges(EntryPath file) throws IOException {
            return volume.dataRanges(Lookup.entry(volume, file));
        }
    }

    private final Finding finding;
    private final Repair repair;

    private DvdCheck(Finding finding, Repair repair) {
        this.finding = finding;
        this.repair = repair;
    }

    /** Adds this check to that of a volume's structures. Files are moved only once those structures are sound. */
    public static CheckResult after(CheckResult structures, Volume volume, Content image, Repair repair)
            throws IOException {
        try {
            DvdFolder folder = DvdFolder.read(new Tree(volume), image);
            List<DvdFolder.Member> misplaced = folder.misplaced();
            if (misplaced.isEmpty()) {
                return structures;
            }
            DvdFolder.Member first = misplaced.get(0);
            String where = first.ranges().size() > 1
                    ? "in " + first.ranges().size() + " pieces"
                    : "at sector " + first.start() / DvdVideo.SECTOR;
            Finding finding = finding(
                    first.start(),
                    first.path() + " lies " + where + ", but the IFO files expect it at sector "
                            + first.sectorsFrom(folder.origin()).start()
                            + (misplaced.size() > 1
                                    ? "; " + misplaced.size() + " of the DVD's files are out of place"
                                    : ""));
            boolean fixable = structures.findings().stream()
                            .allMatch(other -> !other.isError() || other.fix().isPresent())
                    && volume.writeStatus().lastingReadOnlyReason().isEmpty();
            return structures.and(
                    fixable
                            ? new DvdCheck(finding.withFix("move the files to their sectors"), repair)
                            : CheckResult.of(List.of(finding)));
        } catch (RefusedException unfit) {
            return structures.and(CheckResult.of(List.of(finding(0, String.valueOf(unfit.getMessage())))));
        } catch (UnreadableException reportedAlready) {
            return structures;
        }
    }

    private static Finding finding(long offset, String message) {
        return new Finding(CODE, Finding.Severity.ERROR, offset, "UDF 6.9", message);
    }

    @Override
    public List<Finding> findings() {
        return List.of(finding);
    }

    @Override
    public boolean repair(Instant now) throws IOException {
        repair.run(now);
        return true;
    }
}
