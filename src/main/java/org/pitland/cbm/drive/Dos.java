package org.pitland.cbm.drive;

import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.cbm.descriptor.DiskHeader;

/** The variants of CBM DOS, one for each drive, with the constants in which they differ. */
public enum Dos {
    // Drive, tracks, directory track, DOS version, DOS type, interleave of files, CMD partition type.
    CBM_2040("2040", 35, 18, 1, "  ", 10, 0),
    CBM_1541("1541", 35, 18, 'A', "2A", 10, 2),
    CBM_1571("1571", 70, 18, 'A', "2A", 6, 3),
    CBM_8050("8050", 77, 39, 'C', "2C", 6, 0),
    CBM_8250("8250", 154, 39, 'C', "2C", 5, 0),
    CBM_1581("1581", 80, 40, 'D', "3D", 1, 4),
    NATIVE("native", 255, 1, 'H', "1H", 1, 1);

    /** A native partition reserves this many blocks at its start for its header, its BAM and its root directory. */
    public static final int NATIVE_SYSTEM_BLOCKS = 64;

    public static final int NATIVE_SECTORS = 256;

    private final String drive;
    private final int tracks;
    private final int directoryTrack;
    private final int version;
    private final String type;
    private final int interleave;

    private final int partitionType;

    Dos(String drive, int tracks, int directoryTrack, int version, String type, int interleave, int partitionType) {

        this.drive = drive;
        this.tracks = tracks;
        this.directoryTrack = directoryTrack;
        this.version = version;
        this.type = type;
        this.interleave = interleave;

        this.partitionType = partitionType;
    }

    /** The variant that a CMD partition of some type holds; empty for a type without a file system. */
    public static Optional<Dos> ofPartition(int type) {
        return Stream.of(values())
                .filter(dos -> type != 0 && dos.partitionType == type)
                .findFirst();
    }

    public String drive() {
        return drive;
    }

    /** The number of tracks that the drive formats. For a native partition it is the largest possible number. */
    public int tracks() {
        return tracks;
    }

    public int directoryTrack() {
        return directoryTrack;
    }

    public int version() {
        return version;
    }

    public String type() {
        return type;
    }

    /** How many sectors the drive steps on from one block of a file to the next. */
    public int interleave() {
        return interleave;
    }

    public int directoryInterleave() {
        return this == CBM_1581 || this == NATIVE ? 1 : 3;
    }

    /** This variant's type in a CMD partition table, or 0 if no partition can hold it. */
    public int partitionType() {
        return partitionType;
    }

    public TrackGeometry geometry(int trackCount) {
        return new TrackGeometry(trackCount, this::sectorsOn);
    }

    private int sectorsOn(int track) {
        return switch (this) {
            case CBM_2040 -> track <= 17 ? 21 : track <= 24 ? 20 : track <= 30 ? 18 : 17;
            case CBM_1541 -> track <= 17 ? 21 : track <= 24 ? 19 : track <= 30 ? 18 : 17;
            case CBM_1571 -> CBM_1541.sectorsOn((track - 1) % CBM_1541.tracks + 1);
            case CBM_8050 -> track <= 39 ? 29 : track <= 53 ? 27 : track <= 64 ? 25 : 23;
            case CBM_8250 -> CBM_8050.sectorsOn((track - 1) % CBM_8050.tracks + 1);
            case CBM_1581 -> 40;
            case NATIVE -> NATIVE_SECTORS;
        };
    }

    public DiskHeader header() {
        return switch (this) {
            case CBM_2040, CBM_1541, CBM_1571 -> DiskHeader.OF_1541;
            case CBM_8050, CBM_8250 -> DiskHeader.OF_8050;
            case CBM_1581 -> DiskHeader.OF_1581;
            case NATIVE -> DiskHeader.NATIVE;
        };
    }

    /** The header's sector on the directory track. A native partition keeps sector 0 for a boot block. */
    public int headerSector() {
        return this == NATIVE ? 1 : 0;
    }

    public int firstDirectorySector() {
        return this == NATIVE ? 34 : this == CBM_1581 ? 3 : 1;
    }

    public boolean hasSuperSideSectors() {
        return this == CBM_8250 || this == CBM_1581 || this == NATIVE;
    }
}
