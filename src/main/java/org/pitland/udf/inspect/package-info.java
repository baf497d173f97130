/**
 * Describes a UDF volume to people and scripts: the descriptor tree, and the report that udfinfo gives. The descriptor
 * tree is also what {@code free} walks to learn which blocks are in use.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb}, {@code partition},
 * {@code tree} and {@code free}.
 */
@NullMarked
package org.pitland.udf.inspect;

import org.jspecify.annotations.NullMarked;
