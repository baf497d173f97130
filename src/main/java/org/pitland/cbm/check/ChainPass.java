package org.pitland.cbm.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.edit.ChainWriter;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;
import org.pitland.volume.check.Finding;

/**
 * Follows every file's chains, and reports loops, links out of range, and blocks that two things share.
 *
 * <p>The first claimant of a block is taken as its owner, so the order matters: the header and the BAM, the
 * directories, a 1581's partitions, the files whose entries have the right block count, and last all other files.
 */
final class ChainPass {
    private final DiskCheckState check;
    private final DosDisk disk;

    /** For each block, the name of the first thing that claimed it. */
    private final Map<Integer, Supplier<String>> owners = new HashMap<>();

    private final List<DosFile> sound = new ArrayList<>();

    ChainPass(DiskCheckState check) {
        this.check = check;
        disk = check.disk;
    }

    /** Returns the files whose chains are sound. Side sectors are left to {@link SideSectorPass}. */
    List<DosFile> run() throws IOException {
        disk.systemBlocks().forEach(block -> owners.put(block, () -> "the header and BAM"));
        for (DosDirectory directory : check.directories) {
            Supplier<String> name = () -> "the directory of " + directory.path();
            directory.blocks().forEach(block -> owners.putIfAbsent(block, name));
        }
        // Of two files that share a block, the one whose entry has the right count is the likelier owner.
        List<List<DosFile>> ranks = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (DosFile file : check.files()) {
            int rank = file.actualBlocks() == file.storedBlocks() ? 1 : 2;
            ranks.get(file.form() == DosFile.Form.PARTITION ? 0 : rank).add(file);
        }
        for (DosFile file : ranks.stream().flatMap(List::stream).toList()) {
            boolean whole = true;
            boolean indexSound = true;
            for (DosFile.Part part : file.parts()) {
                if (part.role() != DosFile.Role.SIDE_SECTORS) {
                    boolean partWhole = checkPart(file, part, indexSound);
                    whole &= partWhole;
                    indexSound &= partWhole || part.role() != DosFile.Role.INDEX;
                }
            }
            if (whole) {
                sound.add(file);
            }
        }
        return sound;
    }

    /**
     * Claims a part's blocks, and returns whether the part is sound. The fix for a VLIR record may write to the file's
     * index, so the fix is only announced until the index is sound.
     */
    private boolean checkPart(DosFile file, DosFile.Part part, boolean indexSound) throws IOException {
        Chain chain = part.chain();
        Supplier<String> name = () -> file.path().toString();
        int ownBlocks = chain.countAdmitted(block -> owners.putIfAbsent(block, name) == null);
        if (ownBlocks == chain.size() && chain.isWhole()) {
            return true;
        }
        String subject = file.path() + ": " + part.describe();
        List<Finding> found = new ArrayList<>();
        if (ownBlocks < chain.size()) {
            int shared = chain.blocks().get(ownBlocks);
            found.add(CbmProblem.BLOCK_SHARED.at(
                    Sectors.offsetOf(shared),
                    subject + " shares " + disk.nameOf(shared) + " with "
                            + requireNonNull(owners.get(shared)).get()));
        }
        if (!chain.isWhole() && part.role() == DosFile.Role.PARTITION) {
            found.add(CbmProblem.PARTITION_RANGE.at(file.place().start(), subject + " does not lie within the disk"));
        } else if (!chain.isWhole()) {
            found.add(CbmProblem.ofChain(disk, chain, subject));
        }
        Optional<Remedy> remedy =
                part.role() == DosFile.Role.PARTITION ? Optional.empty() : remedyFor(file, part, ownBlocks);

        for (Finding finding : found) {
            if (remedy.isPresent() && indexSound) {
                // Both findings share one remedy, which must be applied only once.
                CbmFindings.Fix fix = finding.equals(found.get(0)) ? remedy.get().fix : () -> {};
                check.findings.add(finding, remedy.get().stage, remedy.get().words, fix);
            } else {
                check.findings.add(
                        remedy.map(later -> finding.withFix(later.words)).orElse(finding));
            }
        }
        return false;
    }

    private record Remedy(Stage stage, String words, CbmFindings.Fix fix) {}

    /**
     * Chooses how to repair a chain of which only the first {@code ownBlocks} are the file's alone. In order of
     * preference: link it to a lost chain of just the missing length, copy the shared blocks, or end it.
     */
    private Optional<Remedy> remedyFor(DosFile file, DosFile.Part part, int ownBlocks) throws IOException {
        Chain chain = part.chain();
        long link = chain.linkTo(ownBlocks);
        int missing = file.storedBlocks() - (file.actualBlocks() - (chain.size() - ownBlocks));
        List<Chain> fitting = check.lostChains.stream()
                .filter(lost -> lost.size() == missing)
                .limit(2)
                .toList();
        if (fitting.size() == 1) {
            check.lostChains.remove(fitting.get(0));
            BlockLink head = disk.linkOf(fitting.get(0).first());
            String words = "link it to the lost blocks at " + head + ", which are just as many as it lacks";
            return Optional.of(new Remedy(Stage.CHAINS, words, check.linkFix(link, head)));
        }
        boolean single = part.role().isOneBlock();
        if (chain.isWhole() && check.reserveBlocks(chain.size() - ownBlocks)) {
            List<Bytes> pieces = new ArrayList<>();
            for (int block : chain.blocks().subList(ownBlocks, chain.size())) {
                Bytes shared = disk.bytesOf(block);
                pieces.add((single ? ChainBlock.DATA.in(shared) : ChainBlock.dataOf(shared)).copy());
            }
            return Optional.of(
                    new Remedy(Stage.SHARING, "give it a copy of the shared blocks", newChainFix(link, pieces)));
        }
        if (chain.isWhole() && file.actualBlocks() == file.storedBlocks()) {
            // The entry may be a second name for the same data, and ending its chain would lose that name.
            return Optional.empty();
        }
        if (single) {
            Bytes blank =
                    part.role() == DosFile.Role.INFO ? Geos.blankInfo(file.bytes()) : Bytes.zeroed(ChainBlock.SIZE);
            Remedy remedy = new Remedy(
                    Stage.CHAINS, "give it a blank one", newChainFix(link, List.of(ChainBlock.DATA.in(blank))));
            return check.reserveBlocks(1) ? Optional.of(remedy) : Optional.empty();
        }
        boolean empty = ownBlocks == 0 && part.role() == DosFile.Role.DATA;
        CbmFindings.Fix end = check.linkFix(link, empty ? BlockLink.NONE : BlockLink.END);
        return Optional.of(new Remedy(Stage.CHAINS, ownBlocks == 0 ? "make it empty" : "end it there", end));
    }

    private CbmFindings.Fix newChainFix(long link, List<Bytes> pieces) {
        return () -> new ChainWriter(check.allocator)
                .writeChain(pieces)
                .write(disk.sectors().from(link));
    }
}
