/**
 * The entry point, which chooses between the window and the command line. The package may use {@code ui} and {@code
 * cli}.
 */
@NullMarked
package org.pitland;

import org.jspecify.annotations.NullMarked;
