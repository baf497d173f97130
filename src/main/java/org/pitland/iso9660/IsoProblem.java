package org.pitland.iso9660;

import org.pitland.volume.check.Finding;
import org.pitland.volume.check.Finding.Severity;

/**
 * Every kind of finding that an ISO 9660 volume can give. A finding's code is the constant's name in lower case, with
 * hyphens. Scripts rely on the codes, so the names never change.
 */
public enum IsoProblem {
    ISO_TRUNCATED(Severity.ERROR, "ECMA-119 8.4.8"),
    ISO_FIELD_VALUE(Severity.WARNING, "ECMA-119 7"),
    ISO_DIRECTORY_DAMAGED(Severity.ERROR, "ECMA-119 6.8"),
    ISO_PARENT_WRONG(Severity.WARNING, "ECMA-119 6.8.2.2"),
    ISO_EXTENT_OUT_OF_RANGE(Severity.ERROR, "ECMA-119 9.1.3"),
    ISO_PATH_TABLE(Severity.ERROR, "ECMA-119 6.9"),
    ISO_DIRECTORY_ORDER(Severity.ERROR, "ECMA-119 6.8.2"),
    ISO_CONTINUATION_ORDER(Severity.ERROR, "SUSP 5.1"),
    BRIDGE_MISMATCH(Severity.ERROR, "ECMA-119 9.1.4"),
    BOOT_CHECKSUM(Severity.ERROR, "El Torito 2.1"),
    BOOT_DAMAGED(Severity.ERROR, "El Torito 2.0");

    private final Severity severity;
    private final String clause;

    IsoProblem(Severity severity, String clause) {
        this.severity = severity;
        this.clause = clause;
    }

    public Finding at(long offset, String message) {
        return new Finding(Finding.codeOf(this), severity, offset, clause, message);
    }
}
