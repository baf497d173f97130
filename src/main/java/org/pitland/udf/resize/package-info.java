/** Changes the size of a partition. */
@NullMarked
package org.pitland.udf.resize;

import org.jspecify.annotations.NullMarked;
