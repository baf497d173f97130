/**
 * The bytes of an image or of one file, coloured by field, with searching, bookmarks and overtyping. Within {@code ui}
 * the package may use {@code kit}, {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.hex;

import org.jspecify.annotations.NullMarked;
