/**
 * What every format offers: the volume, and the ways to find and walk its entries. It may use its own subpackages, and
 * {@code layout}, {@code space}, {@code commit} and the packages below those.
 */
@NullMarked
package org.pitland.volume;

import org.jspecify.annotations.NullMarked;
