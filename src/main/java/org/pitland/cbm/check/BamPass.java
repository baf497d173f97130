package org.pitland.cbm.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.BlockLink;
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
import org.pitland.volume.check.Finding;

/**
 * The last pass: compares the BAM with the blocks that are really in use, and each track's count with its bits. Lost
 * chains that the earlier passes found no owner for are offered as new files.
 */
record BamPass(DiskCheckState check, DosDisk disk) {
    private static final int MAX_BLOCKS_NAMED = 8;

    void run() throws IOException {
        Bam bam = disk.bam();
        if (bam.parts().contains(BamLayouts.SECOND_SIDE_OF_CC1541)) {
            reportMisplacedCounts();
        }
        NavigableSet<Integer> leaked = new TreeSet<>(check.leakedBlocks);
        for (Chain chain : check.lostChains) {
            if (isWorthKeeping(chain)) {
                chain.blocks().forEach(leaked::remove);
                reportLostChain(chain);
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
            List<Integer> unused = List.copyOf(leaked.subSet(first, end));
            report(CbmProblem.BAM_ALLOCATED_BUT_UNUSED, unused, "allocated but unused", true);
            checkCount(track);
        }
    }

    /**
     * Whether a lost chain is likely to be a file. A single block may look like one by chance, and side sectors and
     * directories hold no file's data.
     */
    private boolean isWorthKeeping(Chain chain) throws IOException {
        BlockLink last = disk.linkOf(chain.blocks().get(chain.size() - 1));
        return chain.size() > 1
                && disk.takesFiles(chain.first())
                && !SideSector.listsItself(disk.bytesAt(last), last)
                && !(disk.dos() == Dos.NATIVE && DosDirectory.isSubdirectoryHeader(disk, disk.linkOf(chain.first())));
    }

    private void reportLostChain(Chain chain) {
        BlockLink head = disk.linkOf(chain.first());
        String name = "LOST " + head.track() + "-" + head.sector();
        String subject = "a chain of " + chain.size() + " blocks at " + disk.nameOf(chain.first());
        Finding finding = CbmProblem.BAM_ALLOCATED_BUT_UNUSED.at(chain.source(), subject + " is allocated but unused");
        String words = "enter it as " + CbmName.ofFile(name, DosType.PRG.extension(), 0)
                + ", or free it if the directory is full";
        check.findings.add(finding, Stage.LOST_CHAINS, words, () -> {
            OptionalLong slot = DirectorySlots.claim(check.directories.get(0), check.allocator);
            if (slot.isEmpty()) {
                mark(chain.blocks(), true);
                return;
            }
            Bytes entry = disk.sectors().entryAt(slot.getAsLong());
            DosEntry.initialize(entry, DosType.PRG, head, chain.size());
            DosEntry.NAME.set(entry, name);
        });
    }

    private void report(CbmProblem problem, List<Integer> blocks, String words, boolean free) {
        if (!blocks.isEmpty()) {
            String named =
                    blocks.stream().limit(MAX_BLOCKS_NAMED).map(disk::nameOf).collect(Collectors.joining(", "));
            int unnamed = blocks.size() - MAX_BLOCKS_NAMED;
            String subject = named + (unnamed > 0 ? " and " + unnamed + " more on that track" : "");
            String message = subject + (blocks.size() == 1 ? " is " : " are ") + words;
            String remedy = (free ? "free " : "allocate ") + (blocks.size() == 1 ? "it" : "them");
            check.findings.add(
                    problem.at(Sectors.offsetOf(blocks.get(0)), message), Stage.BAM, remedy, () -> mark(blocks, free));
        }
    }

    private void mark(List<Integer> blocks, boolean free) throws IOException {
        for (int block : blocks) {
            disk.bam().mark(block, free);
        }
    }

    private void checkCount(int track) throws IOException {
        Bam bam = disk.bam();
        OptionalLong offset = bam.countOffset(track);
        if (offset.isPresent() && bam.storedCount(track) != bam.freeBits(track)) {
            String message = "the BAM counts " + bam.storedCount(track) + " free blocks on track "
                    + disk.region().prefix() + track + ", but its bits show " + bam.freeBits(track);
            Finding finding = CbmProblem.BAM_FREE_COUNT.at(offset.getAsLong(), message);
            check.findings.add(finding, Stage.BAM, "count them again", () -> bam.recount(track));
        }
    }

    private void reportMisplacedCounts() throws IOException {
        BamPart proper = BamLayouts.SECOND_SIDE;
        Bam bam = disk.bam();
        long offset = bam.offsetOf(proper, proper.counts().orElseThrow(), proper.firstTrack());
        Bytes misplaced =
                disk.sectors().from(bam.countOffset(proper.firstTrack()).orElseThrow());
        String message =
                "the second side's free counts are in " + proper.block() + ", so a drive takes that side for full";
        Finding finding = CbmProblem.BAM_FREE_COUNT.at(offset, message).harmlessIf(true);
        check.findings.add(finding, Stage.DETAILS, "move them to the header", () -> {
            disk.sectors().from(offset).put(0, misplaced);
            misplaced.clear();
        });
    }
}
