package org.pitland.udf.descriptor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HexFormat;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.layout.Bytes;
import org.pitland.testing.Trees;

class DescriptorTest {
    @Test
    void theCrcIsThatOfTheStandardsExampleAndOfTheUsualCheckString() {
        assertThat(Crc.of(Bytes.of(new byte[] {0x70, 0x6A, 0x77}))).isEqualTo(0x3299);
        assertThat(Crc.of(Bytes.of("123456789".getBytes(US_ASCII)))).isEqualTo(0x31C3);
    }

    @ParameterizedTest
    @CsvSource({
        "PRIMARY_VOLUME,512",
        "ANCHOR,512",
        "VOLUME_POINTER,512",
        "IMPLEMENTATION_USE,512",
        "PARTITION,512",
        "LOGICAL_VOLUME,440",
        "UNALLOCATED_SPACE,24",
        "TERMINATOR,512",
        "INTEGRITY,80",
        "FILE_SET,512",
        "FILE_IDENTIFIER,38",
        "ALLOCATION_EXTENT,24",
        "INDIRECT_ENTRY,52",
        "TERMINAL_ENTRY,36",
        "FILE_ENTRY,176",
        "ATTRIBUTE_HEADER,24",
        "SPACE_TABLE,40",
        "SPACE_BITMAP,24",
        "PARTITION_INTEGRITY,512",
        "EXTENDED_FILE_ENTRY,216",
        "SPARING_TABLE,56"
    })
    void eachLayoutHasItsSizeAndDescribesAnyBytesWithinThem(DescriptorType type, int size) {
        assertThat(type.layout().size()).isEqualTo(size);
        for (int seed = 0; seed < 30; seed++) {
            Bytes noise = Bytes.of(Trees.noise(seed * 40, seed));
            assertThat(type.layout().describe(noise, pointer -> OptionalLong.empty()))
                    .allMatch(field -> field.offset() + field.length() <= noise.length());
        }
    }

    @ParameterizedTest
    @CsvSource({"é,08e9", "Жa,1004160061", "😀,10d83dde00"})
    void namesAreLatin1OrUtf16BigEndian(String name, String hex) {
        assertThat(HexFormat.of().formatHex(OstaText.encode(name).toArray())).isEqualTo(hex);
        assertThat(OstaText.decode(Bytes.of(HexFormat.of().parseHex(hex)))).isEqualTo(name);
    }

    @ParameterizedTest
    @CsvSource({
        "d41e,2021-03-27T19:05:09Z",
        "4a11,2021-03-27T08:35:09Z",
        "0118,2021-03-27T14:05:09Z",
        "3c00,2021-03-27T14:05:09Z"
    })
    void aTimeIsReadInItsZone(String typeAndZone, Instant expected) {
        assertThat(Timestamp.read(Bytes.of(HexFormat.of().parseHex(typeAndZone + "e507031b0e0509000000"))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(strings = {"/", "/etc/hosts", "../a/./b", "Ж"})
    void aLinkTargetSurvivesEncoding(String target) {
        byte[] encoded = PathComponent.encode(target);
        assertThat(PathComponent.decode(Bytes.of(encoded))).contains(target);
        assertThat(PathComponent.sizeFor(target)).isEqualTo(encoded.length);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2.50", "2.5", "0x0250", "0x250", "0250", "250"})
    void aRevisionIsReadInEitherNotation(String text) {
        assertThat(Revision.parse(text)).isEqualTo(Revision.V2_50);
    }
}
