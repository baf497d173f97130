package org.pitland.volume.format;

import java.util.Locale;
import java.util.OptionalLong;
import org.pitland.text.Sizes;

/** What a volume is meant for, which sets the defaults of the other options. */
public enum Medium {
    HD(1, ""),
    WORM(1, ""),
    MO(1, ""),
    CD(1, "cd"),
    CDR(1, "cd"),
    CDRW(32, "cd"),
    DVD(16, "dvd"),
    DVDR(16, "dvd"),
    DVDRW(16, "dvd"),
    DVDRAM(16, "dvd"),
    BD(32, "bd"),
    BDR(32, "bd"),
    BDRE(32, "bd");

    private final int packetLength;
    private final String sizeName;

    Medium(int packetLength, String sizeName) {
        this.packetLength = packetLength;
        this.sizeName = sizeName;
    }

    /** The sectors that a drive writes as one unit. */
    public int packetLength() {
        return packetLength;
    }

    /** The bytes of the usual disc of this kind. */
    public OptionalLong capacity() {
        return sizeName.isEmpty() ? OptionalLong.empty() : OptionalLong.of(Sizes.parse(sizeName));
    }

    /** Whether it is written once, as a whole. Its image has no record of free space, and grows as files are added. */
    public boolean isMastered() {
        return this == CD || this == DVD || this == BD;
    }

    /** Whether it is only ever appended to. */
    public boolean isSequential() {
        return this == CDR || this == DVDR || this == BDR;
    }

    /** Whether its drives leave the replacing of worn packets to the file system. */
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
}
