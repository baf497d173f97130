/**
 * Computes the sums of files, and renews those by which an installer tests its own disc.
 * It may use {@code boot}, {@code iso9660}, {@code
 * volume} and the packages below them.
 */
@NullMarked
package org.pitland.checksum;

import org.jspecify.annotations.NullMarked;
