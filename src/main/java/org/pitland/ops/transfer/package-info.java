/**
 * Adds files to an image, extracts them and compares trees. It may use {@code document} and the packages below that.
 */
@NullMarked
package org.pitland.ops.transfer;

import org.jspecify.annotations.NullMarked;
