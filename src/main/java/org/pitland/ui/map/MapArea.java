package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.SpaceMap;

/**
 * What the map shows: the whole image, or one partition in the order of its own blocks.
 *
 * @param mapIndex the index of the area's space map, or -1 for the whole image
 * @param padding the number of bits that fill up the bitmap's last byte
 * @param tracks the tracks, counted in the area's blocks; empty if blocks are only numbered
 */
record MapArea(
        String name, int mapIndex, long blocks, int padding, List<Section> sections, List<Addressing.Track> tracks) {
    /** A run of blocks that is contiguous both in the area and in the image. */
    record Section(long block, ByteRange inImage) {}

    /** In an area of up to this many blocks each packet is looked up, since a defective packet may have been moved. */
    private static final long SEARCHED_CLOSELY = 1 << 24;

    private static final int SMALLEST_PACKET = 16;

    static MapArea ofImage(DocumentSnapshot snapshot) {
        return new MapArea(
                text("map.whole"),
                -1,
                Extent.blocksFor(snapshot.whole().length(), snapshot.blockSize()),
                0,
                List.of(new Section(0, snapshot.whole())),
                snapshot.addressing().tracks());
    }

    static MapArea of(SpaceMap map, int mapIndex, Addressing addressing) throws IOException {
        int blockSize = addressing.blockSize();
        List<Section> sections = new ArrayList<>();
        split(map, new Extent(0, map.blocks()), blockSize, sections);
        int padding = map.bitOf(map.blocks() - 1)
                .map(last -> Byte.SIZE - 1 - last.bit())
                .orElse(0);
        long origin = map.offsetOf(0).orElse(0) / blockSize;
        List<Addressing.Track> tracks = addressing.tracks().stream()
                .filter(track -> track.start() >= origin && track.end() <= origin + map.blocks())
                .map(track -> new Addressing.Track(track.name(), track.start() - origin, track.sectors()))
                .toList();
        String name = text("map.area", map.name(), map.kind());
        return new MapArea(name, mapIndex, map.blocks(), tracks.isEmpty() ? padding : 0, sections, tracks);
    }

    private static void split(SpaceMap map, Extent run, int blockSize, List<Section> sections) {
        OptionalLong first = map.offsetOf(run.start());
        OptionalLong last = map.offsetOf(run.end() - 1);
        if (run.length() == 0 || (first.isEmpty() && last.isEmpty())) {
            return;
        }
        boolean straight = first.isPresent() && last.orElse(-1) - first.getAsLong() == (run.length() - 1) * blockSize;
        if (!straight || (run.length() > SMALLEST_PACKET && map.blocks() <= SEARCHED_CLOSELY)) {
            long middle = run.start() + run.length() / 2;
            split(map, Extent.between(run.start(), middle), blockSize, sections);
            split(map, Extent.between(middle, run.end()), blockSize, sections);
            return;
        }
        Section section = new Section(run.start(), new ByteRange(first.getAsLong(), run.length() * blockSize));
        Section before = sections.isEmpty() ? null : sections.get(sections.size() - 1);
        if (before != null
                && before.inImage.end() == section.inImage.start()
                && before.block + before.inImage.length() / blockSize == section.block) {
            sections.set(
                    sections.size() - 1,
                    new Section(before.block, ByteRange.between(before.inImage.start(), section.inImage.end())));
        } else {
            sections.add(section);
        }
    }

    boolean hasTracks() {
        return !tracks.isEmpty();
    }

    Grid grid(Zoom zoom, double width) {
        return hasTracks()
                ? new TrackGrid(tracks, blocks, Math.max(1, (int) (width / zoom.side()) - 1), zoom.side())
                : new LineGrid(
                        Extent.blocksFor(cells(), zoom.blocksPerCell()), zoom.columns(width), zoom.blocksPerCell());
    }

    /** Names a run of its blocks. */
    String nameOf(Extent run) {
        return Addresses.blocks(new ByteRange(run.start(), run.length()), new Addressing(1, tracks, ""));
    }

    long cells() {
        return blocks + padding;
    }

    /** Where some of its blocks lie in the image. */
    List<ByteRange> inImage(Extent run, int blockSize) {
        List<ByteRange> ranges = new ArrayList<>(1);
        for (Section section : sections) {
            new ByteRange(section.inImage.start() + (run.start() - section.block) * blockSize, run.length() * blockSize)
                    .intersect(section.inImage)
                    .appendTo(ranges);
        }
        return ranges;
    }

    /**
     * Passes on the parts of the image's sorted ranges that lie in a window of the area, as runs of the area's blocks.
     */
    void locate(List<ByteRange> sorted, Extent window, int blockSize, Consumer<Extent> runs) {
        for (Section section : sections) {
            long origin = section.inImage.start() - section.block * blockSize;
            ByteRange visible = new ByteRange(origin + window.start() * blockSize, window.length() * blockSize)
                    .intersect(section.inImage);
            for (ByteRange range :
                    visible.length() == 0 ? List.<ByteRange>of() : ByteRange.overlapping(sorted, visible)) {
                ByteRange part = range.intersect(visible);
                runs.accept(Extent.between(
                        (part.start() - origin) / blockSize, Extent.blocksFor(part.end() - origin, blockSize)));
            }
        }
    }

    /** Where one of the area's blocks starts in the image. Empty if the block is not mapped. */
    Optional<Long> offsetOf(long block, int blockSize) {
        return inImage(new Extent(block, 1), blockSize).stream().findFirst().map(ByteRange::start);
    }
}
