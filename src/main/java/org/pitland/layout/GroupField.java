package org.pitland.layout;

import java.util.List;
import java.util.function.ToLongFunction;

/** A field that is itself a structure with a {@link Layout}, such as a descriptor's tag. */
public final class GroupField extends Field {

    private final Layout layout;

    GroupField(int offset, String name, String clause, Layout layout) {
        super(name, clause, offset, layout.size());
        this.layout = layout;
    }

    @Override
    void describe(Bytes structure, Description out) {
        // The group's fields are also given the bytes after the group, because a tag's CRC covers those.
        layout.describeAsGroup(name(), clause(), structure.from(offset), out);
    }

    @Override
    void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {
        layout.movePointers(structure.from(offset), newBlock);
    }

    @Override
    void check(Bytes structure, List<Violation> out) {
        layout.check(structure.from(offset), name(), out);
    }
}
