package org.pitland.ui.model;

import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Structure;

/**
 * A {@link Place} in the terms of every view.
 *
 * @param field an index among {@code fields}, or -1
 * @param bytes what the hex view marks
 * @param blocks what the map outlines
 * @param content the node for the data of the file or directory concerned
 * @param block the block that holds the first of {@code bytes}; for a selected bit, the block that the bit stands for
 * @param contentBlock the first block of {@code content}
 * @param isBitmapByte whether a byte of a bitmap is selected, whose bits stand for {@code blocks}
 */
public record Selection(
        Place place,
        Optional<Structure> structure,
        List<FieldValue> fields,
        int field,
        List<ByteRange> bytes,
        List<ByteRange> blocks,
        Optional<Structure> content,
        Optional<BlockFacts> block,
        Optional<BlockFacts> contentBlock,
        boolean isBitmapByte) {
    static final Selection NOTHING = new Selection(
            new Place.InFolder(EntryPath.ROOT),
            Optional.empty(),
            List.of(),
            -1,
            List.of(),
            List.of(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            false);

    /** The entry that is selected, or that the selected descriptor belongs to. */
    public Optional<EntryPath> path() {
        if (place instanceof Place.OfEntry entry) {
            return Optional.of(entry.path());
        }
        return place instanceof Place.InFolder folder ? Optional.of(folder.path()) : structure.flatMap(Structure::path);
    }

    /** Whether a whole file or folder is selected, and not one of its descriptors or bytes. */
    public boolean isOfEntry() {
        return place instanceof Place.OfEntry || place instanceof Place.InFolder;
    }

    /** For a whole file or folder, the selection of its content in place of its entry. Any other selection stays as it is. */
    public Selection ofContent() {
        return isOfEntry() && content.isPresent() && contentBlock.isPresent()
                ? new Selection(
                        place,
                        content,
                        List.of(),
                        -1,
                        content.get().bytes(),
                        blocks,
                        content,
                        contentBlock,
                        contentBlock,
                        false)
                : this;
    }

    public Optional<FieldValue> fieldValue() {
        return field < 0 ? Optional.empty() : Optional.of(fields.get(field));
    }
}
