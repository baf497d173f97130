package org.pitland.volume.report;

/**
 * A volume at a glance.
 *
 * @param format with its revision, such as "UDF 2.01"
 * @param capacity bytes that files and their structures may take
 */
public record Summary(String label, String format, int blockSize, long capacity, long free) {}
