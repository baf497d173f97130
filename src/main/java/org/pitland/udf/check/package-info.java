/**
 * Checks a UDF volume in five passes, and repairs what they find in rounds. {@link org.pitland.udf.check.UdfCheck} runs
 * the passes, and describes their order.
 *
 * <p>Of {@code udf}, this package may use everything but {@code format} and {@code recover}.
 */
@NullMarked
package org.pitland.udf.check;

import org.jspecify.annotations.NullMarked;
