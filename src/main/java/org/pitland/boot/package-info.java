/**
 * The one owner of everything that points into a volume from outside: El Torito, boot info tables, the MBR's pointer,
 * partition tables and the tail behind the volume. It may use {@code iso9660}, {@code fat},
 * {@code volume}, {@code disk} and the
 * packages below them.
 */
@NullMarked
package org.pitland.boot;

import org.jspecify.annotations.NullMarked;
