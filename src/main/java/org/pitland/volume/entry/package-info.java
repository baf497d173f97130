/** Files, folders and links as plain values. It may use {@code io} and {@code text}. */
@NullMarked
package org.pitland.volume.entry;

import org.jspecify.annotations.NullMarked;
