/**
 * Formats and edits Commodore disks, choosing blocks as the drive would choose them.
 *
 * <p>Of {@code cbm}, this package may use {@code descriptor}, {@code drive} and {@code read}.
 */
@NullMarked
package org.pitland.cbm.edit;

import org.jspecify.annotations.NullMarked;
