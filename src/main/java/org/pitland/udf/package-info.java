/**
 * UDF, revisions 1.01 to 2.60, as a {@link org.pitland.volume.Volume}. This package holds the volume itself, and may
 * use all the packages below it. They form no cycle, and each says which of the others it may use:
 *
 * <ul>
 *   <li>Reading, from the bottom up: {@code descriptor}, {@code disc}, {@code icb}, {@code partition}, {@code tree} and
 *       {@code free}; then {@code inspect} and {@code recover}.
 *   <li>Writing, from the bottom up: {@code resize}, {@code allocation}, {@code video} and {@code edit}; then
 *       {@code check} and {@code format}.
 * </ul>
 *
 * <p>Outside {@code udf}, they may all use {@code volume} and the layers under it, but no other format.
 */
@NullMarked
package org.pitland.udf;

import org.jspecify.annotations.NullMarked;
