/** Sizes, names and failures as people type and read them. It uses no other package. */
@NullMarked
package org.pitland.text;

import org.jspecify.annotations.NullMarked;
