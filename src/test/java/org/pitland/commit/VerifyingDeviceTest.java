package org.pitland.commit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.pitland.io.MemoryDevice;

class VerifyingDeviceTest {
    @Test
    void bytesThatReadBackDifferentlyFailTheSync() throws IOException {
        MemoryDevice medium = new MemoryDevice(100);
        VerifyingDevice device = new VerifyingDevice(medium);
        device.write(10, new byte[] {1, 2, 3});
        device.sync();
        device.write(20, new byte[] {1, 2, 3});
        medium.write(21, new byte[] {9});
        assertThatThrownBy(device::sync).hasMessageContaining("bytes at 20 read back differently");
    }
}
