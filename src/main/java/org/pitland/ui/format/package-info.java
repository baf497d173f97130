/**
 * Dialogs about a volume as a whole: New Image, Convert, Resize, Boot Entries and Volume Properties. Within {@code ui}
 * the package may use {@code kit}, {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.format;

import org.jspecify.annotations.NullMarked;
