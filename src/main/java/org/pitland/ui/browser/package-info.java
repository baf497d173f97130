/**
 * The files of an image: browsing, searching, previewing, and the edits that a file manager offers. Within {@code ui}
 * the package may use {@code kit}, {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.browser;

import org.jspecify.annotations.NullMarked;
