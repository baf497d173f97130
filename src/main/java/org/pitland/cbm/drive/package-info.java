/**
 * What differs between drives and between image types: tracks, interleave, the place of the block availability map
 * (BAM), and file sizes.
 *
 * <p>Of {@code cbm}, this package may use only {@code descriptor}.
 */
@NullMarked
package org.pitland.cbm.drive;

import org.jspecify.annotations.NullMarked;
