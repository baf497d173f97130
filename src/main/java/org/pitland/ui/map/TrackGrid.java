package org.pitland.ui.map;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.pitland.space.Extent;
import org.pitland.volume.structure.Addressing;

/** A column for each track, with its sectors downwards. Tracks that do not fit the width go on in a band below. */
final class TrackGrid implements Grid {
    /** A longer track is folded into columns of {@link #FOLDED}, with a gap after them. */
    private static final int TALLEST = 40;

    private static final int FOLDED = 32;

    /** The cells of one column. Only the first column of a track has a name. */
    private record Strip(long start, int cells, int band, int column, String name) {}

    private final List<Strip> strips = new ArrayList<>();
    private final Map<List<Integer>, Strip> byPlace = new HashMap<>();
    private final int heading;
    private final int height;
    private final int columns;
    private int band;
    private int column;

    /** {@code tracks} are counted in cells. Cells that belong to no track get columns without a name. */
    TrackGrid(List<Addressing.Track> tracks, long cells, int columns, int side) {
        this.columns = columns;
        heading = Grid.rowsForText(side);
        height = tracks.stream()
                .mapToInt(track -> track.sectors() > TALLEST ? FOLDED : track.sectors())
                .max()
                .orElse(FOLDED);
        long reached = 0;
        for (Addressing.Track track : tracks) {
            add(new Addressing.Track("", reached, (int) (track.start() - reached)));
            add(track);
            reached = track.end();
        }
        add(new Addressing.Track("", reached, (int) (cells - reached)));
    }

    private void add(Addressing.Track track) {
        int each = track.sectors() > height ? Math.min(height, FOLDED) : height;
        int width = (int) Extent.blocksFor(track.sectors(), each);
        for (int i = 0; i < width; i++) {
            if (column > 0 && column + (i == 0 ? width : 1) > columns) {
                band++;
                column = 0;
            }
            Strip strip = new Strip(
                    track.start() + (long) i * each,
                    Math.min(each, track.sectors() - i * each),
                    band,
                    column++,
                    i == 0 ? track.name() : "");
            strips.add(strip);
            byPlace.put(List.of(strip.band, strip.column), strip);
        }
        column += width > 1 ? 1 : 0;
    }

    /** The height of a band: the heading, the sectors and one blank row. */
    private int bandRows() {
        return heading + height + 1;
    }

    private int indexOf(long cell) {
        int found =
                Collections.binarySearch(strips, new Strip(cell, 0, 0, 0, ""), Comparator.comparingLong(Strip::start));
        return Math.max(0, found >= 0 ? found : -found - 2);
    }

    @Override
    public long rows() {
        return (band + 1L) * bandRows() - 1;
    }

    @Override
    public long rowOf(long cell) {
        Strip strip = strips.get(indexOf(cell));
        return (long) strip.band * bandRows() + heading + cell - strip.start;
    }

    @Override
    public int columnOf(long cell) {
        return strips.get(indexOf(cell)).column;
    }

    @Override
    public OptionalLong cellAt(long row, int across) {
        Strip strip = byPlace.get(List.of((int) (row / bandRows()), across));
        long sector = row % bandRows() - heading;
        return strip == null || sector < 0 || sector >= strip.cells
                ? OptionalLong.empty()
                : OptionalLong.of(strip.start + sector);
    }

    @Override
    public Extent cellsIn(long firstRow, int rows) {
        List<Strip> shown = strips.stream()
                .filter(strip -> strip.band >= firstRow / bandRows() && strip.band <= (firstRow + rows) / bandRows())
                .toList();
        return shown.isEmpty()
                ? new Extent(0, 0)
                : Extent.between(
                        shown.get(0).start, shown.get(shown.size() - 1).start + shown.get(shown.size() - 1).cells);
    }

    @Override
    public long moved(long cell, int across, long down) {
        int index = indexOf(cell);
        Strip next = strips.get(Math.max(0, Math.min(strips.size() - 1, index + across)));
        return next.start + Math.min(next.cells - 1, cell - strips.get(index).start) + down;
    }

    @Override
    public List<Caption> captions(long firstRow, int rows, int side) {
        List<Caption> captions = new ArrayList<>();
        long end = Math.min(rows(), firstRow + rows);
        for (long row = firstRow; row < end; row++) {
            long sector = row % bandRows() - heading;
            if (sector >= 0 && sector < height && sector % (side < 16 ? 5 : 1) == 0) {
                captions.add(new Caption(Long.toString(sector), row, -1));
            }
        }
        for (Strip strip : strips) {
            long row = (long) strip.band * bandRows() + heading - 1;
            if (!strip.name.isEmpty() && row >= firstRow && row < end) {
                captions.add(new Caption(strip.name, row, strip.column));
            }
        }
        return captions;
    }
}
