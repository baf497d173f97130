package org.pitland.ui.hex;

import org.pitland.ui.model.Addresses;

/** Where things are in a row of the hex view, in pixels: block number, position, bytes, characters. */
record HexGrid(double character, int blockDigits, int positionDigits, int columns) {
    static final double ROW = 18;

    private static final int GROUP = 8;

    /** The grid with the most columns that fit. */
    static HexGrid fitting(double width, double character, int blockDigits, long size) {
        HexGrid grid = new HexGrid(
                character,
                Math.max(5, blockDigits),
                Math.max(6, Addresses.hex(size).length()),
                64);
        while (grid.columns > GROUP && grid.textX(grid.columns + 1) > width) {
            grid = new HexGrid(character, grid.blockDigits, grid.positionDigits, grid.columns / 2);
        }
        return grid;
    }

    double blockX() {
        return character;
    }

    double positionX() {
        return (blockDigits + 3) * character;
    }

    double digitsX(int column) {
        return positionX() + (positionDigits + 2 + 3 * column) * character;
    }

    double textX(int column) {
        return digitsX(columns) + (1 + column) * character;
    }

    /** The left edge of a byte's box, rounded to a whole pixel. */
    double left(int column, boolean inText) {
        return (double) Math.round(inText ? textX(column) : digitsX(column) - character / 2);
    }

    double width(int column, boolean inText) {
        return left(column + 1, inText) - left(column, inText);
    }

    boolean isInText(double x) {
        return x >= textX(0) - character;
    }

    int columnAt(double x) {
        double column = isInText(x) ? (x - textX(0)) / character : (x - left(0, false)) / (3 * character);
        return (int) Math.max(0, Math.min(columns - 1, column));
    }
}
