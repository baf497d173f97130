package org.pitland.ui.hex;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.volume.structure.Structure;

/** The bytes near the visible rows, as the worker read them, with each byte's field and whether the byte is unsaved. */
final class HexPage {
    /**
     * Bytes with one meaning.
     *
     * @param tint the number of the outermost field, or -1 for bytes that are in none
     */
    record Span(Structure owner, @Nullable FieldValue field, int tint) {
        String describe() {
            return printable(
                    field == null
                            ? owner.describe()
                            : text("hex.field", owner.title(), field.name(), meaningOf(field)));
        }
    }

    private final ByteRange positions;
    private final byte[] bytes;
    private final long[] offsets;
    private final @Nullable Span[] spans;
    private final BitSet unsaved = new BitSet();

    HexPage(long start, byte[] bytes) {
        this.bytes = bytes.clone();
        positions = new ByteRange(start, bytes.length);
        offsets = new long[bytes.length];
        spans = new Span[bytes.length];
    }

    /** Reads a page. The {@code selected} descriptor is coloured even if the index does not have that descriptor. */
    static HexPage read(DocumentSnapshot snapshot, HexSource source, ByteRange positions, Optional<Structure> selected)
            throws IOException {
        HexPage page =
                new HexPage(positions.start(), source.read(snapshot, positions.start(), (int) positions.length()));
        int at = 0;
        for (ByteRange range : source.inImage(positions)) {
            page.markUnsaved(snapshot, range, at);
            for (int i = 0; i < range.length(); i++) {
                page.offsets[at + i] = range.start() + i;
            }
            page.assignSpans(snapshot, range, at, selected);
            at += (int) range.length();
        }
        return page;
    }

    private void markUnsaved(DocumentSnapshot snapshot, ByteRange range, int at) throws IOException {
        for (ByteRange written : snapshot.document().unsavedIn(range)) {
            byte[] saved = DocumentSnapshot.padded(snapshot.document().savedBytes(), written);
            int start = at + (int) (written.start() - range.start());
            for (int i = 0; i < saved.length; i++) {
                unsaved.set(start + i, saved[i] != bytes[start + i]);
            }
        }
    }

    private void assignSpans(DocumentSnapshot snapshot, ByteRange range, int at, Optional<Structure> selected) {
        for (Structure owner : snapshot.index().ownersIn(range)) {
            cover(owner.blocks(), new Span(owner, null, -1), range, at);
        }
        List<Structure> descriptors = new ArrayList<>(snapshot.index().descriptorsIn(range));
        selected.filter(node ->
                        !descriptors.contains(node) && node.bytes().stream().anyMatch(range::overlaps))
                .ifPresent(node -> descriptors.add(0, node));
        for (Structure descriptor : descriptors) {
            int tint = -1;
            for (FieldValue field : snapshot.fieldsOf(descriptor)) {
                tint += field.depth() == 0 ? 1 : 0;
                cover(descriptor.bytesOf(field), new Span(descriptor, field, Math.max(0, tint)), range, at);
            }
        }
    }

    private void cover(List<ByteRange> parts, Span span, ByteRange range, int at) {
        for (ByteRange part : parts) {
            if (part.overlaps(range)) {
                ByteRange common = part.intersect(range);
                int start = at + (int) (common.start() - range.start());
                Arrays.fill(spans, start, start + (int) common.length(), span);
            }
        }
    }

    /** A field's meaning, or its raw value if the field has no other meaning. */
    static String meaningOf(FieldValue field) {
        return field.meaning().isEmpty() ? field.raw() : field.meaning();
    }

    ByteRange positions() {
        return positions;
    }

    boolean has(long position) {
        return positions.contains(position);
    }

    private int indexOf(long position) {
        return (int) (position - positions.start());
    }

    int byteAt(long position) {
        return bytes[indexOf(position)] & 0xFF;
    }

    long offsetAt(long position) {
        return offsets[indexOf(position)];
    }

    @Nullable
    Span spanAt(long position) {
        return has(position) ? spans[indexOf(position)] : null;
    }

    boolean isUnsaved(long position) {
        return unsaved.get(indexOf(position));
    }
}
