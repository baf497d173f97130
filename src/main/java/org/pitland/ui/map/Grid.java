package org.pitland.ui.map;

import java.util.List;
import java.util.OptionalLong;
import org.pitland.space.Extent;

/** Where the map's cells lie, in rows and columns. */
sealed interface Grid permits LineGrid, TrackGrid {
    /** A label for a cell. With a negative column, the label stands in the margin before the row. */
    record Caption(String words, long row, int column) {}

    long rows();

    long rowOf(long cell);

    int columnOf(long cell);

    OptionalLong cellAt(long row, int column);

    /** A run of cells that includes every cell of the given rows. */
    Extent cellsIn(long firstRow, int rows);

    /** The cell that a cursor reaches by a move. The result may lie outside the grid. */
    long moved(long cell, int columns, long rows);

    /** The captions of some rows, whose height is {@code side}. */
    List<Caption> captions(long firstRow, int rows, int side);

    /** The rows that a line of text takes. */
    static int rowsForText(int side) {
        return (int) Math.ceil(16.0 / side);
    }
}
