package org.pitland.udf.partition;

/** How many names of files and how many folders a volume holds, the root included. */
public record FileCounts(long files, long folders) {}
