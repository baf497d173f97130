/**
 * The descriptor tree, block owners and maps of free space, which people inspect. It may use {@code volume.entry},
 * {@code layout}, {@code space} and the packages below those.
 */
@NullMarked
package org.pitland.volume.structure;

import org.jspecify.annotations.NullMarked;
