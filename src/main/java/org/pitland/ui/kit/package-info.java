/**
 * What every view is built from: text, icons, colours, commands, dialogs and remembered settings. The package knows no
 * image, and may use no other package of {@code ui}.
 */
@NullMarked
package org.pitland.ui.kit;

import org.jspecify.annotations.NullMarked;
