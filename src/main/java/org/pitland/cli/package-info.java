/** The command line. It may use {@code ops}, {@code document} and the packages below them, but no format. */
@NullMarked
package org.pitland.cli;

import org.jspecify.annotations.NullMarked;
