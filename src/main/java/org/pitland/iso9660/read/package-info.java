/**
 * Reads an ISO 9660 image's volume descriptors, directory hierarchies and boot catalog.
 *
 * <p>Of {@code iso9660}, this package may use only {@code descriptor}.
 */
@NullMarked
package org.pitland.iso9660.read;

import org.jspecify.annotations.NullMarked;
