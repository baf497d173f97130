/** Bytes, ranges, devices and progress, and the failures that every layer shares. It may use {@code text}. */
@NullMarked
package org.pitland.io;

import org.jspecify.annotations.NullMarked;
