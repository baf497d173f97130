package org.pitland.container;

import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.pitland.io.DamageException;
import org.pitland.text.Text;
import org.tukaani.xz.XZIOException;
import org.tukaani.xz.XZInputStream;

/** The only user of the xz library, which programs that use Pitland as a library need not have. */
final class XzStreams {
    /** Enough for the dictionary of {@code xz -9}, which has 64 MiB. */
    private static final int MEMORY_LIMIT_KIB = 100 << 10;

    private XzStreams() {}

    /** Unpacks a stream. What is wrong with the stream itself is a {@link DamageException}. */
    static InputStream open(InputStream packed) throws IOException {
        try {
            return new FilterInputStream(new XZInputStream(new BufferedInputStream(packed), MEMORY_LIMIT_KIB)) {
                @Override
                public int read(byte[] target, int start, int length) throws IOException {
                    try {
                        return in.read(target, start, length);
                    } catch (XZIOException e) {
                        throw damage(e);
                    }
                }
            };
        } catch (XZIOException e) {
            throw damage(e);
        }
    }

    private static IOException damage(XZIOException cause) {
        return new DamageException("its xz stream cannot be unpacked: " + Text.of(cause));
    }
}
