package org.pitland.ui.model;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;

/**
 * Turns a {@link Place} into a {@link Selection}, by finding the descriptor, bytes and blocks that belong to the place.
 * It runs on the worker thread.
 */
final class Locator {
    private final DocumentSnapshot snapshot;

    Locator(DocumentSnapshot snapshot) {
        this.snapshot = snapshot;
    }

    Selection locate(Place place) throws IOException {
        if (place instanceof Place.OfEntry entry) {
            return ofPath(place, entry.path());
        } else if (place instanceof Place.InFolder folder) {
            return ofPath(place, folder.path());
        } else if (place instanceof Place.OfStructure old) {
            Optional<Structure> node =
                    old.revision() == snapshot.revision() ? Optional.of(old.node()) : findAgain(old.node());
            boolean same =
                    node.filter(now -> now.title().equals(old.node().title())).isPresent();
            return node.isEmpty() ? Selection.NOTHING : ofStructure(place, node.get(), same ? old.field() : -1);
        } else if (place instanceof Place.OfRanges bytes) {
            return ofBytes(place, bytes.ranges());
        } else if (place instanceof Place.OfBit bit) {
            return ofBit(bit);
        }
        long offset = ((Place.At) place).offset();
        Optional<Structure> node = structureAt(offset);
        if (node.filter(found -> found.hasFields() && found.offset().orElse(-1) == offset)
                .isPresent()) {
            return ofStructure(place, node.get(), -1);
        }
        ByteRange rest = new ByteRange(offset, snapshot.blockSize() - offset % snapshot.blockSize());
        return complete(place, node, -1, List.of(rest.intersect(snapshot.whole())));
    }

    /** Selects an entry. If the entry no longer exists, the nearest folder above it is selected. */
    private Selection ofPath(Place place, EntryPath path) throws IOException {
        try {
            Optional<Entry> entry = snapshot.volume().find(path);
            return entry.isEmpty()
                    ? ofPath(new Place.InFolder(path.parent()), path.parent())
                    : ofStructure(place, snapshot.volume().layout().structureOf(entry.get()), -1);
        } catch (IOException damage) {
            return complete(place, Optional.empty(), -1, List.of());
        }
    }

    /** Finds a node of an earlier revision in the present tree. If the node is gone, its nearest ancestor is found. */
    private Optional<Structure> findAgain(Structure old) {
        Optional<Structure> found = Optional.empty();
        for (Structure step : old.lineage()) {
            List<Structure> level = found.map(snapshot::childrenOf).orElseGet(snapshot::top);
            Optional<Structure> next = level.stream()
                    .filter(step::equals)
                    .findFirst()
                    .or(() -> level.stream()
                            .filter(node -> node.title().equals(step.title())
                                    && node.path().equals(step.path()))
                            .findFirst());
            if (next.isEmpty()) {
                break;
            }
            found = next;
        }
        return found;
    }

    private Optional<Structure> structureAt(long offset) {
        Optional<Structure> known = snapshot.index().structureAt(offset);
        if (known.filter(node -> node.use() != BlockUse.RESERVED).isPresent()) {
            return known;
        }
        try {
            long blockStart = offset - offset % snapshot.blockSize();
            return snapshot.volume().layout().recognise(blockStart).or(() -> known);
        } catch (IOException unreadable) {
            return known;
        }
    }

    private Selection ofStructure(Place place, Structure node, int field) {
        List<FieldValue> fields = snapshot.fieldsOf(node);
        return field >= 0 && field < fields.size()
                ? complete(place, Optional.of(node), field, node.bytesOf(fields.get(field)))
                : complete(place, Optional.of(node), -1, node.bytes().isEmpty() ? node.blocks() : node.bytes());
    }

    private Selection ofBytes(Place place, List<ByteRange> ranges) {
        long offset = ranges.get(0).start();
        Optional<Structure> node = structureAt(offset);
        int field = -1;
        if (node.isPresent()) {
            long position = ByteRange.positionOf(node.get().bytes(), offset).orElse(-1);
            List<FieldValue> fields = snapshot.fieldsOf(node.get());
            // A group's members follow it, so the last match is the innermost.
            for (int i = 0; i < fields.size(); i++) {
                if (new ByteRange(fields.get(i).offset(), fields.get(i).length()).contains(position)) {
                    field = i;
                }
            }
        }
        return complete(place, node, field, ranges);
    }

    /** Where the record is no bitmap, there is only the block to select. */
    private Selection ofBit(Place.OfBit place) throws IOException {
        if (place.map() >= snapshot.spaceMaps().size()) {
            return Selection.NOTHING;
        }
        SpaceMap map = snapshot.spaceMaps().get(place.map());
        OptionalLong block = map.offsetOf(place.block());
        Optional<SpaceMap.Bit> bit = map.bitOf(Math.min(place.block(), map.blocks() - 1));
        if (bit.isEmpty()) {
            return block.isEmpty() ? Selection.NOTHING : locate(new Place.At(block.getAsLong()));
        }
        Selection stored = ofBytes(place, List.of(new ByteRange(bit.get().offset(), 1)));
        Optional<BlockFacts> meant =
                block.isEmpty() ? Optional.empty() : Optional.of(BlockFacts.of(snapshot, block.getAsLong()));
        return new Selection(
                place,
                stored.structure(),
                stored.fields(),
                stored.field(),
                stored.bytes(),
                stored.blocks(),
                Optional.empty(),
                meant,
                Optional.empty(),
                true);
    }

    private Selection complete(Place place, Optional<Structure> node, int field, List<ByteRange> bytes) {
        List<ByteRange> blocks = new ArrayList<>();
        Optional<Structure> content = Optional.empty();
        Optional<Structure> entry = node.flatMap(Locator::entryAround);
        if (entry.isPresent()) {
            blocks.addAll(entry.get().blocks());
            for (Structure part : snapshot.childrenOf(entry.get())) {
                blocks.addAll(part.blocks());
                if (part.use() == BlockUse.DATA || part.use() == BlockUse.DIRECTORY) {
                    content = Optional.of(part);
                }
            }
        } else {
            node.ifPresent(found -> blocks.addAll(found.blocks()));
        }
        Optional<BlockFacts> block = Optional.empty();
        Optional<BlockFacts> contentBlock = Optional.empty();
        List<ByteRange> covered = List.of();
        try {
            if (content.isPresent() && !content.get().bytes().isEmpty()) {
                contentBlock = Optional.of(
                        BlockFacts.of(snapshot, content.get().bytes().get(0).start()));
            }
            if (!bytes.isEmpty()) {
                long first = bytes.get(0).start();
                block = Optional.of(BlockFacts.of(snapshot, first));
                covered = place instanceof Place.OfRanges || place instanceof Place.OfBit
                        ? blocksStoredAt(first)
                        : List.of();
                if (!covered.isEmpty()) {
                    blocks.clear();
                    blocks.addAll(covered);
                }
            }
        } catch (IOException unreadableBitmap) {
            block = Optional.empty();
        }
        List<FieldValue> fields = node.map(snapshot::fieldsOf).orElse(List.of());
        return new Selection(
                place,
                node,
                fields,
                field,
                bytes,
                ByteRange.union(blocks),
                content,
                block,
                contentBlock,
                !covered.isEmpty());
    }

    private static Optional<Structure> entryAround(Structure node) {
        return node.lineage().stream()
                .filter(step -> !step.isLeaf() && (step.use() == BlockUse.ENTRY || isDirectoryRecord(step)))
                .reduce((outer, inner) -> inner);
    }

    /** The blocks whose bits a byte of a bitmap holds. */
    private List<ByteRange> blocksStoredAt(long offset) throws IOException {
        List<ByteRange> blocks = new ArrayList<>();
        for (SpaceMap map : snapshot.spaceMaps()) {
            OptionalLong first = map.firstBlockOfBitmapByte(offset);
            for (int bit = 0; first.isPresent() && bit < Byte.SIZE; bit++) {
                long block = first.getAsLong() + bit;
                // The last byte of a track's bitmap may stand for fewer than eight blocks.
                if (map.bitOf(block).filter(own -> own.offset() == offset).isPresent()) {
                    map.offsetOf(block).ifPresent(start -> blocks.add(new ByteRange(start, snapshot.blockSize())));
                }
            }
        }
        return blocks;
    }

    /** In ISO 9660 a file's entry has no block of its own, but lies within its directory. */
    private static boolean isDirectoryRecord(Structure node) {
        return node.path().isPresent()
                && node.blocks().isEmpty()
                && node.hasFields()
                && node.children().stream().anyMatch(part -> part.use() == BlockUse.DATA);
    }
}
