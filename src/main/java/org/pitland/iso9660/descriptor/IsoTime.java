package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Locale;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/**
 * The codecs for ISO 9660's two forms of a time. Both store the offset from UTC in quarters of an hour. Times are
 * always written in UTC, and bytes that are no valid time read as {@link Instant#EPOCH}.
 */
public final class IsoTime {
    private static final int QUARTER_HOUR = 900;
    private static final int FIRST_YEAR = 1900;
    private static final DateTimeFormatter DIGITS = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSS", Locale.ROOT);

    /** Seven bytes, for the years 1900 to 2155 (ECMA-119 9.1.5). */
    public static final Codec<Instant> SHORT = new Codec.OfTime() {
        @Override
        public Instant read(Bytes field) {
            try {
                byte[] parts = Arrays.copyOf(field.toArray(), 7);
                LocalDate date = LocalDate.of(FIRST_YEAR + (parts[0] & 0xFF), parts[1], parts[2]);
                return inZone(date.atTime(parts[3], parts[4], parts[5]), parts[6]);
            } catch (DateTimeException unset) {
                return Instant.EPOCH;
            }
        }

        @Override
        public void write(Bytes field, Instant value) {
            LocalDateTime time = clamped(value, FIRST_YEAR, FIRST_YEAR + 255);
            field.put(0, Bytes.of(new byte[] {
                (byte) (time.getYear() - FIRST_YEAR),
                (byte) time.getMonthValue(),
                (byte) time.getDayOfMonth(),
                (byte) time.getHour(),
                (byte) time.getMinute(),
                (byte) time.getSecond(),
                0
            }));
        }
    };

    /** Sixteen digits and the offset (ECMA-119 8.4.26.1). */
    public static final Codec<Instant> LONG = new Codec.OfTime() {
        @Override
        public Instant read(Bytes field) {
            try {
                return inZone(
                        LocalDateTime.parse(field.slice(0, 16).text(US_ASCII), DIGITS), (byte) field.number(16, 1));
            } catch (DateTimeException unset) {
                return Instant.EPOCH;
            }
        }

        /** The start of 1970 stands for "not specified". */
        @Override
        public void write(Bytes field, Instant value) {
            Codec.LATIN_1.write(
                    field, value.equals(Instant.EPOCH) ? "0".repeat(16) : DIGITS.format(clamped(value, 1, 9999)));
        }

        @Override
        public String describe(Bytes field) {
            return read(field).equals(Instant.EPOCH) ? "not specified" : typed(field);
        }
    };

    private IsoTime() {}

    /** An offset outside the standard's range of -48 to 52 is ignored. */
    private static Instant inZone(LocalDateTime time, byte quarters) {
        return time.toInstant(ZoneOffset.UTC)
                .minusSeconds(quarters >= -48 && quarters <= 52 ? (long) quarters * QUARTER_HOUR : 0);
    }

    private static LocalDateTime clamped(Instant instant, int firstYear, int lastYear) {
        Instant first = LocalDate.of(firstYear, 1, 1).atStartOfDay().toInstant(ZoneOffset.UTC);
        Instant last = LocalDate.of(lastYear, 12, 31).atStartOfDay().toInstant(ZoneOffset.UTC);
        return LocalDateTime.ofInstant(
                instant.isBefore(first) ? first : instant.isAfter(last) ? last : instant, ZoneOffset.UTC);
    }
}
