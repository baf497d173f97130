/** Lays out the files of video discs. */
@NullMarked
package org.pitland.udf.video;

import org.jspecify.annotations.NullMarked;
