/**
 * Reads information control blocks (ICBs): a file's entry, its allocation descriptors, and the bytes that they lead to.
 * Everything here is addressed in blocks of a partition, through an {@link org.pitland.udf.icb.AddressSpace}.
 *
 * <p>Of {@code udf}, this package may use {@code descriptor} and {@code disc}.
 */
@NullMarked
package org.pitland.udf.icb;

import org.jspecify.annotations.NullMarked;
