/**
 * Checks, repairs, recovers, resizes and wipes an image. It may use {@code ops.edit}, {@code ops.transfer}, {@code
 * document} and the packages below that.
 */
@NullMarked
package org.pitland.ops.maintain;

import org.jspecify.annotations.NullMarked;
