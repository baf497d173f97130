/**
 * The edits that a user asks for, each as one step of the undo history. It may use {@code ops.transfer}, {@code
 * document} and the packages below that.
 */
@NullMarked
package org.pitland.ops.edit;

import org.jspecify.annotations.NullMarked;
