package org.pitland.volume.structure;

import java.util.OptionalLong;
import java.util.function.LongFunction;

/**
 * How one partition numbers its blocks.
 *
 * @param blockAt gives the block that holds a byte of the image, if the partition has that byte
 * @param offsetOf gives a block's first byte in the image, if the block is mapped to any
 */
public record PartitionBlocks(
        int number, String name, LongFunction<OptionalLong> blockAt, LongFunction<OptionalLong> offsetOf) {}
