/** Keeps UDF and ISO 9660 in step on an image that has both. It may use the formats and the packages below them. */
@NullMarked
package org.pitland.bridge;

import org.jspecify.annotations.NullMarked;
