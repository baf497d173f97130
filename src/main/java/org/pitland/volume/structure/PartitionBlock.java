package org.pitland.volume.structure;

/** A block's number in one of the partitions that hold it. */
public record PartitionBlock(int partition, String partitionName, long block) {}
