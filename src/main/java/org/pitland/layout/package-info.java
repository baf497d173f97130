/**
 * Binary layouts. A structure's fields are declared once, in a {@link org.pitland.layout.Layout}, and are then read,
 * written, checked and shown from that declaration.
 *
 * <p>This package may use only {@code io}, and knows no format.
 */
@NullMarked
package org.pitland.layout;

import org.jspecify.annotations.NullMarked;
