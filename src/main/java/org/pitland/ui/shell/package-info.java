/**
 * The window around the views: menus, tabs, the start page, the status bar, opening, saving and closing. The package
 * may use every other subpackage of {@code ui}.
 */
@NullMarked
package org.pitland.ui.shell;

import org.jspecify.annotations.NullMarked;
