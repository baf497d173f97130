/**
 * Controls and questions that several views share and that need an open image. Within {@code ui} the package may use
 * {@code kit} and {@code model}.
 */
@NullMarked
package org.pitland.ui.view;

import org.jspecify.annotations.NullMarked;
