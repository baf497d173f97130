/**
 * The JavaFX application. The window may use {@code ops}, {@code document} and the packages below those, but no format.
 * This package starts {@code ui.shell}.
 */
@NullMarked
package org.pitland.ui;

import org.jspecify.annotations.NullMarked;
