/**
 * An open image as the views see it: its worker thread, its state, and the selection that all views share. The package
 * builds no control. Within {@code ui} it may use only {@code kit}.
 */
@NullMarked
package org.pitland.ui.model;

import org.jspecify.annotations.NullMarked;
