/**
 * The blocks of an image on one canvas, from the whole disc down to the bits of its bitmaps. Within {@code ui} the
 * package may use {@code kit}, {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.map;

import org.jspecify.annotations.NullMarked;
