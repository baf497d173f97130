package org.pitland.cbm.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.BamPart;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.edit.DirectorySlots;
import org.pitland.cbm.read.Bam;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;

/** Compares the BAM with the actual use of the blocks, and each track's count with its bits. */
final class BamPass {
    private static final int MOST_NAMED = 8;

    private final DiskCheckState check;
    private final DosDisk disk;
    private final Bam bam;
    private final CbmFindings faults;

    BamPass(DiskCheckState check) {
        this.check = check;
        disk = check.disk;
        bam = disk.bam();
        faults = check.findings;
    }

    void run() throws IOException {
        if (bam.parts().contains(BamLayouts.SECOND_SIDE_OF_CC1541)) {
            reportMisplacedCounts();
        }
        NavigableSet<Integer> leaked = new TreeSet<>(check.leakedBlocks);
        for (Chain chain : check.lostChains) {
            if (isWorthKeeping(chain)) {
                chain.blocks().forEach(leaked::remove);
                keep(chain);
            }
        }
        for (int track = disk.region().firstTrack(); track <= bam.lastTrack(); track++) {
            int first = disk.region().blockOf(track, 0);
            int end = first + disk.region().geometry().sectorsOn(track);
            List<Integer> unmarked = new ArrayList<>();
            for (int block = first; block < end; block++) {
                if (bam.isFree(block) && check.usage.usersOf(disk, block) > 0) {
                    unmarked.add(block);
                }
            }
            report(CbmProblem.BAM_USED_BUT_FREE, unmarked, "in use, but free in the BAM", false);
            report(
                    CbmProblem.BAM_ALLOCATED_BUT_UNUSED,
                    List.copyOf(leaked.subSet(first, true, end, false)),
                    "allocated but unused",
                    true);
            checkCount(track);
        }
    }

    /** Two blocks do not link up by chance. Side sectors and directories are no file's data. */
    private boolean isWorthKeeping(Chain chain) throws IOException {
        int head = chain.blocks().get(0);
        return chain.size() > 1
                && disk.takesFiles(head)
                && !SideSector.listsItself(
                        check.block(chain.blocks().get(chain.size() - 1)),
                        disk.linkOf(chain.blocks().get(chain.size() - 1)))
                && !(disk.dos() == Dos.NATIVE && DosDirectory.isSubdirectoryHeader(disk, disk.linkOf(head)));
    }

    private void keep(Chain chain) {
        int head = chain.blocks().get(0);
        DosDirectory root = check.directories.get(0);
        String name =
                "LOST " + disk.linkOf(head).track() + "-" + disk.linkOf(head).sector();
        faults.add(
                CbmProblem.BAM_ALLOCATED_BUT_UNUSED.at(
                        Sectors.offsetOf(head),
                        "a chain of " + chain.size() + " blocks at " + disk.nameOf(head) + " is allocated but unused"),
                Stage.LOST_CHAINS,
                "enter it as " + CbmName.ofFile(name, DosType.PRG.extension(), 0)
                        + ", or free it if the directory is full",
                () -> {
                    OptionalLong slot = DirectorySlots.claim(root, check.allocator);
                    if (slot.isEmpty()) {
                        mark(chain.blocks(), true);
                        return;
                    }
                    Bytes entry = DirectorySlots.at(disk, slot.getAsLong());
                    DosEntry.initialize(entry, DosType.PRG, disk.linkOf(head), chain.size());
                    DosEntry.NAME.set(entry, name);
                });
    }

    private void report(CbmProblem problem, List<Integer> blocks, String words, boolean free) {
        if (!blocks.isEmpty()) {
            String names = blocks.stream().limit(MOST_NAMED).map(disk::nameOf).collect(Collectors.joining(", "))
                    + (blocks.size() > MOST_NAMED
                            ? " and " + (blocks.size() - MOST_NAMED) + " more on that track"
                            : "");
            faults.add(
                    problem.at(
                            Sectors.offsetOf(blocks.get(0)), names + (blocks.size() == 1 ? " is " : " are ") + words),
                    Stage.BAM,
                    (free ? "free " : "allocate ") + (blocks.size() == 1 ? "it" : "them"),
                    () -> mark(blocks, free));
        }
    }

    private void mark(List<Integer> blocks, boolean free) throws IOException {
        for (int block : blocks) {
            bam.mark(block, free);
        }
    }

    private void checkCount(int track) throws IOException {
        OptionalLong offset = bam.countOffset(track);
        if (offset.isPresent() && bam.storedCount(track) != bam.freeBits(track)) {
            faults.add(
                    CbmProblem.BAM_FREE_COUNT.at(
                            offset.getAsLong(),
                            "the BAM counts " + bam.storedCount(track) + " free blocks on track "
                                    + disk.region().prefix() + track + ", but its bits show " + bam.freeBits(track)),
                    Stage.BAM,
                    "count them again",
                    () -> bam.recount(track));
        }
    }

    private void reportMisplacedCounts() throws IOException {
        BamPart proper = BamLayouts.SECOND_SIDE;
        long offset = bam.offsetOf(proper, proper.counts().orElseThrow(), proper.firstTrack());
        Bytes misplaced =
                disk.sectors().from(bam.countOffset(proper.firstTrack()).orElseThrow());
        faults.add(
                CbmProblem.BAM_FREE_COUNT
                        .at(
                                offset,
                                "the second side's free counts are in "
                                        + proper.bits().block() + ", so a drive takes that side for full")
                        .harmlessIf(true),
                Stage.DETAILS,
                "move them to the header",
                () -> {
                    disk.sectors().from(offset).put(0, misplaced);
                    misplaced.clear();
                });
    }
}
