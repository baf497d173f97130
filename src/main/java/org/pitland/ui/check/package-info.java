/**
 * What is wrong or odd in an image: the list of findings, Check, Repair and Recover Files. Within {@code ui} the
 * package may use {@code kit}, {@code model} and {@code view}.
 */
@NullMarked
package org.pitland.ui.check;

import org.jspecify.annotations.NullMarked;
