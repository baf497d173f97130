package org.pitland.ops.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.io.ByteRange;
import org.pitland.io.ExtentDevice;
import org.pitland.io.RefusedException;
import org.pitland.layout.FieldEditor;
import org.pitland.layout.FieldValue;
import org.pitland.overlay.OverlayDevice;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/**
 * Edits of bytes, fields and bits. They keep no rule of the format, and may leave the volume damaged. Each is a step in
 * the undo history. If an index is given, the checksums and CRCs of the descriptors that it finds at the edited bytes
 * are corrected too.
 */
public final class RawEdits {
    /**
     * Correcting one checksum can spoil another, as when a descriptor's CRC covers the tag of an embedded descriptor.
     */
    private static final int MOST_FIXES = 64;

    private RawEdits() {}

    public static void overtype(Document document, long offset, byte[] bytes, @Nullable StructureIndex resealing)
            throws IOException {
        write(
                document,
                "Change " + (bytes.length == 1 ? "the byte" : bytes.length + " bytes") + " at " + hex(offset),
                List.of(new ByteRange(offset, bytes.length)),
                bytes,
                resealing);
    }

    /** Text that does not fit the field is an {@link IllegalArgumentException} that says what would. */
    public static void setField(
            Document document, Structure structure, FieldValue field, String text, @Nullable StructureIndex resealing)
            throws IOException {
        write(
                document,
                "Change " + field.name(),
                structure.bytesOf(field),
                field.editor().get().encoder().apply(text),
                resealing);
    }

    public static void flip(Document document, SpaceMap.Bit bit, @Nullable StructureIndex resealing)
            throws IOException {
        byte[] flipped = {(byte) (document.bytes().read(bit.offset(), 1)[0] ^ (1 << bit.bit()))};
        write(
                document,
                "Flip bit " + bit.bit() + " of the byte at " + hex(bit.offset()),
                List.of(new ByteRange(bit.offset(), 1)),
                flipped,
                resealing);
    }

    private static void write(
            Document document,
            String description,
            List<ByteRange> ranges,
            byte[] bytes,
            @Nullable StructureIndex resealing)
            throws IOException {
        document.change(description, EditKind.LOW_LEVEL, transaction -> {
            OverlayDevice device = transaction.device();
            for (ByteRange range : ranges) {
                if (range.start() < 0 || range.end() > device.size()) {
                    throw new RefusedException("the image ends at byte " + device.size());
                }
            }
            // The descriptors are found first, since the write may leave them unreadable.
            List<Structure> touched = new ArrayList<>();
            if (resealing != null) {
                ranges.forEach(range -> touched.addAll(resealing.descriptorsIn(range)));
            }
            new ExtentDevice(device, ranges).write(0, bytes);
            // Innermost first.
            Collections.reverse(touched);
            for (Structure descriptor : touched) {
                reseal(device, descriptor, ranges);
            }
        });
    }

    /** Corrects a descriptor's checksums, except any that the user has just typed. */
    private static void reseal(OverlayDevice device, Structure descriptor, List<ByteRange> typed) throws IOException {
        for (int fixes = 0; fixes < MOST_FIXES; fixes++) {
            Optional<FieldValue> wrong = descriptor.fields().stream()
                    .filter(field -> field.validity() == FieldValue.Validity.INVALID)
                    .filter(field -> descriptor.bytesOf(field).stream()
                            .noneMatch(range -> typed.stream().anyMatch(range::overlaps)))
                    .reduce((earlier, later) -> later);
            if (wrong.isEmpty()) {
                return;
            }
            // The editor of a checksum starts with its right value.
            FieldEditor editor = wrong.get().editor().get();
            new ExtentDevice(device, descriptor.bytesOf(wrong.get()))
                    .write(0, editor.encoder().apply(editor.text()));
        }
    }

    private static String hex(long offset) {
        return "0x" + Long.toHexString(offset).toUpperCase(Locale.ROOT);
    }
}
