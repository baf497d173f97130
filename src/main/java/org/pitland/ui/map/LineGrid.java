package org.pitland.ui.map;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.pitland.space.Extent;

/** A grid that fills rows of equal length from left to right. */
record LineGrid(long cells, int columns, long blocksPerCell) implements Grid {
    @Override
    public long rows() {
        return Extent.blocksFor(cells, columns);
    }

    @Override
    public long rowOf(long cell) {
        return cell / columns;
    }

    @Override
    public int columnOf(long cell) {
        return (int) (cell % columns);
    }

    @Override
    public OptionalLong cellAt(long row, int column) {
        long cell = row * columns + column;
        return row < 0 || column < 0 || column >= columns || cell >= cells
                ? OptionalLong.empty()
                : OptionalLong.of(cell);
    }

    @Override
    public Extent cellsIn(long firstRow, int rows) {
        return Extent.between(Math.min(cells, firstRow * columns), Math.min(cells, (firstRow + rows) * columns));
    }

    @Override
    public long moved(long cell, int across, long down) {
        return cell + across + down * columns;
    }

    @Override
    public List<Caption> captions(long firstRow, int rows, int side) {
        List<Caption> captions = new ArrayList<>();
        for (long row = firstRow; row < Math.min(rows(), firstRow + rows); row += Grid.rowsForText(side)) {
            captions.add(new Caption(Long.toString(row * columns * blocksPerCell), row, -1));
        }
        return captions;
    }
}
