/**
 * How an empty volume is asked for and planned: options, settings and blueprints. It may use {@code volume.report} and
 * the packages below that.
 */
@NullMarked
package org.pitland.volume.format;

import org.jspecify.annotations.NullMarked;
