package org.pitland.container;

import java.io.IOException;
import org.pitland.io.BlockDevice;
import org.pitland.io.RefusedException;

/** The bytes that a container decodes. They are never written back. */
interface ReadOnlyDevice extends BlockDevice {
    @Override
    default void write(long position, byte[] source, int start, int length) throws IOException {
        throw refusal();
    }

    @Override
    default void resize(long size) throws IOException {
        throw refusal();
    }

    private static IOException refusal() {
        return new RefusedException("an image in a container is read-only; convert it first");
    }

    @Override
    default boolean isResizable() {
        return false;
    }
}
