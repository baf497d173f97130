/**
 * Changes the directory hierarchies and boot entries of an ISO 9660 image, either alone or in step with another file
 * system that holds the files' data.
 *
 * <p>Of {@code iso9660}, this package may use {@code descriptor} and {@code read}.
 */
@NullMarked
package org.pitland.iso9660.edit;

import org.jspecify.annotations.NullMarked;
