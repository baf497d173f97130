package org.pitland.commit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.pitland.io.ByteRange;
import org.pitland.io.MemoryDevice;

class WriteOnceDeviceTest {
    @Test
    void aBlockIsWrittenOnceAndNeverErased() throws IOException {
        MemoryDevice medium = new MemoryDevice(2048);
        WriteOnceDevice device = new WriteOnceDevice(medium, 512);
        device.write(512, new byte[] {1});
        device.write(513, new byte[] {2});
        device.write(1024, new byte[] {3});
        assertThatThrownBy(() -> device.write(1000, new byte[] {4})).hasMessageContaining("already written");
        assertThatThrownBy(() -> device.erase(new ByteRange(512, 512))).hasMessageContaining("cannot be erased");
        assertThatThrownBy(() -> device.resize(512)).hasMessageContaining("cannot be erased");
        assertThat(device.isBlank(new ByteRange(0, 512))).isTrue();
        assertThat(medium.read(512, 512)).startsWith(1, 2, 0).doesNotContain(4);
        medium.erase(new ByteRange(512, 1024));
        assertThat(device.isBlank(new ByteRange(0, 9000))).isTrue();
    }
}
