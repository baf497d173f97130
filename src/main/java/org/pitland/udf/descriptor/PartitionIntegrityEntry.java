package org.pitland.udf.descriptor;

import org.pitland.layout.Layout;

/** The Partition Integrity Entry. UDF does not use it (UDF 2.3.9), so it is declared only to be shown. */
final class PartitionIntegrityEntry {
    static final Layout LAYOUT = new Layout("Partition Integrity Entry", "ECMA-167 4/14.13");

    static {
        IcbTag.head(LAYOUT);
        LAYOUT.group(36, "Recording Date and Time", ".3", Timestamp.LAYOUT);
        LAYOUT.u8(48, "Integrity Type", ".4").values("open", "closed", "stable");
        LAYOUT.reserved(49, 175);
        LAYOUT.group(224, "Implementation Identifier", ".6", EntityId.IMPLEMENTATION);
        LAYOUT.bytes(256, 256, "Implementation Use", ".7");
    }

    private PartitionIntegrityEntry() {}
}
