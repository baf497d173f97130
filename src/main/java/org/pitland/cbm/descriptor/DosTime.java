package org.pitland.cbm.descriptor;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;

/** The five bytes in which GEOS and CMD drives keep a time. They know no zone, and are taken as UTC. */
final class DosTime {
    private static final Instant FIRST = Instant.parse("1980-01-01T00:00:00Z");
    private static final Instant LAST = Instant.parse("2079-12-31T23:59:00Z");

    /** Bytes that are no time read as {@link Instant#EPOCH}, and a time that they cannot hold is written as none. */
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
                int[] parts = {
                    time.getYear() % 100, time.getMonthValue(), time.getDayOfMonth(), time.getHour(), time.getMinute()
                };
                for (int i = 0; i < parts.length; i++) {
                    field.putNumber(i, 1, parts[i]);
                }
            }
        }

        @Override
        public String describe(Bytes field) {
            return read(field).equals(Instant.EPOCH) ? "none" : typed(field);
        }
    };

    private DosTime() {}
}
