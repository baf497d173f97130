package org.pitland.volume.format;

import java.util.Locale;
import java.util.OptionalLong;
import org.pitland.text.Sizes;
import org.pitland.udf.descriptor.AccessType;
import org.pitland.udf.descriptor.Revision;

/** What a volume is meant for, which sets the defaults of the other options. */
public enum Medium {
    HD(AccessType.OVERWRITABLE, 1, ""),
    WORM(AccessType.WRITE_ONCE, 1, ""),
    MO(AccessType.REWRITABLE, 1, ""),
    CD(AccessType.READ_ONLY, 1, "cd"),
    CDR(AccessType.WRITE_ONCE, 1, "cd"),
    CDRW(AccessType.REWRITABLE, 32, "cd"),
    DVD(AccessType.READ_ONLY, 16, "dvd"),
    DVDR(AccessType.WRITE_ONCE, 16, "dvd"),
    DVDRW(AccessType.OVERWRITABLE, 16, "dvd"),
    DVDRAM(AccessType.OVERWRITABLE, 16, "dvd"),
    BD(AccessType.READ_ONLY, 32, "bd"),
    BDR(AccessType.WRITE_ONCE, 32, "bd"),
    BDRE(AccessType.OVERWRITABLE, 32, "bd");

    private final AccessType accessType;
    private final int packetLength;
    private final String sizeName;

    Medium(AccessType accessType, int packetLength, String sizeName) {
        this.accessType = accessType;
        this.packetLength = packetLength;
        this.sizeName = sizeName;
    }

    public AccessType accessType() {
        return accessType;
    }

    public int packetLength() {
        return packetLength;
    }

    /** The bytes of the usual disc of this kind. */
    public OptionalLong capacity() {
        return sizeName.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Sizes.parse(sizeName));
    }

    public boolean isSequential() {
        return this == CDR || this == DVDR || this == BDR;
    }

    public boolean isSparable() {
        return this == CDRW || this == DVDRW;
    }

    public boolean isBluRay() {
        return this == BD || this == BDR || this == BDRE;
    }

    /** As it is typed: {@code dvdram}. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Whether a volume for this medium can be of a revision. */
    public boolean allows(Revision revision) {
        return revision.atLeast(
                isBluRay() ? Revision.V2_50 : isSequential() || isSparable() ? Revision.V1_50 : Revision.V1_01);
    }
}
