/**
 * The one way to make an image: empty, from a folder or from another image. It may use {@code ops.transfer}, {@code
 * document} and the packages below that.
 */
@NullMarked
package org.pitland.ops.create;

import org.jspecify.annotations.NullMarked;
