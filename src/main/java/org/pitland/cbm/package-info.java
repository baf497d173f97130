/**
 * Commodore and CMD disk images as a {@link org.pitland.volume.Volume}. The subpackages build on each other in this
 * order: {@code descriptor}, {@code drive}, {@code read}, {@code edit}, {@code check}.
 *
 * <p>These packages may use {@code volume} and the packages below it, but no other format.
 */
@NullMarked
package org.pitland.cbm;

import org.jspecify.annotations.NullMarked;
