package org.pitland.layout;

import java.util.List;
import java.util.function.ToLongFunction;

/**
 * A named part of a {@link Layout}. A field holds no data: its methods take the bytes of a whole structure, which may
 * be shorter than the layout if the image is damaged.
 */
public abstract sealed class Field permits NumberField, ValueField, GroupField, TailField {
    private final String name;
    private final String clause;

    /** The declared position and length. A {@link TailField} has neither, and works out both from each structure. */
    final int offset;

    final int length;

    Field(String name, String clause, int offset, int length) {
        this.name = name;
        this.clause = clause;
        this.offset = offset;
        this.length = length;
    }

    public String name() {
        return name;
    }

    String clause() {
        return clause;
    }

    public int offsetIn(Bytes structure) {
        return offset;
    }

    int lengthIn(Bytes structure) {
        return length;
    }

    /** A view of this field's own bytes. */
    public Bytes in(Bytes structure) {
        return structure.slice(offsetIn(structure), lengthIn(structure));
    }

    /** Adds this field's row, and then the rows of the fields within it. */
    abstract void describe(Bytes structure, Description out);

    /** Adds a violation for each value in this field that the standard forbids. */
    abstract void check(Bytes structure, List<Violation> out);

    Violation violation(Bytes structure, String problem, Runnable fix) {
        return new Violation(name, clause, in(structure), problem, fix);
    }

    /** See {@link Layout#movePointers}. Most fields hold no pointer. */
    void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {}
}
