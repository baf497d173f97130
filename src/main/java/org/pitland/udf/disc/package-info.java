/**
 * The volume level (ECMA-167 parts 2 and 3): finds sessions by their anchors, and reads the recognition, volume
 * descriptor and integrity sequences. Everything here is addressed in sectors of the image.
 *
 * <p>Of {@code udf}, this package may use only {@code descriptor}.
 */
@NullMarked
package org.pitland.udf.disc;

import org.jspecify.annotations.NullMarked;
