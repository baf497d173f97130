/**
 * An open image: the lists of containers and formats, pending edits, undo and save. It may use {@code bridge}, {@code
 * volumeset} and the packages below them.
 */
@NullMarked
package org.pitland.document;

import org.jspecify.annotations.NullMarked;
