package org.pitland.udf.descriptor;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.util.Locale;
import java.util.OptionalInt;
import org.pitland.layout.Bytes;
import org.pitland.layout.Codec;
import org.pitland.layout.Layout;
import org.pitland.layout.NumberField;

/** A timestamp: a local time, and its offset from UTC. */
public final class Timestamp {
    public static final Layout LAYOUT = new Layout("Timestamp", "ECMA-167 1/7.3");
    public static final NumberField TYPE_AND_ZONE =
            LAYOUT.u16(0, "Type and Time Zone", ".1").meaning(Timestamp::describeZone);
    public static final NumberField YEAR = LAYOUT.u16(2, "Year", ".2");
    static final NumberField MONTH = LAYOUT.u8(4, "Month", ".3");
    static final NumberField DAY = LAYOUT.u8(5, "Day", ".4");
    public static final NumberField HOUR = LAYOUT.u8(6, "Hour", ".5");
    static final NumberField MINUTE = LAYOUT.u8(7, "Minute", ".6");
    static final NumberField SECOND = LAYOUT.u8(8, "Second", ".7");
    static final NumberField CENTISECONDS = LAYOUT.u8(9, "Centiseconds", ".8");
    static final NumberField HUNDREDS_OF_MICROSECONDS = LAYOUT.u8(10, "Hundreds of Microseconds", ".9");
    static final NumberField MICROSECONDS = LAYOUT.u8(11, "Microseconds", ".10");

    private static final int LOCAL_TIME = 1;
    private static final int NO_ZONE = 0x1801;
    private static final int ZONE_BITS = 12;
    private static final int MINUTES_A_DAY = 1440;
    private static final long FIRST_SECOND = -62_135_596_800L;
    private static final long LAST_SECOND = 253_402_300_799L;

    static {
        LAYOUT.summarisedBy(time ->
                time.slice(0, LAYOUT.size()).isZero() ? "not set" : read(time).toString());
        LAYOUT.typedAs(new Codec.OfTime() {
            @Override
            public Instant read(Bytes field) {
                return Timestamp.read(field);
            }

            @Override
            public void write(Bytes field, Instant value) {
                Timestamp.write(field, value);
            }

            @Override
            public boolean hasRules() {
                return true;
            }

            @Override
            public boolean isWellFormed(Bytes field) {
                return Timestamp.isWellFormed(field);
            }
        });
    }

    private Timestamp() {}

    private static boolean isWellFormed(Bytes time) {
        long typeAndZone = TYPE_AND_ZONE.get(time);
        boolean zoned = zoneMinutes(typeAndZone).isPresent() || typeAndZone == NO_ZONE;
        boolean dated = isWithin(YEAR.get(time), 9999)
                && isWithin(MONTH.get(time), 12)
                && isWithin(DAY.get(time), Month.of(MONTH.getInt(time)).maxLength());
        boolean timed = HOUR.get(time) < 24 && MINUTE.get(time) < 60 && SECOND.get(time) <= 60;
        long fraction = Math.max(CENTISECONDS.get(time), HUNDREDS_OF_MICROSECONDS.get(time));
        return zoned && dated && timed && fraction < 100 && MICROSECONDS.get(time) < 100;
    }

    private static boolean isWithin(long value, long most) {
        return value >= 1 && value <= most;
    }

    /** Reads a time. A time without a zone is taken as UTC, and an impossible date as the start of 1970. */
    public static Instant read(Bytes time) {
        long day;
        try {
            day = LocalDate.of(YEAR.getInt(time), MONTH.getInt(time), DAY.getInt(time))
                    .toEpochDay();
        } catch (DateTimeException impossible) {
            return Instant.EPOCH;
        }
        long minutes = day * MINUTES_A_DAY + HOUR.get(time) * 60 + MINUTE.get(time);
        long micros =
                CENTISECONDS.get(time) * 10_000 + HUNDREDS_OF_MICROSECONDS.get(time) * 100 + MICROSECONDS.get(time);
        long seconds = (minutes - zoneMinutes(TYPE_AND_ZONE.get(time)).orElse(0)) * 60 + SECOND.get(time);
        return Instant.ofEpochSecond(seconds, micros < 1_000_000 ? micros * 1000 : 0);
    }

    /** Writes a time, limited to the years 1 to 9999. It is written in UTC, because some readers mishandle offsets. */
    public static void write(Bytes time, Instant instant) {
        long seconds = Math.max(FIRST_SECOND, Math.min(LAST_SECOND, instant.getEpochSecond()));
        LocalDateTime utc = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
        int micros = instant.get(ChronoField.MICRO_OF_SECOND);
        TYPE_AND_ZONE.set(time, LOCAL_TIME << ZONE_BITS);
        YEAR.set(time, utc.getYear());
        MONTH.set(time, utc.getMonthValue());
        DAY.set(time, utc.getDayOfMonth());
        HOUR.set(time, utc.getHour());
        MINUTE.set(time, utc.getMinute());
        SECOND.set(time, utc.getSecond());
        CENTISECONDS.set(time, micros / 10_000);
        HUNDREDS_OF_MICROSECONDS.set(time, micros / 100 % 100);
        MICROSECONDS.set(time, micros % 100);
    }

    private static OptionalInt zoneMinutes(long typeAndZone) {
        // The offset is a signed number of 12 bits, and the two shifts extend its sign.
        int minutes = (int) typeAndZone << (Integer.SIZE - ZONE_BITS) >> (Integer.SIZE - ZONE_BITS);
        boolean given = typeAndZone >> ZONE_BITS == LOCAL_TIME && minutes >= -MINUTES_A_DAY && minutes <= MINUTES_A_DAY;
        return given ? OptionalInt.of(minutes) : OptionalInt.empty();
    }

    private static String describeZone(long typeAndZone) {
        OptionalInt minutes = zoneMinutes(typeAndZone);
        if (minutes.isPresent()) {
            return String.format(Locale.ROOT, "local time, %+d minutes from UTC", minutes.getAsInt());
        }
        return typeAndZone >> ZONE_BITS == 0 ? "UTC" : "no time zone";
    }
}
