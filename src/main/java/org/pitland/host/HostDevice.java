package org.pitland.host;

/**
 * A block device of the host.
 *
 * @param isWholeFixedDisk whether it is a whole disk that is not removable; Windows sees such a disk only if it has a partition table
 */
public record HostDevice(int sectorSize, boolean isWholeFixedDisk) {}
