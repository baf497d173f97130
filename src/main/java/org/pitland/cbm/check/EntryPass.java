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

/**
 * Checks what a directory entry says about its file: the type, the flags, the block count, and the extra structures of
 * relative and GEOS files.
 */
record EntryPass(DiskCheckState check) {

    /**
     * Checks a file whose chains are sound. For any other file, these findings would only repeat those of its chains.
     */
    void run(DosFile file) throws IOException {
        long offset = file.place().start();
        if (file.form() == DosFile.Form.SEPARATOR
                || (file.isFolder() && file.directory().isEmpty())) {
            return;
        }
        if (!file.isClosed()) {
            String message = file.path() + ": it was never closed, so it may be incomplete";
            CbmFindings.Fix close =
                    () -> DosEntry.TYPE.set(file.bytes(), DosEntry.TYPE.get(file.bytes()) | DosEntry.CLOSED);
            check.findings.add(CbmProblem.FILE_UNCLOSED.at(offset, message), Stage.DETAILS, "mark it closed", close);
        }
        if (file.type() == DosType.UNK) {
            long code = DosEntry.TYPE.get(file.bytes()) & DosEntry.TYPE_BITS;
            check.findings.add(
                    CbmProblem.FILE_TYPE_UNKNOWN.at(offset, file.path() + ": the drive knows no file type " + code));
        }
        if (file.isGeos()) {
            checkGeos(file);
        }
        boolean countable = file.form() != DosFile.Form.RELATIVE || new SideSectorPass(check, file).run();
        long actual = Math.min(file.actualBlocks(), DosEntry.BLOCKS.maximum());
        if (countable && actual != file.storedBlocks()) {
            String message =
                    file.path() + ": its entry counts " + file.storedBlocks() + " blocks, but it has " + actual;
            Finding finding = CbmProblem.BLOCK_COUNT.at(file.offsetOf(DosEntry.BLOCKS), message);
            check.findings.add(
                    finding, Stage.DETAILS, "record " + actual, () -> DosEntry.BLOCKS.set(file.bytes(), actual));
        }
    }

    /**
     * Checks that a GEOS file's entry and info block agree on whether it is VLIR. If they do not, the file's first
     * block decides: a VLIR index links to no other block, although the file has more.
     */
    void checkStructure(DosFile file) throws IOException {
        if (!file.isGeos() || !file.chain(DosFile.Role.INFO).isWhole() || !check.disk.has(file.start())) {
            return;
        }
        int block = file.chain(DosFile.Role.INFO).first();
        Bytes info = check.disk.bytesOf(block);
        long recorded = DosEntry.RECORD.get(file.bytes());
        if (Geos.STRUCTURE.get(info) == recorded) {
            return;
        }
        boolean vlir =
                BlockLink.read(check.disk.bytesAt(file.start())).equals(BlockLink.END) && file.storedBlocks() > 2;
        long evident = vlir ? DosEntry.VLIR : 0;
        Finding finding = CbmProblem.GEOS_STRUCTURE.at(
                Sectors.offsetOf(block),
                file.path() + ": its entry and its info block disagree on whether it is a VLIR file");
        if (Geos.STRUCTURE.get(info) == evident && check.usage.usersOf(check.disk, block) == 1) {
            check.findings.add(
                    finding, Stage.DIRECTORIES, "correct the entry", () -> DosEntry.RECORD.set(file.bytes(), evident));
        } else {
            check.findings.add(
                    finding, Stage.DETAILS, "correct the info block", () -> Geos.STRUCTURE.set(info, recorded));
        }
    }

    private void checkGeos(DosFile file) throws IOException {
        for (DosFile.Part part : file.parts()) {
            Chain chain = part.chain();

            long offset = chain.linkTo(chain.size());
            if (part.role().isOneBlock()
                    && !BlockLink.read(check.disk.sectors().from(offset)).isEnd()) {
                String message = file.path() + ": " + part.describe() + " is one block, but links to another";
                Finding finding = CbmProblem.GEOS_RECORD.at(offset, message);
                check.findings.add(finding, Stage.DETAILS, "end it there", check.linkFix(offset, BlockLink.END));
            }
        }
    }
}
