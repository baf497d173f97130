/**
 * Keeps the files of a DVD where its IFO files expect them, on any format. It may use {@code volume}, its other
 * subpackages, {@code space} and the packages below those.
 */
@NullMarked
package org.pitland.volume.video;

import org.jspecify.annotations.NullMarked;
