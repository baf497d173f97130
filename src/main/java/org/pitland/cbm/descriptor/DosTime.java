package org.pitland.cbm.descriptor;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/** The five bytes in which GEOS and CMD drives store a time, to the minute. They have no zone, and are taken as UTC. */
final class DosTime {
    private static final Instant FIRST = Instant.parse("1980-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("2079-12-31T23:59:00Z");

    /** Bytes that are no valid time read as {@link Instant#EPOCH}. A time outside 1980 to 2079 is written as zeros. */
    static final Codec<Instant> CODEC = new Codec.OfTime() {
        @Override
        public Instant read(Bytes field) {
            int year = field.byteAt(0) + (field.byteAt(0) < 80 ? 2000 : 1900);
            try {
                return field.isZero()
                        ? Instant.EPOCH
                        : LocalDateTime.of(year, field.byteAt(1), field.byteAt(2), field.byteAt(3), field.byteAt(4))
                                .toInstant(ZoneOffset.UTC);
            } catch (DateTimeException noTime) {
                return Instant.EPOCH;
            }
        }

        @Override
        public void write(Bytes field, Instant value) {
            field.clear();
            if (!value.isBefore(FIRST) && !value.isAfter(LAST)) {
                LocalDateTime time = LocalDateTime.ofInstant(value, ZoneOffset.UTC);
                field.putNumber(0, 1, time.getYear() % 100);
                field.putNumber(1, 1, time.getMonthValue());
                field.putNumber(2, 1, time.getDayOfMonth());
                field.putNumber(3, 1, time.getHour());
                field.putNumber(4, 1, time.getMinute());
            }
        }

        @Override
        public String describe(Bytes field) {
            return read(field).equals(Instant.EPOCH) ? "none" : typed(field);
        }
    };

    private DosTime() {}
}
