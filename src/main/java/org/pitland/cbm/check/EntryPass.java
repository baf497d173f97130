package org.pitland.cbm.check;

import java.io.IOException;
import org.pitland.cbm.check.CbmFindings.Stage;
import org.pitland.cbm.descriptor.BlockLink;
import org.pitland.cbm.descriptor.DosEntry;
import org.pitland.cbm.descriptor.DosType;
import org.pitland.cbm.descriptor.Geos;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosFile;
import org.pitland.cbm.read.Sectors;
import org.pitland.layout.Bytes;
import org.pitland.volume.check.Finding;

/** Checks what entries say of their files: type, flags, block count, and what REL and GEOS add. */
final class EntryPass {
    private final DiskCheckState check;
    private final CbmFindings faults;

    EntryPass(DiskCheckState check) {
        this.check = check;
        faults = check.findings;
    }

    /** For a file whose chains are sound; until they are, the rest would only repeat that. */
    void run(DosFile file) throws IOException {
        long offset = file.place().start();
        if (file.form() == DosFile.Form.SEPARATOR
                || (file.isFolder() && file.directory().isEmpty())) {
            return;
        }
        if (!file.isClosed()) {
            faults.add(
                    CbmProblem.FILE_UNCLOSED.at(offset, file.path() + ": it was never closed, so it may be incomplete"),
                    Stage.DETAILS,
                    "mark it closed",
                    () -> DosEntry.TYPE.set(file.bytes(), DosEntry.TYPE.get(file.bytes()) | DosEntry.CLOSED));
        }
        if (file.type() == DosType.UNK) {
            faults.add(CbmProblem.FILE_TYPE_UNKNOWN.at(
                    offset,
                    file.path() + ": the drive knows no file type "
                            + (DosEntry.TYPE.get(file.bytes()) & DosEntry.TYPE_BITS)));
        }
        if (file.isGeos()) {
            checkGeos(file);
        }
        boolean countable = file.form() != DosFile.Form.RELATIVE || new SideSectorPass(check, file).run();
        long actual = Math.min(file.actualBlocks(), DosEntry.BLOCKS.maximum());
        if (countable && actual != file.storedBlocks()) {
            faults.add(
                    CbmProblem.BLOCK_COUNT.at(
                            file.offsetOf(DosEntry.BLOCKS),
                            file.path() + ": its entry counts " + file.storedBlocks() + " blocks, but it has "
                                    + actual),
                    Stage.DETAILS,
                    "record " + actual,
                    () -> DosEntry.BLOCKS.set(file.bytes(), actual));
        }
    }

    /** Where a GEOS file's entry and info block disagree, its first block decides: an index is a whole chain. */
    void checkStructure(DosFile file) throws IOException {
        if (!file.isGeos() || !file.chain(DosFile.Role.INFO).isWhole() || !check.disk.has(file.start())) {
            return;
        }
        int block = file.chain(DosFile.Role.INFO).blocks().get(0);
        Bytes info = check.block(block);
        long recorded = DosEntry.RECORD.get(file.bytes());
        if (Geos.STRUCTURE.get(info) == recorded) {
            return;
        }
        boolean vlir =
                BlockLink.read(check.block(check.disk.blockOf(file.start()))).equals(BlockLink.END)
                        && file.storedBlocks() > 2;
        long evident = vlir ? DosEntry.VLIR : 0;
        Finding finding = CbmProblem.GEOS_STRUCTURE.at(
                Sectors.offsetOf(block),
                file.path() + ": its entry and its info block disagree on whether it is a VLIR file");
        if (Geos.STRUCTURE.get(info) == evident && check.usage.usersOf(check.disk, block) == 1) {
            faults.add(
                    finding, Stage.DIRECTORIES, "correct the entry", () -> DosEntry.RECORD.set(file.bytes(), evident));
        } else {
            faults.add(finding, Stage.DETAILS, "correct the info block", () -> Geos.STRUCTURE.set(info, recorded));
        }
    }

    private void checkGeos(DosFile file) throws IOException {
        for (DosFile.Part part : file.parts()) {
            Chain chain = part.chain();
            boolean single = part.role() == DosFile.Role.INFO || part.role() == DosFile.Role.INDEX;
            long offset = chain.linkTo(chain.size());
            if (single && !BlockLink.read(check.disk.sectors().from(offset)).isEnd()) {
                faults.add(
                        CbmProblem.GEOS_RECORD.at(
                                offset, file.path() + ": " + part.describe() + " is one block, but links to another"),
                        Stage.DETAILS,
                        "end it there",
                        check.linkFix(offset, BlockLink.END));
            }
        }
    }
}
