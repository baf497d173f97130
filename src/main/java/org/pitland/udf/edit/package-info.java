/**
 * Changes the tree of a UDF volume: its names, directories, links, labels and write protection.
 * {@link org.pitland.udf.edit.UdfEditor} does so for users, and {@link org.pitland.udf.edit.RepairEditor} for the
 * check. Both work alike on every kind of partition, because {@code allocation} takes and writes the blocks.
 *
 * <p>Of {@code udf}, this package may use everything but {@code check}, {@code format}, {@code inspect} and
 * {@code recover}.
 */
@NullMarked
package org.pitland.udf.edit;

import org.jspecify.annotations.NullMarked;
