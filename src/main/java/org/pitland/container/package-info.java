/**
 * What wraps a whole image, such as raw CD sectors or a cue sheet. A container turns one source of bytes into another,
 * below the overlay. It may use {@code commit} and the packages below that, and knows no format.
 */
@NullMarked
package org.pitland.container;

import org.jspecify.annotations.NullMarked;
