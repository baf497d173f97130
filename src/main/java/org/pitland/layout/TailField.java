package org.pitland.layout;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * A field after the fixed part of a structure, whose length other fields give. A structure may have several tails, and
 * each starts where the one declared before it ends. A tail holds opaque bytes, or a table of elements that have
 * layouts.
 */
public final class TailField extends Field {
    /** A table's elements past this many are shown as one run of bytes. */
    private static final int MAX_ELEMENTS_SHOWN = 4096;

    /** Chooses the layout of the element that some bytes start with. Null ends the table, and the rest is opaque. */
    @FunctionalInterface
    public interface Elements {
        @Nullable
        Layout layoutOf(Bytes structure, Bytes element);
    }

    private final int fixedSize;
    private boolean padding;
    private final @Nullable TailField previous;
    private final ToLongFunction<Bytes> declaredLength;
    private Elements elements = (structure, element) -> null;
    private Function<Bytes, String> meaning = structure -> Codec.OPAQUE.describe(in(structure));

    TailField(
            int fixedSize,
            @Nullable TailField previous,
            String name,
            String clause,
            ToLongFunction<Bytes> declaredLength) {
        super(name, clause, 0, 0);
        this.fixedSize = fixedSize;
        this.previous = previous;
        this.declaredLength = declaredLength;
    }

    /** Declares that the tail is a table of elements that all have one layout. */
    public TailField holding(Layout element) {
        return holding((structure, bytes) -> element);
    }

    /** Declares that the tail starts with one structure, and that the bytes after the structure are opaque. */
    public TailField holdingOne(Layout element) {
        return holding((structure, bytes) -> bytes.start() == in(structure).start() ? element : null);
    }

    public TailField holding(Elements choice) {
        elements = choice;
        return this;
    }

    /** Declares the words that are shown for a tail without elements. {@code words} is given the whole structure. */
    public TailField meaning(Function<Bytes, String> words) {
        meaning = words;
        return this;
    }

    /** Where the structure says that this tail ends, which may be past the bytes at hand. */
    long declaredEnd(Bytes structure) {
        return (previous == null ? fixedSize : previous.declaredEnd(structure)) + declaredLength.applyAsLong(structure);
    }

    @Override
    public int offsetIn(Bytes structure) {
        return (int) Math.min(structure.length(), previous == null ? fixedSize : previous.declaredEnd(structure));
    }

    @Override
    int lengthIn(Bytes structure) {
        return (int) Math.min(structure.length() - offsetIn(structure), declaredLength.applyAsLong(structure));
    }

    /** Views of the elements in this tail. An element that the tail's end cuts short is left out. */
    public List<Bytes> elementsIn(Bytes structure) {
        List<Bytes> found = new ArrayList<>();
        for (Bytes rest = in(structure); rest.length() > 0; ) {
            Layout layout = elements.layoutOf(structure, rest);
            long size = layout == null ? Long.MAX_VALUE : layout.sizeOf(rest);
            if (size > rest.length()) {
                break;
            }
            found.add(rest.slice(0, size));
            rest = rest.from(size);
        }
        return found;
    }

    @Override
    void describe(Bytes structure, Description out) {
        Bytes rest = in(structure);
        if (rest.length() == 0) {
            return;
        }
        List<Bytes> all = elementsIn(structure);
        String words =
                all.isEmpty() ? meaning.apply(structure) : all.size() + (all.size() == 1 ? " entry" : " entries");
        out.addBytes(name(), clause(), rest, Codec.OPAQUE, words, null);
        for (int i = 0; i < Math.min(all.size(), MAX_ELEMENTS_SHOWN); i++) {
            Layout layout = requireNonNull(elements.layoutOf(structure, rest));
            layout.describeAsGroup("[" + i + "] " + layout.name(), layout.clause(), all.get(i), out.nested());
            rest = rest.from(all.get(i).length());
        }
        if (!all.isEmpty() && rest.length() > 0) {
            out.nested().addBytes("Remaining bytes", clause(), rest, Codec.OPAQUE, Codec.OPAQUE.describe(rest), null);
        }
    }

    @Override
    void movePointers(Bytes structure, ToLongFunction<Pointer> newBlock) {
        for (Bytes element : elementsIn(structure)) {
            requireNonNull(elements.layoutOf(structure, element)).movePointers(element, newBlock);
        }
    }

    /** Declares that this tail is padding, which must be zero. */
    public TailField zeroed() {
        padding = true;
        return this;
    }

    @Override
    void check(Bytes structure, List<Violation> out) {
        if (padding && !in(structure).isZero()) {
            out.add(violation(structure, "should be zero", in(structure)::clear));
        }
    }
}
