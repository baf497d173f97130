/**
 * Volume sets: finds the members in a folder, and shows standalone members as one tree. It may use the formats and the
 * packages below them.
 */
@NullMarked
package org.pitland.volumeset;

import org.jspecify.annotations.NullMarked;
