package org.pitland.layout;

import java.util.List;
import java.util.function.ToLongFunction;

/** A named part of a {@link Layout}. Its methods take the bytes of the whole structure. */
public abstract sealed class Field permits NumberField, ValueField, GroupField, TailField {
    private final String name;
    private final String clause;

    Field(String name, String clause) {
        this.name = name;
        this.clause = clause;
    }

    public String name() {
        return name;
    }

    String clause() {
        return clause;
    }

    public abstract int offsetIn(Bytes structure);

    abstract int lengthIn(Bytes structure);

    /** This field's own bytes. */
    public Bytes in(Bytes structure) {
        return structure.slice(offsetIn(structure), lengthIn(structure));
    }

    abstract void describe(Bytes structure, Description out, int depth);

    /** Whether the standard restricts this field, or anything within it. */
    abstract boolean hasRules();

    abstract void check(Bytes structure, List<Violation> out);

    void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {}
}
