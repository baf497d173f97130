package org.pitland.cbm.check;

import java.util.List;
import java.util.function.IntUnaryOperator;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.volume.check.Finding;

/** Reports the blocks that the drive could not read when the image was made, as the image's error bytes record them. */
public final class SectorErrors {
    /** The drive's messages for the error bytes from 2 on. */
    private static final List<String> ERRORS = List.of(
            "20, header not found",
            "21, no sync mark",
            "22, data block not found",
            "23, checksum error in the data",
            "24, byte decoding error",
            "25, write verify error",
            "26, write protected",
            "27, checksum error in the header",
            "28, data block too long",
            "29, disk ID mismatch");

    private static final int NOT_READY = 0x0F;

    private SectorErrors() {}

    public static String describe(int code) {
        if (code - 2 < ERRORS.size()) {
            return "error " + ERRORS.get(code - 2);
        }
        return code == NOT_READY ? "error 74, drive not ready" : "the unknown error byte " + code;
    }

    /** Adds one finding for each run of blocks with the same error. A run that nothing uses is only a note. */
    static void report(DiskCheckState check) {
        DosDisk disk = check.disk;
        // The error byte, negated for a block in use, so that a run also ends where the use changes.
        IntUnaryOperator kind =
                block -> disk.sectors().errorOf(block) * (check.usage.usersOf(disk, block) > 0 ? -1 : 1);
        for (int first = disk.start(), end; first < disk.end(); first = end) {
            end = first + 1;
            while (end < disk.end() && kind.applyAsInt(end) == kind.applyAsInt(first)) {
                end++;
            }
            int code = kind.applyAsInt(first);
            if (code != 0) {
                Finding finding = CbmProblem.SECTOR_ERROR.at(
                        Sectors.offsetOf(first),
                        disk.nameOf(first) + (end - first > 1 ? " to " + disk.nameOf(end - 1) : "")
                                + (code < 0 ? ", in use," : "") + " gave " + describe(Math.abs(code)));
                check.findings.add(code < 0 ? finding : finding.withSeverity(Finding.Severity.NOTE));
            }
        }
    }
}
