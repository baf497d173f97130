/**
 * What Save will do: the unsaved edits, the blocks that each edit wrote, and their bytes before and after. The
 * comparison with another image or a folder is here too. Within {@code ui} the package may use {@code kit}, {@code
 * model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.changes;

import org.jspecify.annotations.NullMarked;
