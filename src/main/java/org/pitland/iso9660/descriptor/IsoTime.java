package org.pitland.iso9660.descriptor;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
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
    private static final Instant FIRST_SHORT = startOf(FIRST_YEAR, 1, 1);
    private static final Instant LAST_SHORT = startOf(FIRST_YEAR + 255, 12, 31);
    private static final DateTimeFormatter DIGITS = DateTimeFormatter.ofPattern("uuuuMMddHHmmssSS", Locale.ROOT);

    /** Seven bytes, for the years 1900 to 2155 (ECMA-119 9.1.5). */
    public static final Codec<Instant> SHORT = new Codec.OfTime() {
        @Override
        public Instant read(Bytes field) {
            long parts = field.number(0, 7);
            int hour = partOf(parts, 3);
            int minute = partOf(parts, 4);
            int second = partOf(parts, 5);
            if (partOf(parts, 1) == 0 || hour > 23 || minute > 59 || second > 59) {
                return Instant.EPOCH;
            }
            try {
                long day = LocalDate.of(FIRST_YEAR + partOf(parts, 0), partOf(parts, 1), partOf(parts, 2))
                        .toEpochDay();
                return Instant.ofEpochSecond(
                        ((day * 24 + hour) * 60 + minute) * 60 + second - offsetOf((byte) partOf(parts, 6)));
            } catch (DateTimeException noSuchDay) {
                return Instant.EPOCH;
            }
        }

        @Override
        public void write(Bytes field, Instant value) {
            LocalDateTime time = clamped(value, FIRST_SHORT, LAST_SHORT);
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
                return LocalDateTime.parse(field.slice(0, 16).text(US_ASCII), DIGITS)
                        .toInstant(ZoneOffset.UTC)
                        .minusSeconds(offsetOf((byte) field.number(16, 1)));
            } catch (DateTimeException unset) {
                return Instant.EPOCH;
            }
        }

        /** The start of 1970 stands for "not specified". */
        @Override
        public void write(Bytes field, Instant value) {
            Codec.LATIN_1.write(
                    field,
                    value.equals(Instant.EPOCH)
                            ? "0".repeat(16)
                            : DIGITS.format(clamped(value, startOf(1, 1, 1), startOf(9999, 12, 31))));
        }

        @Override
        public String describe(Bytes field) {
            return read(field).equals(Instant.EPOCH) ? "not specified" : typed(field);
        }
    };

    private IsoTime() {}

    private static int partOf(long parts, int index) {
        return (int) (parts >>> (Byte.SIZE * index)) & 0xFF;
    }

    /** The offset from UTC in seconds. One outside the standard's range of -48 to 52 is ignored. */
    private static long offsetOf(byte quarters) {
        return quarters >= -48 && quarters <= 52 ? (long) quarters * QUARTER_HOUR : 0;
    }

    private static Instant startOf(int year, int month, int day) {
        return LocalDate.of(year, month, day).atStartOfDay().toInstant(ZoneOffset.UTC);
    }

    private static LocalDateTime clamped(Instant instant, Instant first, Instant last) {
        Instant time = instant.isBefore(first) ? first : instant.isAfter(last) ? last : instant;
        return LocalDateTime.ofEpochSecond(time.getEpochSecond(), time.getNano(), ZoneOffset.UTC);
    }
}
