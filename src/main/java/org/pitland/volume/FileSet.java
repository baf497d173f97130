package org.pitland.volume;

import java.time.Instant;
import org.pitland.volume.edit.Protection;

/**
 * One of the trees that a volume has recorded over time.
 *
 * @param writer the program that wrote its root
 */
public record FileSet(long number, String name, Instant recorded, String writer, Protection protection) {}
