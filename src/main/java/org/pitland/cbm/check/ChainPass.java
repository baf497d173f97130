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

/** Follows every file's chains, for loops, links out of range, and blocks that two things share. */
final class ChainPass {
    private final DiskCheckState check;
    private final DosDisk disk;
    private final CbmFindings faults;

    /** The first to claim each block, in words. */
    private final Map<Integer, Supplier<String>> owners = new HashMap<>();

    private final List<DosFile> sound = new ArrayList<>();

    ChainPass(DiskCheckState check) {
        this.check = check;
        disk = check.disk;
        faults = check.findings;
    }

    /** Returns the files whose data it finds nothing wrong with. */
    List<DosFile> run() throws IOException {
        disk.systemBlocks().forEach(block -> owners.put(block, () -> "the header and BAM"));
        for (DosDirectory directory : check.directories) {
            directory
                    .blocks()
                    .forEach(block -> owners.putIfAbsent(block, () -> "the directory of " + directory.path()));
        }
        // Of two that share a block, the one whose entry has the right count is the likelier owner.
        List<List<DosFile>> ranks = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        for (DosFile file : check.files()) {
            ranks.get(file.form() == DosFile.Form.PARTITION ? 0 : file.actualBlocks() == file.storedBlocks() ? 1 : 2)
                    .add(file);
        }
        for (DosFile file : ranks.stream().flatMap(List::stream).toList()) {
            boolean whole = true;
            boolean trusted = true;
            for (DosFile.Part part : file.parts()) {
                if (part.role() != DosFile.Role.SIDE_SECTORS) {
                    boolean partWhole = checkPart(file, part, trusted);
                    whole &= partWhole;
                    trusted &= partWhole || part.role() != DosFile.Role.INDEX;
                }
            }
            if (whole) {
                sound.add(file);
            }
        }
        return sound;
    }

    /** The fix of a record waits until its index is {@code trusted}, since it may write there. */
    private boolean checkPart(DosFile file, DosFile.Part part, boolean trusted) throws IOException {
        Chain chain = part.chain();
        int own = 0;
        while (own < chain.size()
                && owners.putIfAbsent(chain.blocks().get(own), () -> file.path().toString()) == null) {
            own++;
        }
        if (own == chain.size() && chain.isWhole()) {
            return true;
        }
        String whose = file.path() + ": " + part.describe();
        List<Finding> found = new ArrayList<>();
        if (own < chain.size()) {
            int shared = chain.blocks().get(own);
            found.add(CbmProblem.BLOCK_SHARED.at(
                    Sectors.offsetOf(shared),
                    whose + " shares " + disk.nameOf(shared) + " with "
                            + requireNonNull(owners.get(shared)).get()));
        }
        if (!chain.isWhole()) {
            found.add(
                    part.role() == DosFile.Role.PARTITION
                            ? CbmProblem.PARTITION_RANGE.at(
                                    file.place().start(), whose + " does not lie within the disk")
                            : CbmProblem.ofChain(disk, chain, whose));
        }
        Optional<Remedy> remedy = part.role() == DosFile.Role.PARTITION ? Optional.empty() : remedyFor(file, part, own);

        for (Finding finding : found) {
            if (remedy.isPresent() && trusted) {
                faults.add(
                        finding,
                        remedy.get().stage,
                        remedy.get().words,
                        finding.equals(found.get(0)) ? remedy.get().fix : () -> {});
            } else {
                faults.add(remedy.map(later -> finding.withFix(later.words)).orElse(finding));
            }
        }
        return false;
    }

    private record Remedy(Stage stage, String words, CbmFindings.Fix fix) {}

    /** {@code own} blocks at the chain's start are the file's alone. */
    private Optional<Remedy> remedyFor(DosFile file, DosFile.Part part, int own) throws IOException {
        Chain chain = part.chain();
        long link = chain.linkTo(own);
        int missing = file.storedBlocks() - (file.actualBlocks() - (chain.size() - own));
        List<Chain> fitting = check.lostChains.stream()
                .filter(lost -> lost.size() == missing)
                .limit(2)
                .toList();
        if (fitting.size() == 1) {
            check.lostChains.remove(fitting.get(0));
            BlockLink head = disk.linkOf(fitting.get(0).blocks().get(0));
            return Optional.of(new Remedy(
                    Stage.CHAINS,
                    "link it to the lost blocks at " + head + ", which are just as many as it lacks",
                    check.linkFix(link, head)));
        }
        boolean single = part.role() == DosFile.Role.INFO || part.role() == DosFile.Role.INDEX;
        if (chain.isWhole() && check.reserveBlocks(chain.size() - own)) {
            List<Bytes> pieces = new ArrayList<>();
            for (int block : chain.blocks().subList(own, chain.size())) {
                pieces.add((single ? ChainBlock.DATA.in(check.block(block)) : ChainBlock.dataOf(check.block(block)))
                        .copy());
            }
            return Optional.of(new Remedy(Stage.SHARING, "give it a copy of the shared blocks", writing(link, pieces)));
        }
        if (chain.isWhole() && file.actualBlocks() == file.storedBlocks()) {
            // It may well be a second name for the same data, and cutting it would lose that.
            return Optional.empty();
        }
        if (single) {
            Bytes blank =
                    part.role() == DosFile.Role.INFO ? Geos.blankInfo(file.bytes()) : Bytes.zeroed(ChainBlock.SIZE);
            return Optional.of(new Remedy(
                            Stage.CHAINS, "give it a blank one", writing(link, List.of(ChainBlock.DATA.in(blank)))))
                    .filter(remedy -> check.reserveBlocks(1));
        }
        boolean empty = own == 0 && part.role() == DosFile.Role.DATA;
        return Optional.of(new Remedy(
                Stage.CHAINS,
                own == 0 ? "make it empty" : "end it there",
                check.linkFix(link, empty ? BlockLink.NONE : BlockLink.END)));
    }

    private CbmFindings.Fix writing(long link, List<Bytes> pieces) {
        return () -> new ChainWriter(check.allocator)
                .writeChain(pieces)
                .write(disk.sectors().from(link));
    }
}
