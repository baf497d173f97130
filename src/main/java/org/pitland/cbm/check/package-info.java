/**
 * Checks and repairs Commodore disks. Start at {@link org.pitland.cbm.check.CbmChecker}.
 *
 * <p>This package may use all the other subpackages of {@code cbm}.
 */
@NullMarked
package org.pitland.cbm.check;

import org.jspecify.annotations.NullMarked;
