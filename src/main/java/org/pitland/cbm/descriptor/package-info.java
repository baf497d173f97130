/**
 * The structures of CBM DOS, CMD DOS and GEOS, each declared once, and the names that they hold.
 *
 * <p>This package reads no image. It may use the packages below {@code volume}, and no other part of {@code cbm}.
 */
@NullMarked
package org.pitland.cbm.descriptor;

import org.jspecify.annotations.NullMarked;
