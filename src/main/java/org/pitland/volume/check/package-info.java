/** Findings, and the result of a check. It may use {@code io} and {@code text}. */
@NullMarked
package org.pitland.volume.check;

import org.jspecify.annotations.NullMarked;
