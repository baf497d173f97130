/** Unsaved edits, held in memory over a device that they leave untouched. It may use {@code io} and {@code text}. */
@NullMarked
package org.pitland.overlay;

import org.jspecify.annotations.NullMarked;
