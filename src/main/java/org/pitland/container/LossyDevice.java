package org.pitland.container;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.commit.ForwardingDevice;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Segment;

/** A device with the bytes of another. A subclass adds what it knows of lost sectors. */
abstract class LossyDevice extends ForwardingDevice {
    final LostRanges lost = new LostRanges();

    LossyDevice(BlockDevice device) {
        super(device);
    }

    BlockDevice wrapped() {
        return device;
    }

    @Override
    public void verifyUnchanged() throws IOException {
        device.verifyUnchanged();
    }

    @Override
    public boolean isThreadSafe() {
        return device.isThreadSafe();
    }

    @Override
    public List<ByteRange> recordedRanges(ByteRange within) {
        return device.recordedRanges(within);
    }

    @Override
    public List<ByteRange> lostRanges(ByteRange within) {
        List<ByteRange> below = device.lostRanges(within);
        return below.isEmpty()
                ? lost.within(within)
                : ByteRange.union(Stream.concat(below.stream(), lost.within(within).stream())
                        .toList());
    }

    @Override
    public Optional<Content> mode2Sectors() {
        return device.mode2Sectors();
    }

    @Override
    public List<Segment> segments() {
        return device.segments();
    }
}
