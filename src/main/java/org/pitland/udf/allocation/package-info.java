/**
 * Takes, frees and writes the blocks of a volume during an edit, and writes file entries into them. Each kind of
 * partition has a {@code PartitionWriter} with its own policy and state; {@link org.pitland.udf.allocation.EditContext}
 * ties them together. Nothing here knows about names or directories.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor}, {@code disc}, {@code icb}, {@code partition},
 * {@code tree}, {@code free} and {@code resize}.
 */
@NullMarked
package org.pitland.udf.allocation;

import org.jspecify.annotations.NullMarked;
