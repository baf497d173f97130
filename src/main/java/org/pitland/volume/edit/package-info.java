/**
 * How a volume is changed, and what limits that. It may use {@code volume.entry}, {@code overlay} and the packages
 * below those.
 */
@NullMarked
package org.pitland.volume.edit;

import org.jspecify.annotations.NullMarked;
