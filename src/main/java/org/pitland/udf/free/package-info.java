/**
 * Tells which blocks are free. It reads the space bitmaps and space tables in which UDF records that, and works it out
 * for partitions that have neither.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb} and {@code partition}.
 */
@NullMarked
package org.pitland.udf.free;

import org.jspecify.annotations.NullMarked;
