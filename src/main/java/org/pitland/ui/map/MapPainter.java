package org.pitland.ui.map;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.function.Predicate;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.kit.Theme;

/** Paints the map's cells where a grid places them, and outlines the selected cells. */
final class MapPainter {
    private final GraphicsContext graphics;
    private final double left;
    private final double top;
    private final int side;
    private final Grid grid;
    private final long topRow;
    private final Map<BlockState, Color> colours = new EnumMap<>(BlockState.class);

    MapPainter(GraphicsContext graphics, double left, double top, int side, Grid grid, long topRow) {
        this.graphics = graphics;
        this.left = left;
        this.top = top;
        this.side = side;
        this.grid = grid;
        this.topRow = topRow;
    }

    private Color colourOf(BlockState state) {
        return colours.computeIfAbsent(state, BlockState::colour);
    }

    private double xOf(long cell) {
        return left + grid.columnOf(cell) * side;
    }

    private double yOf(long cell) {
        return top + (double) (grid.rowOf(cell) - topRow) * side;
    }

    void tiles(List<TileReader.Tile> tiles, long firstCell) {
        Color foreground = Theme.foreground();

        for (int i = 0; i < tiles.size(); i++) {
            TileReader.Tile tile = tiles.get(i);
            double x = xOf(firstCell + i);
            double y = yOf(firstCell + i);
            Color colour = colourOf(BlockState.FREE).interpolate(colourOf(tile.state()), 0.5 + tile.share() / 2);
            tile(graphics, tile, colour, x, y, side);
        }
        graphics.setFill(foreground);
        Predicate<OptionalLong> selected = cell -> cell.stream()
                .map(found -> found - firstCell)
                .anyMatch(index -> index >= 0
                        && index < tiles.size()
                        && tiles.get((int) index).selected());
        for (int i = 0; i < tiles.size(); i++) {
            if (tiles.get(i).selected()) {
                long row = grid.rowOf(firstCell + i);
                int column = grid.columnOf(firstCell + i);
                Rectangle2D box = new Rectangle2D(xOf(firstCell + i) - 1, yOf(firstCell + i) - 1, side, side);
                ScrollingCanvas.outline(graphics, box, side < 12 ? 1 : 2, edge -> switch (edge) {
                    case TOP -> !selected.test(grid.cellAt(row - 1, column));
                    case BOTTOM -> !selected.test(grid.cellAt(row + 1, column));
                    case LEFT -> !selected.test(grid.cellAt(row, column - 1));
                    case RIGHT -> !selected.test(grid.cellAt(row, column + 1));
                });
            }
        }
    }

    /** Draws one cell, with its mark if it is unsaved and its digit if it has one. */
    static void tile(GraphicsContext graphics, TileReader.Tile tile, Color colour, double x, double y, int side) {
        tile.state().draw(graphics, colour, x, y, side - 1);
        if (tile.unsaved()) {
            BlockState.UNSAVED.draw(graphics, BlockState.UNSAVED.colour(), x, y, Math.min(10, side - 1));
        }
        if (tile.bit() >= 0) {
            graphics.setStroke(tile.state() == BlockState.FREE ? Theme.muted() : Theme.foreground());
            digit(graphics, tile.bit(), x + side / 2.0 - 0.5, y + side / 2.0);
        }
    }

    /**
     * Draws a bit's digit as a shape, since cells do not lie on the grid of {@link org.pitland.ui.kit.MonospaceText}.
     */
    private static void digit(GraphicsContext graphics, int bit, double x, double y) {
        graphics.setLineWidth(1);
        if (bit == 0) {
            graphics.strokeRoundRect(x - 2, y - 4.5, 5, 8, 5, 6);
        } else {
            graphics.strokePolyline(new double[] {x - 2, x, x}, new double[] {y - 2.5, y - 4.5, y + 3.5}, 3);
        }
    }

    void cursor(long cell) {
        cursor(graphics, xOf(cell), yOf(cell), side);
    }

    static void cursor(GraphicsContext graphics, double x, double y, int side) {
        graphics.setStroke(Theme.foreground());
        graphics.setLineWidth(2);
        graphics.strokeRoundRect(x - 3, y - 3, side + 5, side + 5, 5, 5);
    }
}
