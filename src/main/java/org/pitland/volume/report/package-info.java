/** What a volume says about itself as a whole. It may use {@code volume.edit} and the packages below that. */
@NullMarked
package org.pitland.volume.report;

import org.jspecify.annotations.NullMarked;
