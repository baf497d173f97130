package org.pitland.cbm.drive;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The types of image file. Each holds a disk's blocks in order, which may be followed by one error byte for each block.
 */
public enum ImageType {
    D64(Dos.CBM_1541, 35, 42, 0),
    D40(Dos.CBM_2040, 35, 35, 0),
    D71(Dos.CBM_1571, 70, 70, 0),
    D80(Dos.CBM_8050, 77, 77, 0),
    D81(Dos.CBM_1581, 80, 80, 0),
    D82(Dos.CBM_8250, 154, 154, 0),
    D1M(Dos.NATIVE, 81, 81, 40),
    D2M(Dos.NATIVE, 81, 81, 80),
    D4M(Dos.NATIVE, 81, 81, 160),
    DNP(Dos.NATIVE, 1, 255, 0);

    private final Dos dos;
    private final int minTracks;
    private final int maxTracks;
    private final int partitionedSectors;

    ImageType(Dos dos, int fewestTracks, int mostTracks, int partitionedSectors) {
        this.dos = dos;
        this.minTracks = fewestTracks;
        this.maxTracks = mostTracks;
        this.partitionedSectors = partitionedSectors;
    }

    /** The type that a file's extension stands for. */
    public static Optional<ImageType> ofFileName(String name) {
        // D67 is another name for D40.
        String lower = name.toLowerCase(Locale.ROOT).replace(".d67", ".d40");
        return Stream.of(values())
                .filter(type -> lower.endsWith("." + type.extension()))
                .findFirst();
    }

    public String extension() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The variant of DOS on the disk. For a partitioned type, it is the default for the partitions. */
    public Dos dos() {
        return dos;
    }

    public boolean isPartitioned() {
        return partitionedSectors > 0;
    }

    public int minTracks() {
        return minTracks;
    }

    public int maxTracks() {
        return maxTracks;
    }

    public TrackGeometry geometry(int tracks) {
        return isPartitioned() ? new TrackGeometry(tracks, track -> partitionedSectors) : dos.geometry(tracks);
    }

    /** For a partitioned type, the first block of the system area. All partitions lie before it. */
    public int systemStart() {
        return (maxTracks - 1) * partitionedSectors;
    }
}
