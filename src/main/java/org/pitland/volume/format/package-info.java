/**
 * How an empty volume is asked for and planned: options, settings and blueprints. It may use {@code volume.report},
 * {@code volume.edit} and the packages below them.
 */
@NullMarked
package org.pitland.volume.format;

import org.jspecify.annotations.NullMarked;
