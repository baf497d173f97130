/**
 * The descriptor tree, and the fields of the selected descriptor. Within {@code ui} the package may use {@code kit},
 * {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.structure;

import org.jspecify.annotations.NullMarked;
