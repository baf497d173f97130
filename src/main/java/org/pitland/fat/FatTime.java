package org.pitland.fat;

import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/** A time of day and a date, or in two bytes only a date (FAT 6.3). FAT records no zone, so it is taken as UTC. */
final class FatTime implements Codec.OfTime {
    private static final int FIRST_YEAR = 1980;
    static final Instant EARLIEST = Instant.parse("1980-01-01T00:00:00Z");
    private static final Instant LATEST = Instant.parse("2107-12-31T23:59:58Z");

    @Override
    public Instant read(Bytes field) {
        long date = field.number(field.length() - Short.BYTES, Short.BYTES);
        long time = field.length() > Short.BYTES ? field.number(0, Short.BYTES) : 0;
        // Adding the parts accepts any value, and many writers leave a date at zero.
        return EARLIEST.atOffset(ZoneOffset.UTC)
                .plusYears(date >> 9)
                .plusMonths(Math.max(0, (date >> 5 & 15) - 1))
                .plusDays(Math.max(0, (date & 31) - 1))
                .plusHours(time >> 11)
                .plusMinutes(time >> 5 & 63)
                .plusSeconds(2 * (time & 31))
                .toInstant();
    }

    @Override
    public void write(Bytes field, Instant value) {
        OffsetDateTime time =
                (value.isBefore(EARLIEST) ? EARLIEST : value.isAfter(LATEST) ? LATEST : value).atOffset(ZoneOffset.UTC);
        field.putNumber(0, Short.BYTES, time.getHour() << 11 | time.getMinute() << 5 | time.getSecond() / 2);
        field.putNumber(
                field.length() - Short.BYTES,
                Short.BYTES,
                (time.getYear() - FIRST_YEAR) << 9 | time.getMonthValue() << 5 | time.getDayOfMonth());
    }
}
