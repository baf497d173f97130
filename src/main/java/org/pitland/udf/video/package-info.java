/**
 * Places the files of DVD-Video and Blu-ray discs where players need them.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code icb}, {@code partition} and {@code allocation}.
 */
@NullMarked
package org.pitland.udf.video;

import org.jspecify.annotations.NullMarked;
