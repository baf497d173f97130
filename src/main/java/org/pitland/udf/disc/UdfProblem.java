package org.pitland.udf.disc;

import org.pitland.volume.check.Finding;
import org.pitland.volume.check.Finding.Severity;

/**
 * Every kind of finding on a UDF volume, with its usual severity and the clause that it breaks. A finding's code is the
 * constant's name in lower case with hyphens. Scripts rely on the codes, so a constant is never renamed.
 */
public enum UdfProblem {
    RECOGNITION_MISSING(Severity.ERROR, "ECMA-167 3/3.1"),
    ANCHOR_MISSING(Severity.WARNING, "UDF 2.2.3"),
    ANCHOR_DAMAGED(Severity.WARNING, "ECMA-167 3/10.2"),
    MAIN_SEQUENCE_DAMAGED(Severity.WARNING, "ECMA-167 3/8.4.2"),
    RESERVE_SEQUENCE_DAMAGED(Severity.WARNING, "ECMA-167 3/8.4.2.2"),
    INTEGRITY_MISSING(Severity.WARNING, "UDF 2.2.6"),
    INTEGRITY_OPEN(Severity.ERROR, "ECMA-167 3/8.8.2"),
    TRUNCATED(Severity.ERROR, "ECMA-167 3/10.5.9"),
    DESCRIPTOR_CRC(Severity.ERROR, "ECMA-167 3/7.2.6"),
    TAG_LOCATION(Severity.WARNING, "ECMA-167 3/7.2.8"),
    SPARING_TABLE_DAMAGED(Severity.WARNING, "UDF 2.2.12"),
    SPARING_TABLES_LOST(Severity.ERROR, "UDF 2.2.12"),
    VAT_NOT_LAST(Severity.WARNING, "UDF 2.2.11"),
    METADATA_DAMAGED(Severity.WARNING, "UDF 2.2.13"),
    MIRROR_DAMAGED(Severity.WARNING, "UDF 2.2.13"),
    MIRROR_SHARED(Severity.WARNING, "UDF 2.2.13.1"),
    BITMAP_PADDING(Severity.WARNING, "ECMA-167 4/14.12.4"),
    ENTRY_UNREADABLE(Severity.ERROR, "ECMA-167 4/14.9"),
    DIRECTORY_DAMAGED(Severity.ERROR, "ECMA-167 4/8.6"),
    IDENTIFIER_CRC(Severity.WARNING, "ECMA-167 4/7.2.6"),
    LINK_MALFORMED(Severity.ERROR, "ECMA-167 4/14.16"),
    ANCHORS_DIFFER(Severity.WARNING, "ECMA-167 3/8.4.2.1"),
    SEQUENCES_DIFFER(Severity.WARNING, "ECMA-167 3/8.4.2.3"),
    MAIN_SEQUENCE_WRONG(Severity.ERROR, "ECMA-167 3/8.4.2.3"),
    DESCRIPTOR_MISSING(Severity.WARNING, "UDF 2"),
    PARTITION_OVERLAP(Severity.WARNING, "ECMA-167 3/8.7"),
    VOLUME_UNREADABLE(Severity.ERROR, "ECMA-167 3/8.8"),
    TAG_FORM(Severity.WARNING, "ECMA-167 3/7.2"),
    FIELD_VALUE(Severity.WARNING, "UDF 2"),
    LABELS_DIFFER(Severity.WARNING, "UDF 2.3.2"),
    VAT_ENTRY_INVALID(Severity.ERROR, "UDF 2.2.11"),
    STRATEGY_UNKNOWN(Severity.ERROR, "UDF 2.3.5.1"),
    EXTENTS_UNREADABLE(Severity.ERROR, "ECMA-167 4/12"),
    EXTENT_OUT_OF_RANGE(Severity.ERROR, "ECMA-167 4/14.14"),
    LENGTH_MISMATCH(Severity.ERROR, "ECMA-167 4/12.1"),
    TOTALS_WRONG(Severity.WARNING, "ECMA-167 4/14.9.11"),
    TYPE_MISMATCH(Severity.ERROR, "ECMA-167 4/14.6.6"),
    CROSS_LINK(Severity.ERROR, "ECMA-167 4/8.8"),
    DIRECTORY_LOOP(Severity.ERROR, "ECMA-167 4/8.6"),
    PARENT_WRONG(Severity.ERROR, "ECMA-167 4/8.6"),
    DUPLICATE_NAME(Severity.ERROR, "ECMA-167 4/8.6"),
    NAME_INVALID(Severity.ERROR, "UDF 2.3.4.6"),
    LINK_COUNT(Severity.ERROR, "ECMA-167 4/14.9.6"),
    UNIQUE_ID(Severity.WARNING, "UDF 3.2.1.1"),
    NEXT_UNIQUE_ID(Severity.WARNING, "UDF 3.2.1.1"),
    ORPHAN(Severity.ERROR, "ECMA-167 4/8.6"),
    SPACE_RECORD_DAMAGED(Severity.ERROR, "ECMA-167 4/10"),
    BITMAP_HEADER(Severity.WARNING, "ECMA-167 4/14.12"),
    USED_MARKED_FREE(Severity.ERROR, "ECMA-167 4/10"),
    SPACE_LEAKED(Severity.WARNING, "UDF 5.2.2"),
    FREE_COUNT_WRONG(Severity.WARNING, "UDF 2.2.6.2"),
    COUNTS_WRONG(Severity.WARNING, "UDF 2.2.6.4"),
    MEMBER_MISSING(Severity.ERROR, "ECMA-167 3/8.6");

    private final Severity severity;
    private final String clause;
    private final String code = Finding.codeOf(this);

    UdfProblem(Severity severity, String clause) {
        this.severity = severity;
        this.clause = clause;
    }

    public Finding at(long offset, String message) {
        return new Finding(code, severity, offset, clause, message);
    }

    public boolean isKindOf(Finding finding) {
        return finding.code().equals(code);
    }
}
