package org.pitland.commit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.pitland.host.HostException;
import org.pitland.io.BlockDevice;

/** Reads back what was written after each sync, and fails if it differs. */
final class VerifyingDevice extends ForwardingDevice {
    private record Written(long position, int length, long checksum) {}

    private final List<Written> unchecked = new ArrayList<>();

    VerifyingDevice(BlockDevice device) {
        super(device);
    }

    private static long checksum(byte[] bytes, int start, int length) {
        CRC32C checksum = new CRC32C();
        checksum.update(bytes, start, length);
        return checksum.getValue();
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        device.write(position, source, start, length);
        unchecked.add(new Written(position, length, checksum(source, start, length)));
    }

    @Override
    public void sync() throws IOException {
        List<Written> due = List.copyOf(unchecked);
        unchecked.clear();
        device.sync();
        for (Written written : due) {
            if (checksum(device.read(written.position, written.length), 0, written.length) != written.checksum) {
                throw new HostException(
                        "verification failed: the bytes at " + written.position
                                + " read back differently; the medium may be faulty",
                        null);
            }
        }
    }
}
