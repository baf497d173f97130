/**
 * Reads the disks, chains, directories and files in a Commodore image, and keeps its blocks in memory for edits.
 *
 * <p>Of {@code cbm}, this package may use {@code descriptor} and {@code drive}.
 */
@NullMarked
package org.pitland.cbm.read;

import org.jspecify.annotations.NullMarked;
