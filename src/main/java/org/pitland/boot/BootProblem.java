package org.pitland.boot;

import org.pitland.volume.check.Finding;

/** Every kind of finding about what points into a volume. Scripts rely on the codes, so the names never change. */
enum BootProblem {
    BOOT_ENTRY_ASTRAY("El Torito 2.2"),
    BOOT_INFO_TABLE_WRONG("genisoimage(1)"),
    MBR_POINTER_WRONG("isohybrid(1)"),
    EFI_PARTITION_DIFFERS("UEFI 13.3.2"),
    PARTITION_TOO_SHORT("UEFI 5.2.1"),
    GPT_BACKUP_MISPLACED("UEFI 5.3.1"),
    GPT_WITHIN_FILE("UEFI 5.3.1"),
    FILES_OVERLAP("ECMA-119 6.4");

    private final String clause;

    BootProblem(String clause) {
        this.clause = clause;
    }

    Finding at(long offset, String message) {
        return new Finding(Finding.codeOf(this), Finding.Severity.ERROR, offset, clause, message);
    }
}
