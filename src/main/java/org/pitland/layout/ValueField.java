package org.pitland.layout;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A field of fixed size whose value a {@link Codec} converts: text, a time or opaque bytes. */
public final class ValueField<T> extends Field {

    private final Codec<T> codec;
    private @Nullable T required;

    ValueField(int offset, int size, String name, String clause, Codec<T> codec) {
        super(name, clause, offset, size);
        this.codec = codec;
    }

    public T get(Bytes structure) {
        return codec.read(in(structure));
    }

    public void set(Bytes structure, T value) {
        codec.write(in(structure), value);
    }

    public int size() {
        return length;
    }

    @Override
    void describe(Bytes structure, Description out) {
        Bytes field = in(structure);
        out.addBytes(name(), clause(), field, codec, codec.describe(field), null);
    }

    /** Declares the only value that the standard allows. For a field of opaque bytes, the value must be all zero. */
    public ValueField<T> is(T value) {
        required = value;
        return this;
    }

    @Override
    void check(Bytes structure, List<Violation> out) {
        T value = required;
        if (offset + length > structure.length() || (value == null && !codec.hasRules())) {
            return;
        }
        Bytes field = in(structure);
        if (value instanceof Bytes ? field.isZero() : value == null && codec.isWellFormed(field)) {
            return;
        }
        Bytes right = Bytes.zeroed(length);
        codec.write(right, value != null ? value : codec.read(field));
        if (value == null) {
            out.add(violation(structure, "is malformed", () -> field.put(0, right)));
        } else if (!right.sameAs(field)) {
            String problem = value instanceof Bytes ? "should be zero" : "should be '" + value + "'";
            out.add(violation(structure, problem, () -> field.put(0, right)));
        }
    }
}
