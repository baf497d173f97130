/**
 * The structures of ECMA-167 (third edition) and UDF 2.60, each declared once, as the standard tabulates it. Nothing
 * here reads or writes a device.
 *
 * <p>This package uses no other part of {@code udf}.
 */
@NullMarked
package org.pitland.udf.descriptor;

import org.jspecify.annotations.NullMarked;
