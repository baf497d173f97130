package org.pitland.cbm.check;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.edit.ChainWriter;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;
import org.pitland.layout.FieldValue;
import org.pitland.layout.Layout;
import org.pitland.volume.check.Finding;

/** Checks one relative file, by comparing its side sectors with those that would be built from its chain of data. */
final class SideSectorPass {
    private final DiskCheckState check;
    private final DosDisk disk;
    private final DosFile file;
    private final Chain index;
    private final List<Integer> data;

    SideSectorPass(DiskCheckState check, DosFile file) throws IOException {
        this.check = check;
        this.file = file;
        disk = check.disk;
        index = file.chain(DosFile.Role.SIDE_SECTORS);
        data = file.chain(DosFile.Role.DATA).blocks();
    }

    /** Returns whether the file has the right number of side sectors, so that its block count can be checked. */
    boolean run() throws IOException {
        if (data.isEmpty()) {
            Finding finding = finding(file.place().start(), "it has no data for side sectors to list");
            check.findings.add(finding, Stage.INDEXES, "make it an empty sequential file", () -> {
                DosEntry.TYPE.set(file.bytes(), DosEntry.CLOSED | DosType.SEQ.code());
                BlockLink.NONE.write(DosEntry.SIDE.in(file.bytes()));
            });
            return false;
        }
        boolean withSuper = index.size() > 0 && SideSector.isSuper(disk.bytesOf(index.first()));
        Optional<Integer> shared = index.blocks().stream()
                .filter(block -> check.usage.usersOf(disk, block) > 1)
                .findFirst();
        int needed = SideSector.countFor(data.size(), withSuper);
        if (!index.isWhole()) {
            rebuild(CbmProblem.ofChain(disk, index, file.path() + ": the chain of side sectors"));
        } else if (shared.isPresent()) {
            rebuild(CbmProblem.BLOCK_SHARED.at(
                    Sectors.offsetOf(shared.get()),
                    file.path() + ": the side sector at " + disk.nameOf(shared.get())
                            + " is shared with another chain"));
        } else if (index.size() != needed || (!withSuper && data.size() > SideSector.MOST_WITHOUT_SUPER)) {
            rebuild(finding(
                    file.place().start(),
                    "its " + index.size() + " side sectors do not fit its " + data.size() + " blocks of data"));
        } else {
            compare(withSuper);
            return true;
        }
        return false;
    }

    private Finding finding(long offset, String problem) {
        return CbmProblem.SIDE_SECTORS.at(offset, file.path() + ": " + problem);
    }

    /**
     * Reports a finding whose fix writes new side sectors, if there is room. Old side sectors that nothing shares are
     * reused.
     */
    private void rebuild(Finding finding) {
        boolean withSuper = disk.dos().hasSuperSideSectors() || data.size() > SideSector.MOST_WITHOUT_SUPER;
        long reusable = index.blocks().stream()
                .filter(block -> check.usage.usersOf(disk, block) == 1
                        && disk.takesFiles(block)
                        && disk.sectors().errorOf(block) == 0)
                .count();
        if (!check.reserveBlocks(Math.max(0, SideSector.countFor(data.size(), withSuper) - (int) reusable))) {
            check.findings.add(finding);
            return;
        }
        check.findings.add(finding, Stage.INDEXES, "write new side sectors from the chain of data", () -> {
            check.allocator.release(index.blocks());
            new ChainWriter(check.allocator).reindex(file.bytes(), data, withSuper);
        });
    }

    private void compare(boolean withSuper) throws IOException {
        Bytes firstSide = disk.bytesOf(index.blocks().get(withSuper ? 1 : 0));
        if (!SideSector.isRecordLength(file.recordLength())) {
            int recorded = SideSector.RECORD_LENGTH.getInt(firstSide);
            int length = SideSector.isRecordLength(recorded) ? recorded : SideSector.LONGEST_RECORD;
            Finding finding = finding(file.offsetOf(DosEntry.RECORD), "its record length is " + file.recordLength());
            check.findings.add(
                    finding, Stage.INDEXES, "make it " + length, () -> DosEntry.RECORD.set(file.bytes(), length));
            return;
        }
        List<Bytes> expected =
                SideSector.buildIndex(disk.linksOf(index.blocks()), withSuper, disk.linksOf(data), file.recordLength());
        for (int i = 0; i < expected.size(); i++) {
            int block = index.blocks().get(i);
            Layout layout = withSuper && i == 0 ? SideSector.SUPER : SideSector.LAYOUT;
            Bytes right = expected.get(i);
            int at = Arrays.mismatch(right.toArray(), disk.bytesOf(block).toArray());
            if (at >= 0) {
                String field = layout.describe(right, pointer -> OptionalLong.empty()).stream()
                        .filter(row -> row.depth() == 0 && at < row.offset() + row.length())
                        .findFirst()
                        .map(FieldValue::name)
                        .orElse("Unused Bytes");
                String problem = "the " + layout.name().toLowerCase(Locale.ROOT) + " at " + disk.nameOf(block)
                        + " does not match the file in its " + field.toLowerCase(Locale.ROOT);
                // Stray bytes after the last link of a side sector are never read.
                boolean afterLastLink = right.from(at & ~1).isZero();
                check.findings.add(
                        finding(Sectors.offsetOf(block) + at, problem).harmlessIf(afterLastLink),
                        Stage.INDEXES,
                        "write the side sectors again from the chain of data",
                        () -> disk.bytesOf(block).put(0, right));
            }
        }
    }
}
