package org.pitland.layout;

import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.pitland.layout.FieldValue.Validity;

/**
 * A field that holds an unsigned number. The methods that return the field itself complete its declaration: the values
 * that are allowed, what they mean, and whether the number is a checksum or a pointer.
 */
public final class NumberField extends Field {
    /** Which byte comes first. */
    public enum Order {
        LITTLE,
        BIG,
        /** Little-endian, then again big-endian (ECMA-119 7.2.3). */
        BOTH
    }

    private final Order order;
    private long minAllowed;
    /** Negative if the standard gives no range. */
    private long maxAllowed = -1;

    private long allowedBits = -1;

    private final int size;
    private LongFunction<String> meaning = value -> "";
    private @Nullable ToLongFunction<Bytes> expected;
    private @Nullable Function<Bytes, Pointer> target;

    NumberField(int offset, int size, Order order, String name, String clause) {
        super(name, clause, offset, order == Order.BOTH ? 2 * size : size);
        this.order = order;
        this.size = size;
    }

    /** Declares the words that are shown beside a value. */
    public NumberField meaning(LongFunction<String> words) {
        meaning = words;
        return this;
    }

    /** Declares the range of values that the standard allows. A repair sets the lowest. */
    public NumberField within(long lowest, long highest) {
        minAllowed = lowest;
        maxAllowed = highest;
        return this;
    }

    /** Declares the bits that may be set. A repair clears the others. */
    public NumberField only(long bits) {
        allowedBits = bits;
        return this;
    }

    /** Declares the only value that the standard allows. */
    public NumberField is(long value) {
        return within(value, value);
    }

    @Override
    void check(Bytes structure, List<Violation> out) {
        if (offset + length > structure.length()) {
            return;
        }
        long value = get(structure);
        if (maxAllowed >= 0 && (value < minAllowed || value > maxAllowed)) {
            String allowed =
                    minAllowed == maxAllowed ? "be " + minAllowed : "be from " + minAllowed + " to " + maxAllowed;
            out.add(violation(structure, "is " + value + ", but should " + allowed, () -> set(structure, minAllowed)));
        } else if ((value & ~allowedBits) != 0) {
            out.add(violation(structure, "has reserved bits set", () -> set(structure, value & allowedBits)));
        } else if (order == Order.BOTH && structure.number(offset + size, size) != swapped(value)) {
            out.add(violation(structure, "differs in its two byte orders", () -> set(structure, value)));
        }
    }

    /** Names the values 0, 1, 2 and so on. */
    public NumberField values(String... names) {
        return meaning(value -> value >= 0 && value < names.length ? names[(int) value] : "unknown");
    }

    /** Names the bits, lowest first. */
    public NumberField flags(String... names) {
        return meaning(value -> flagNames(value, names));
    }

    /** The names of the bits that are set, or "none". */
    public static String flagNames(long value, String... names) {
        StringJoiner set = new StringJoiner(", ").setEmptyValue("none");
        for (int bit = 0; bit < names.length; bit++) {
            if ((value >>> bit & 1) != 0) {
                set.add(names[bit]);
            }
        }
        return set.toString();
    }

    /** Declares that this field is a checksum, and how its right value is worked out from the structure. */
    public NumberField checks(ToLongFunction<Bytes> rightValue) {
        expected = rightValue;
        return this;
    }

    /** Declares that this field is a block number. {@code space} is as in {@link Pointer}. */
    public NumberField pointsInto(int space) {
        target = structure -> new Pointer(space, get(structure));
        return this;
    }

    /** Of a number in both byte orders, the little-endian half is read. */
    public long get(Bytes structure) {
        long value = structure.number(offset, size);
        return order == Order.BIG ? swapped(value) : value;
    }

    private long swapped(long value) {
        return Long.reverseBytes(value) >>> (Long.SIZE - 8 * size);
    }

    /** For fields of up to three bytes, whose values always fit. */
    public int getInt(Bytes structure) {
        return Math.toIntExact(get(structure));
    }

    /** Stores a value, or throws an {@link IllegalArgumentException} if the field is too small for it. */
    public void set(Bytes structure, long value) {
        if (size < Long.BYTES && value >>> (8 * size) != 0) {
            throw new IllegalArgumentException(name() + " cannot hold " + value);
        }
        structure.putNumber(offset, size, order == Order.BIG ? swapped(value) : value);
        if (order == Order.BOTH) {
            structure.putNumber(offset + size, size, swapped(value));
        }
    }

    /** The largest value, which many fields use for "not specified". */
    public long maximum() {
        return -1L >>> (Long.SIZE - 8 * size);
    }

    public String meaningIn(Bytes structure) {
        return meaning.apply(get(structure));
    }

    public int offset() {
        return offset;
    }

    @Override
    void describe(Bytes structure, Description out) {
        long value = get(structure);
        // The editor of a checksum offers the right value.
        long offered = expected == null ? value : expected.applyAsLong(structure);
        String words = meaning.apply(value);
        Validity validity = Validity.UNCHECKED;
        if (expected != null) {
            validity = offered == value ? Validity.VALID : Validity.INVALID;
            words = offered == value ? "holds" : "does not hold: should be " + offered;
        }
        Pointer pointer = target == null ? null : target.apply(structure);
        Supplier<FieldEditor> editor =
                () -> new FieldEditor(FieldEditor.Kind.NUMBER, Long.toUnsignedString(offered), this::encode);
        out.add(name(), clause(), in(structure), Long.toUnsignedString(value), words, validity, pointer, editor);
    }

    private byte[] encode(String typed) {
        String text = typed.strip().toLowerCase(Locale.ROOT);
        Bytes structure = Bytes.zeroed(offset + length);
        try {
            boolean hexadecimal = text.startsWith("0x");
            set(structure, hexadecimal ? Long.parseUnsignedLong(text.substring(2), 16) : Long.parseUnsignedLong(text));
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("give a number from 0 to " + Long.toUnsignedString(maximum()), e);
        }
        return in(structure).toArray();
    }

    @Override
    void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {
        if (target != null) {
            set(structure, newBlock.applyAsLong(target.apply(structure)));
        }
    }
}
