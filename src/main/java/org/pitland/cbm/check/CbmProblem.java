package org.pitland.cbm.check;

import java.util.Optional;
import org.pitland.cbm.read.Chain;
import org.pitland.cbm.read.DosDirectory;
import org.pitland.cbm.read.DosDisk;
import org.pitland.cbm.read.Sectors;
import org.pitland.volume.check.Finding;
import org.pitland.volume.check.Finding.Severity;

/**
 * Every kind of finding that a Commodore image can give. A finding's code is the constant's name in lower case, with
 * hyphens. Scripts rely on the codes, so the names never change.
 */
public enum CbmProblem {
    CHAIN_LOOP(Severity.ERROR),
    LINK_OUT_OF_RANGE(Severity.ERROR),
    DIRECTORY_ASTRAY(Severity.ERROR),
    BLOCK_SHARED(Severity.ERROR),
    BAM_USED_BUT_FREE(Severity.ERROR),
    BAM_ALLOCATED_BUT_UNUSED(Severity.WARNING),
    BAM_FREE_COUNT(Severity.ERROR),
    BLOCK_COUNT(Severity.WARNING),
    FILE_UNCLOSED(Severity.WARNING),
    FILE_TYPE_UNKNOWN(Severity.WARNING),
    SIDE_SECTORS(Severity.ERROR),
    GEOS_RECORD(Severity.ERROR),
    GEOS_STRUCTURE(Severity.WARNING),
    HEADER_FIELD(Severity.WARNING),
    SUBDIRECTORY_DAMAGED(Severity.ERROR),
    SUBDIRECTORY_PLACE(Severity.WARNING),
    PARTITION_RANGE(Severity.ERROR),
    PARTITION_UNFORMATTED(Severity.WARNING),
    NATIVE_SIZE(Severity.ERROR),
    SECTOR_ERROR(Severity.WARNING),
    CHAINS_TANGLED(Severity.ERROR);

    private final Severity severity;

    CbmProblem(Severity severity) {
        this.severity = severity;
    }

    public Finding at(long offset, String message) {
        return new Finding(Finding.codeOf(this), severity, offset, "", message);
    }

    /** The finding for a chain that is not whole. {@code subject} starts the message, as in "/a.prg: the chain". */
    static Finding ofChain(DosDisk disk, Chain chain, String subject) {
        String message = subject + " " + chain.describeFault(disk);
        return switch (chain.ending()) {
            case LOOP -> CHAIN_LOOP.at(Sectors.offsetOf(disk.blockOf(chain.stop())), message);
            case FOREIGN_BLOCK -> DIRECTORY_ASTRAY.at(chain.linkTo(chain.size()), message);
            case OUT_OF_RANGE, PROPER -> LINK_OUT_OF_RANGE.at(chain.linkTo(chain.size()), message);
        };
    }

    /** What is wrong with a directory's own chain, if anything is. */
    public static Optional<Finding> ofDirectory(DosDirectory directory) {
        String subject = directory.path().isRoot() ? "the directory" : directory.path() + ": the directory";
        Chain chain = directory.chain();
        return chain.isWhole() ? Optional.empty() : Optional.of(ofChain(directory.disk(), chain, subject));
    }
}
