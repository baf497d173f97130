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

/** Checks headers, the chains of directories, and how subdirectories are tied into the tree. */
final class DirectoryPass {
    private final DiskCheckState check;
    private final DosDisk disk;
    private final CbmFindings faults;

    DirectoryPass(DiskCheckState check) {
        this.check = check;
        disk = check.disk;
        faults = check.findings;
    }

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
        boolean heeded = disk.has(stored) && root.chain().blocks().indexOf(disk.blockOf(stored)) == 0;
        if (!heeded && !stored.equals(disk.headerLink())) {
            faults.add(
                    CbmProblem.HEADER_FIELD.at(
                            offset, "the header leads to " + stored + ", not to " + disk.headerLink()),
                    Stage.DETAILS,
                    "point it there",
                    check.linkFix(offset, disk.headerLink()));
        }
    }

    private void checkSize() throws IOException {
        int block = disk.blockOf(BamLayouts.NATIVE_FIRST);
        Bytes head = check.block(block);
        int declared = BamHeader.LAST_TRACK.getInt(head);
        int present = disk.region().lastTrack();
        if (declared != present) {
            faults.add(
                    CbmProblem.NATIVE_SIZE
                            .at(
                                    Sectors.offsetOf(block),
                                    "the BAM says that the partition has " + declared + " tracks, but it has " + present
                                            + (declared > present ? "; the image may be truncated" : ""))
                            .harmlessIf(declared < present && declared > 0),
                    Stage.DIRECTORIES,
                    "record " + present + " tracks",
                    () -> BamHeader.LAST_TRACK.set(head, present));
        }
    }

    private void checkChain(DosDirectory directory, Set<Integer> taken) throws IOException {
        Chain chain = directory.chain();
        int own = 0;
        while (own < chain.size() && taken.add(chain.blocks().get(own))) {
            own++;
        }
        Optional<Finding> fault = CbmProblem.ofDirectory(directory);
        if (own < chain.size()) {
            int shared = chain.blocks().get(own);
            fault = Optional.of(CbmProblem.BLOCK_SHARED.at(
                    Sectors.offsetOf(shared),
                    directory.path() + ": the directory shares " + disk.nameOf(shared) + " with another directory"));
        }
        if (fault.isPresent()) {
            Optional<Chain> rest = lostRest(directory);
            rest.ifPresent(check.lostChains::remove);
            BlockLink link =
                    rest.map(found -> disk.linkOf(found.blocks().get(0))).orElse(BlockLink.END);
            faults.add(
                    fault.get(),
                    Stage.DIRECTORIES,
                    rest.isPresent() ? "link it to the lost entries at " + link : "end the directory there",
                    check.linkFix(chain.linkTo(own), link));
        }
    }

    /** The part of a directory that a bad link has cut off, if only one chain could be that. */
    private Optional<Chain> lostRest(DosDirectory directory) throws IOException {
        List<Chain> candidates = new ArrayList<>();
        for (Chain chain : check.lostChains) {
            int head = chain.blocks().get(0);
            if ((disk.isForDirectory(head) ? directory.isRoot() : disk.dos() == Dos.NATIVE)
                    && DosEntry.holdsFileEntries(check.block(head))) {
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
            faults.add(
                    CbmProblem.SUBDIRECTORY_DAMAGED.at(folder.place().start(), folder.path() + ": " + fault.get()),
                    Stage.DIRECTORIES,
                    header.map(link -> "point it to its header at " + link).orElse("remove the entry"),
                    header.map(link -> check.linkFix(folder.offsetOf(DosEntry.START), link))
                            .orElse(() -> DosEntry.TYPE.set(folder.bytes(), 0)));
            return;
        }
        DosDirectory directory = folder.directory().orElseThrow();
        Bytes place = DiskHeader.NATIVE_TREE_LINKS.in(directory.headerBytes());
        if (!place.sameAs(DirectorySlots.treeLinksOf(folder))) {
            faults.add(
                    CbmProblem.SUBDIRECTORY_PLACE.at(
                            Sectors.offsetOf(directory.header()),
                            folder.path() + ": its header does not lead back to its parent and its entry"),
                    Stage.DETAILS,
                    "point it there",
                    () -> place.put(0, DirectorySlots.treeLinksOf(folder)));
        }
    }

    /** A header names the entry that it belongs to, so it can be found again. */
    private Optional<BlockLink> lostHeaderOf(DosFile folder) throws IOException {
        int own = BlockLink.LAYOUT.size();
        for (Chain chain : check.lostChains) {
            BlockLink head = disk.linkOf(chain.blocks().get(0));
            Bytes place =
                    DiskHeader.NATIVE_TREE_LINKS.in(check.block(chain.blocks().get(0)));
            if (DosDirectory.isSubdirectoryHeader(disk, head)
                    && place.from(own).sameAs(DirectorySlots.treeLinksOf(folder).from(own))) {
                return Optional.of(head);
            }
        }
        return Optional.empty();
    }
}
