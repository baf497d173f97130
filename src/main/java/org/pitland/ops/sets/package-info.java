/**
 * Makes and grows volume sets. It may use {@code ops.create}, {@code ops.transfer}, {@code document} and the packages
 * below that.
 */
@NullMarked
package org.pitland.ops.sets;

import org.jspecify.annotations.NullMarked;
