/**
 * Finds deleted and orphaned files by scanning for their file entries, even if the volume cannot be opened.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb}, {@code partition},
 * {@code tree} and {@code inspect}.
 */
@NullMarked
package org.pitland.udf.recover;

import org.jspecify.annotations.NullMarked;
