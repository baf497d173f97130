/**
 * Plans and writes empty UDF volumes. {@code UdfOptions} lists what a user can ask for, {@code Profile} says what kind
 * of volume that comes to, {@code UdfGeometry} and {@code PartitionPlan} say where everything lies, and
 * {@code UdfBlueprint} writes it.
 *
 * <p>Of {@code udf}, this package may use everything but {@code check} and {@code recover}.
 */
@NullMarked
package org.pitland.udf.format;

import org.jspecify.annotations.NullMarked;
