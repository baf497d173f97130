/** The files, locks, devices and names of the computer that Pitland runs on. It may use {@code io} and {@code text}. */
@NullMarked
package org.pitland.host;

import org.jspecify.annotations.NullMarked;
