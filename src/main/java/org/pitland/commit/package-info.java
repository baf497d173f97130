/**
 * Writes edits to the host safely: in place through the journal, or as a new file. It may use {@code overlay}, {@code
 * host}, {@code io} and {@code text}, and knows no format.
 */
@NullMarked
package org.pitland.commit;

import org.jspecify.annotations.NullMarked;
