package org.pitland.cbm.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.BamHeader;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DiskHeader;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.drive.BamLayouts;
import org.pitland.cbm.drive.Dos;
import org.pitland.cbm.edit.DirectorySlots;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;
import org.pitland.volume.check.Finding;

/**
 * The first pass: checks a disk's header, the chains of its directories, and the links between native subdirectories
 * and their parents.
 */
record DirectoryPass(DiskCheckState check, DosDisk disk) {

    void run() throws IOException {
        checkHeader(check.directories.get(0));
        if (disk.dos() == Dos.NATIVE) {
            checkSize();
        }
        Set<Integer> taken = new HashSet<>();
        for (DosDirectory directory : check.directories) {
            checkChain(directory, taken);
            for (DosFile file : directory.files()) {
                if (file.form() == DosFile.Form.SUBDIRECTORY) {
                    checkSubdirectory(file);
                }
            }
        }
    }

    private void checkHeader(DosDirectory root) throws IOException {
        long offset = Sectors.offsetOf(disk.header());
        BlockLink stored = BlockLink.read(root.headerBytes());
        boolean followed = disk.has(stored) && root.chain().blocks().indexOf(disk.blockOf(stored)) == 0;
        if (!followed && !stored.equals(disk.headerLink())) {
            Finding finding = CbmProblem.HEADER_FIELD.at(
                    offset, "the header leads to " + stored + ", not to " + disk.headerLink());
            check.findings.add(finding, Stage.DETAILS, "point it there", check.linkFix(offset, disk.headerLink()));
        }
    }

    private void checkSize() throws IOException {
        int block = disk.blockOf(BamLayouts.NATIVE_FIRST);
        Bytes bamHeader = disk.bytesOf(block);
        int declared = BamHeader.LAST_TRACK.getInt(bamHeader);
        int present = disk.region().lastTrack();
        if (declared != present) {
            String message = "the BAM says that the partition has " + declared + " tracks, but it has " + present
                    + (declared > present ? "; the image may be truncated" : "");
            Finding finding = CbmProblem.NATIVE_SIZE.at(Sectors.offsetOf(block), message);
            boolean harmless = declared < present && declared > 0;
            CbmFindings.Fix fix = () -> BamHeader.LAST_TRACK.set(bamHeader, present);
            check.findings.add(finding.harmlessIf(harmless), Stage.DIRECTORIES, "record " + present + " tracks", fix);
        }
    }

    private void checkChain(DosDirectory directory, Set<Integer> taken) throws IOException {
        Chain chain = directory.chain();
        int ownBlocks = chain.countAdmitted(taken::add);
        Optional<Finding> fault = CbmProblem.ofDirectory(directory);
        if (ownBlocks < chain.size()) {
            int shared = chain.blocks().get(ownBlocks);
            fault = Optional.of(CbmProblem.BLOCK_SHARED.at(
                    Sectors.offsetOf(shared),
                    directory.path() + ": the directory shares " + disk.nameOf(shared) + " with another directory"));
        }
        if (fault.isPresent()) {
            Optional<Chain> rest = lostRest(directory);
            rest.ifPresent(check.lostChains::remove);
            BlockLink link = rest.map(found -> disk.linkOf(found.first())).orElse(BlockLink.END);
            String words = rest.isPresent() ? "link it to the lost entries at " + link : "end the directory there";
            check.findings.add(fault.get(), Stage.DIRECTORIES, words, check.linkFix(chain.linkTo(ownBlocks), link));
        }
    }

    /** The lost chain that a bad link has cut off from a directory; empty unless exactly one chain could be it. */
    private Optional<Chain> lostRest(DosDirectory directory) throws IOException {
        List<Chain> candidates = new ArrayList<>();
        for (Chain chain : check.lostChains) {
            int first = chain.first();
            if ((disk.isForDirectory(first) ? directory.isRoot() : disk.dos() == Dos.NATIVE)
                    && DosEntry.holdsFileEntries(disk.bytesOf(first))) {
                candidates.add(chain);
            }
        }
        return candidates.size() == 1 ? Optional.of(candidates.get(0)) : Optional.empty();
    }

    private void checkSubdirectory(DosFile folder) throws IOException {
        Optional<String> fault = check.usage.duplicateFolders().contains(folder)
                ? Optional.of("another entry leads to the same folder")
                : folder.folderFault();
        if (fault.isPresent()) {
            Optional<BlockLink> header = lostHeaderOf(folder);
            check.findings.add(
                    CbmProblem.SUBDIRECTORY_DAMAGED.at(folder.place().start(), folder.path() + ": " + fault.get()),
                    Stage.DIRECTORIES,
                    header.map(link -> "point it to its header at " + link).orElse("remove the entry"),
                    header.map(link -> check.linkFix(folder.offsetOf(DosEntry.START), link))
                            .orElse(() -> DosEntry.TYPE.set(folder.bytes(), 0)));
            return;
        }
        DosDirectory directory = folder.directory().orElseThrow();
        Bytes place = DiskHeader.NATIVE_TREE_LINKS.in(directory.headerBytes());
        Bytes expected = DirectorySlots.treeLinksOf(folder);
        if (!place.sameAs(expected)) {
            String message = folder.path() + ": its header does not lead back to its parent and its entry";
            Finding finding = CbmProblem.SUBDIRECTORY_PLACE.at(Sectors.offsetOf(directory.header()), message);
            check.findings.add(finding, Stage.DETAILS, "point it there", () -> place.put(0, expected));
        }
    }

    /** Finds a subdirectory's header among the lost chains, by the header's links back to its parent and its entry. */
    private Optional<BlockLink> lostHeaderOf(DosFile folder) throws IOException {
        // The header's link to itself comes first, and is left out because the entry no longer agrees with it.
        int afterSelf = BlockLink.LAYOUT.size();
        for (Chain chain : check.lostChains) {
            BlockLink first = disk.linkOf(chain.first());
            Bytes place = DiskHeader.NATIVE_TREE_LINKS.in(disk.bytesOf(chain.first()));
            if (DosDirectory.isSubdirectoryHeader(disk, first)
                    && place.from(afterSelf)
                            .sameAs(DirectorySlots.treeLinksOf(folder).from(afterSelf))) {
                return Optional.of(first);
            }
        }
        return Optional.empty();
    }
}
