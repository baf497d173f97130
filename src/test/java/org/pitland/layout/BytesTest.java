package org.pitland.layout;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.pitland.io.Content;

class BytesTest {
    private final Bytes bytes = Bytes.of(new byte[] {1, 2, 3, (byte) 0xF4});

    @Test
    void aWriteThroughASliceChangesTheWhole() {
        bytes.slice(1, 2).putNumber(0, 2, 0xBBAA);

        assertThat(HexFormat.of().formatHex(bytes.array())).isEqualTo("01aabbf4");
    }

    @Test
    void aCopyIsIndependent() {
        Bytes copy = bytes.from(2).copy();
        bytes.clear();

        assertThat(copy.toArray()).containsExactly(3, 0xF4);
        assertThat(bytes.isZero()).isTrue();
    }

    @Test
    void aSliceIsCutAtTheEndOfItsView() {
        assertThat(bytes.slice(0, 3).slice(1, Long.MAX_VALUE).toArray()).containsExactly(2, 3);
        assertThat(bytes.slice(1L << 40, 8).length()).isZero();
    }

    @Test
    void aNumberIsUnsignedAndItsMissingBytesAreZero() {
        assertThat(bytes.number(0, 4)).isEqualTo(0xF403_0201L);
        assertThat(bytes.slice(0, 3).number(2, 4)).isEqualTo(3);
    }

    @Test
    void aWritePastTheViewFailsAndLeavesTheNeighbourAlone() {
        assertThatThrownBy(() -> bytes.slice(0, 2).putNumber(1, 2, 0)).isInstanceOf(IndexOutOfBoundsException.class);

        assertThat(bytes.toArray()).containsExactly(1, 2, 3, 0xF4);
    }

    @Test
    void readingAtMostStopsAtTheEndOfTheSource() throws IOException {
        Content source = Content.of(bytes.array());

        assertThat(Bytes.readAtMost(source, 1, 2).toArray()).containsExactly(2, 3);
        assertThat(Bytes.readAtMost(source, 3, 512).toArray()).containsExactly(0xF4);
        assertThat(Bytes.readAtMost(source, 9, 512).length()).isZero();
    }
}
