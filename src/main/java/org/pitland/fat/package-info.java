/**
 * FAT12, FAT16 and FAT32 with long names, as UEFI boot images have them. Clauses are those of Microsoft's FAT
 * specification of 2005. It may use {@code volume} and the packages below it, but no other format.
 */
@NullMarked
package org.pitland.fat;

import org.jspecify.annotations.NullMarked;
