/**
 * Disc images as {@code java.nio.file} file systems.
 *
 * <p>Open one with {@link org.pitland.nio.Images#open(java.nio.file.Path)} or {@link
 * java.nio.file.FileSystems#newFileSystem(java.nio.file.Path)}, work on it with {@link java.nio.file.Files}, and close
 * it to save.
 *
 * <p>The implementation may use {@code ops}, {@code document} and the packages below those, but no format.
 */
@NullMarked
package org.pitland.nio;

import org.jspecify.annotations.NullMarked;
