/**
 * Proves before a save that the unsaved bytes are what the edits asked for. It only reads, and may use {@code boot},
 * {@code volume} and the packages below them.
 */
@NullMarked
package org.pitland.audit;

import org.jspecify.annotations.NullMarked;
