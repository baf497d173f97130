package org.pitland.layout;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * The fields of a structure, declared in the order of the standard's table. Fields of fixed size come first, and tails
 * of variable size after them. Each fixed field gives its offset, which must be where the previous field ends, so a
 * slip in a declaration fails as soon as the class is loaded.
 *
 * <p>A layout is completed while its declaring class is initialised, and never changes afterwards.
 */
public final class Layout {
    private final String name;
    private final String clause;
    private final List<Field> fields = new ArrayList<>();
    private int size;
    private Codec<?> codec = Codec.OPAQUE;
    private BiConsumer<Bytes, Long> retarget = (structure, block) -> {};
    private @Nullable TailField lastTail;
    private Function<Bytes, String> summary = structure -> "";
    private Function<Bytes, Optional<Pointer>> target = structure -> Optional.empty();

    /**
     * {@code clause} is the standard's clause for the structure. A field's subclause, such as ".3", is appended to it.
     */
    public Layout(String name, String clause) {
        this.name = name;
        this.clause = clause;
    }

    public String name() {
        return name;
    }

    public String clause() {
        return clause;
    }

    /** The size of the fixed part. */
    public int size() {
        return size;
    }

    /** The size that a structure declares for itself, tails included. It may exceed the bytes at hand. */
    public long sizeOf(Bytes structure) {
        return lastTail == null ? size : lastTail.declaredEnd(structure);
    }

    public NumberField u8(int offset, String field, String subclause) {
        return number(offset, 1, NumberField.Order.LITTLE, field, subclause);
    }

    public NumberField u16(int offset, String field, String subclause) {
        return number(offset, 2, NumberField.Order.LITTLE, field, subclause);
    }

    public NumberField u32(int offset, String field, String subclause) {
        return number(offset, 4, NumberField.Order.LITTLE, field, subclause);
    }

    public NumberField u64(int offset, String field, String subclause) {
        return number(offset, 8, NumberField.Order.LITTLE, field, subclause);
    }

    /** A number of {@code size} bytes. In the order {@code BOTH} the field is twice as long. */
    public NumberField number(int offset, int size, NumberField.Order order, String field, String subclause) {
        return add(new NumberField(offset, size, order, field, clause + subclause));
    }

    public <T> ValueField<T> value(int offset, int length, String field, String subclause, Codec<T> codec) {
        return add(new ValueField<>(offset, length, field, clause + subclause, codec));
    }

    public ValueField<Bytes> bytes(int offset, int length, String field, String subclause) {
        return value(offset, length, field, subclause, Codec.OPAQUE);
    }

    /** Bytes that the standard requires to be zero. */
    public ValueField<Bytes> reserved(int offset, int length) {
        return bytes(offset, length, "Reserved", "").is(Bytes.zeroed(0));
    }

    /** A nested structure. With an empty subclause, the field cites the clause of the nested layout. */
    public GroupField group(int offset, String field, String subclause, Layout layout) {
        String where = subclause.isEmpty() ? layout.clause : clause + subclause;
        return add(new GroupField(offset, field, where, layout));
    }

    /** A field of variable size after all earlier fields. {@code length} is given the whole structure. */
    public TailField tail(String field, String subclause, ToLongFunction<Bytes> length) {
        TailField tail = new TailField(size, lastTail, field, clause + subclause, length);
        fields.add(tail);
        lastTail = tail;
        return tail;
    }

    private <F extends Field> F add(F field) {
        if (field.offset != size || lastTail != null) {
            throw new IllegalStateException(
                    name + ": " + field.name() + " should be at " + size + ", not " + field.offset);
        }
        fields.add(field);
        size += field.length;
        return field;
    }

    /** Declares the short text that stands for a whole structure, as in the row of a group. */
    public void summarisedBy(Function<Bytes, String> words) {
        summary = words;
    }

    /** Declares that the whole structure is a pointer, with how to read the pointer and how to change its block. */
    public void pointsTo(Function<Bytes, Optional<Pointer>> pointer, BiConsumer<Bytes, Long> setBlock) {
        target = pointer;
        retarget = setBlock;
    }

    /** Declares that a user edits the whole structure as one value, such as a time. */
    public void typedAs(Codec<?> whole) {
        codec = whole;
    }

    /** Rewrites every pointer in a structure, nested ones included, to the block that {@code newBlock} gives for it. */
    public void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {
        target.apply(structure).ifPresent(pointer -> retarget.accept(structure, newBlock.applyAsLong(pointer)));
        for (Field field : fields) {
            field.movePointers(structure, newBlock);
        }
    }

    public String summaryOf(Bytes structure) {
        return summary.apply(structure);
    }

    /** The fields whose values the standard forbids. */
    public List<Violation> violations(Bytes structure) {
        List<Violation> found = new ArrayList<>(0);
        check(structure, name, found);
        return found;
    }

    void check(Bytes structure, String title, List<Violation> out) {
        Bytes whole = structure.slice(0, size);
        if (codec.hasRules() && whole.length() == size && !codec.isWellFormed(whole)) {
            out.add(new Violation(title, clause, whole, "is malformed", () -> rewrite(codec, whole)));
        }
        for (Field field : fields) {
            field.check(structure, out);
        }
    }

    private static <T> void rewrite(Codec<T> codec, Bytes field) {
        codec.write(field, codec.read(field));
    }

    /** One row for each field of a structure, nested fields included. */
    public List<FieldValue> describe(Bytes structure, Pointer.Resolver resolver) {
        Description out = new Description(structure.start(), resolver, new ArrayList<>(), 0);
        fields.forEach(field -> field.describe(structure, out));
        return out.rows();
    }

    /** Adds one row for the whole structure, and below that row the rows of its fields. */
    void describeAsGroup(String title, String groupClause, Bytes structure, Description out) {
        Pointer pointer = target.apply(structure).orElse(null);
        out.addBytes(title, groupClause, structure.slice(0, sizeOf(structure)), codec, summaryOf(structure), pointer);
        fields.forEach(field -> field.describe(structure, out.nested()));
    }
}
