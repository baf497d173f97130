/**
 * MBR and GPT partition tables, which may hold a volume in a partition or describe a hybrid ISO image from its first
 * sectors.
 *
 * <p>This package may use {@code io}, {@code layout} and {@code space}. It knows no file system.
 */
@NullMarked
package org.pitland.disk;

import org.jspecify.annotations.NullMarked;
