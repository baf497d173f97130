/**
 * Changes the length of a volume's partition, and moves what follows the partition in the image.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb}, {@code partition} and
 * {@code free}.
 */
@NullMarked
package org.pitland.udf.resize;

import org.jspecify.annotations.NullMarked;
