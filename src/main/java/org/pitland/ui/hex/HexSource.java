package org.pitland.ui.hex;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.ui.model.DocumentSnapshot;

/**
 * The ranges of the image that the hex view shows, joined end to end. A position counts from the start of the first
 * range, and an offset from the start of the image.
 */
record HexSource(List<ByteRange> ranges, long size, boolean isStream) {
    static HexSource image(long size) {
        return new HexSource(List.of(new ByteRange(0, size)), size, false);
    }

    static HexSource stream(List<ByteRange> ranges) {
        return new HexSource(ranges, ByteRange.totalLength(ranges), true);
    }

    List<ByteRange> inImage(ByteRange positions) {
        return ByteRange.slice(ranges, positions.start(), positions.length());
    }

    OptionalLong positionOf(long offset) {
        return ByteRange.positionOf(ranges, offset);
    }

    byte[] read(DocumentSnapshot snapshot, long position, int length) throws IOException {
        ByteBuffer bytes = ByteBuffer.allocate(length);
        for (ByteRange range : inImage(new ByteRange(position, length))) {
            bytes.put(DocumentSnapshot.padded(snapshot.document().bytes(), range));
        }
        return bytes.array();
    }
}
