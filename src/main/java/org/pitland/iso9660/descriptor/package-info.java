/**
 * The structures of ECMA-119, the System Use Sharing Protocol (SUSP), Rock Ridge (RRIP) and El Torito, each declared
 * once.
 *
 * <p>This package reads no image, and may use only {@code layout}.
 */
@NullMarked
package org.pitland.iso9660.descriptor;

import org.jspecify.annotations.NullMarked;
