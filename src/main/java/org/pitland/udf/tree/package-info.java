/**
 * Reads a file set (ECMA-167 part 4): its descriptors, directories, names and attributes.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb} and {@code partition}.
 */
@NullMarked
package org.pitland.udf.tree;

import org.jspecify.annotations.NullMarked;
