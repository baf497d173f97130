/**
 * The attributes of an image's entries in the terms of {@code java.nio.file.attribute}. The package is not exported,
 * and may use {@code volume}.
 */
@NullMarked
package org.pitland.nio.attribute;

import org.jspecify.annotations.NullMarked;
