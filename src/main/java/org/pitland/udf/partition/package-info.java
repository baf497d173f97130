/**
 * The four kinds of partition (physical, sparable, virtual and metadata), each a mapping of blocks to sectors, and the
 * logical volume that they make up, with its integrity descriptor.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc} and {@code icb}.
 */
@NullMarked
package org.pitland.udf.partition;

import org.jspecify.annotations.NullMarked;
