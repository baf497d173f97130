/**
 * ISO 9660 (ECMA-119) with Joliet, Rock Ridge and El Torito, as a {@link org.pitland.volume.Volume}, and its check. The
 * subpackages build on each other in this order: {@code descriptor}, {@code read}, {@code edit}.
 *
 * <p>These packages may use {@code volume} and the packages below it, but no other format.
 */
@NullMarked
package org.pitland.iso9660;

import org.jspecify.annotations.NullMarked;
