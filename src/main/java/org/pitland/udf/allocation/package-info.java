/** Hands out and writes the blocks of an edit. */
@NullMarked
package org.pitland.udf.allocation;

import org.jspecify.annotations.NullMarked;
