package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.layout.Bytes;

class IsoTimeTest {
    @ParameterizedTest
    @CsvSource({
        "79031b0e050900, 2021-03-27T14:05:09Z",
        "79031b0e050916, 2021-03-27T08:35:09Z",
        "79031b0e0509ec, 2021-03-27T19:05:09Z",
        "79031b0e050970, 2021-03-27T14:05:09Z",
        "00000000000000, 1970-01-01T00:00:00Z",
        "79021e00000000, 1970-01-01T00:00:00Z"
    })
    void aShortTimeIsReadInItsZoneIfThatIsPossible(String stored, Instant expected) {
        assertThat(IsoTime.SHORT.read(Bytes.of(HexFormat.of().parseHex(stored))))
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "2021-03-27T14:05:09.9Z, 79031b0e050900",
        "1815-12-10T12:00:00Z, 00010100000000",
        "3000-01-01T00:00:00Z, ff0c1f00000000"
    })
    void aShortTimeIsWrittenInUtcAndWithinItsYears(Instant time, String stored) {
        Bytes field = Bytes.zeroed(7);

        IsoTime.SHORT.write(field, time);

        assertThat(HexFormat.of().formatHex(field.array())).isEqualTo(stored);
    }

    @ParameterizedTest
    @CsvSource({"2021-03-27T14:05:09.25Z, 2021032714050925", "1970-01-01T00:00:00Z, 0000000000000000"})
    void aLongTimeIsSixteenDigitsAndItsZone(Instant time, String digits) {
        Bytes field = Bytes.zeroed(17);

        IsoTime.LONG.write(field, time);

        assertThat(field.text(US_ASCII)).isEqualTo(digits + "\0");
        assertThat(IsoTime.LONG.read(field)).isEqualTo(time);
    }

    @ParameterizedTest
    @CsvSource({"8, 2021-03-27T12:05:09Z", "-4, 2021-03-27T15:05:09Z"})
    void aLongTimeIsReadInItsZone(int quarterHours, Instant expected) {
        Bytes field = Bytes.of("2021032714050900?".getBytes(US_ASCII));
        field.putNumber(16, 1, quarterHours);

        assertThat(IsoTime.LONG.read(field)).isEqualTo(expected);
    }
}
