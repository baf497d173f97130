/**
 * Records of free blocks, as bitmaps or as lists of runs, and the {@link org.pitland.space.Allocator} that takes blocks
 * from them.
 *
 * <p>This package may use only {@code io}, and knows no format.
 */
@NullMarked
package org.pitland.space;

import org.jspecify.annotations.NullMarked;
