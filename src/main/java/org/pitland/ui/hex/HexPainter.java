package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import java.util.HexFormat;
import java.util.function.LongPredicate;
import javafx.geometry.Rectangle2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.MonospaceText;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.kit.Theme;
import org.pitland.volume.structure.Addressing;

/** Paints rows of bytes. Unsaved bytes are bold and underlined, and the selection has an outline. */
final class HexPainter {
    private static final double ROW = HexGrid.ROW;
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final GraphicsContext graphics;
    private final MonospaceText textLayer;
    private final HexGrid grid;
    private final HexPage page;
    private final long first;
    private final Color foreground = Theme.foreground();
    private final Color muted = Theme.muted();
    private final Color accent = Theme.accent();
    private final Color unsaved = Theme.unsaved();

    HexPainter(GraphicsContext graphics, MonospaceText textLayer, HexGrid grid, HexPage page, long topRow) {
        this.graphics = graphics;
        this.textLayer = textLayer;
        this.grid = grid;
        this.page = page;
        first = topRow * grid.columns();
    }

    private int columnOf(long position) {
        return (int) (position % grid.columns());
    }

    /** The first row of the canvas holds the headings. */
    private double yOf(long position) {
        long row = (position - first) / grid.columns();
        return (row + 1) * ROW;
    }

    void headings(boolean stream) {
        textLayer.write(text("hex.block"), grid.blockX(), ROW / 2, muted, false);
        textLayer.write(stream ? text("hex.in-file") : text("hex.offset"), grid.positionX(), ROW / 2, muted, false);
        for (int column = 0; column < grid.columns(); column++) {
            textLayer.write(HEX.toHexDigits((byte) column), grid.digitsX(column), ROW / 2, muted, false);
        }
    }

    void margin(long position, Addressing addressing) {
        double y = yOf(position);
        String digits = HEX.toHexDigits(position).substring(2 * Long.BYTES - grid.positionDigits());
        textLayer.write(digits, grid.positionX(), y + ROW / 2, muted, false);
        if (page.has(position)) {
            boolean starts = page.offsetAt(position) % addressing.blockSize() < grid.columns();
            if (starts || position == first) {
                String block = addressing.nameAt(page.offsetAt(position));
                textLayer.write(block, grid.blockX(), y + ROW / 2, starts ? foreground : muted, false);
            }
            if (starts) {
                graphics.setFill(Theme.line());
                graphics.fillRect(0, y - 1, grid.textX(grid.columns() + 1), 1);
            }
        }
    }

    void background(long position, HexPage.@Nullable Span hovered) {
        HexPage.Span span = page.spanAt(position);
        if (span != null && span.tint() >= 0) {
            int column = columnOf(position);
            double gap = span.equals(page.spanAt(position + 1)) ? 0 : 2;
            graphics.setFill(Theme.tint(span.tint(), span.equals(hovered)));
            graphics.fillRect(grid.left(column, false), yOf(position), grid.width(column, false) - gap, ROW - 1);
            graphics.fillRect(grid.left(column, true), yOf(position), grid.width(column, true), ROW - 1);
        }
    }

    void value(long position) {
        value(position, false, "", null);
        value(position, true, "", null);
    }

    private void value(long position, boolean inText, String typed, @Nullable Color reversed) {
        int value = page.byteAt(position);
        int column = columnOf(position);
        boolean changed = page.isUnsaved(position);
        String character = MonospaceText.characterFor(value);
        boolean blank = inText ? character.charAt(0) != value : value == 0;
        String shown = inText ? character : typed.isEmpty() ? HEX.toHexDigits((byte) value) : typed + "_";
        Color colour = reversed != null ? reversed : changed ? unsaved : blank ? muted : foreground;
        textLayer.write(
                shown, inText ? grid.textX(column) : grid.digitsX(column), yOf(position) + ROW / 2, colour, changed);
        if (changed && !inText) {
            graphics.setFill(unsaved);
            graphics.fillRect(grid.left(column, false) + 3, yOf(position) + ROW - 3, grid.width(column, false) - 7, 1);
        }
    }

    /** Paints the byte at the caret. {@code typed} is the half of a byte that has been typed so far, if any. */
    void caret(long position, boolean inText, String typed) {
        graphics.setFill(accent);
        int column = columnOf(position);
        graphics.fillRect(grid.left(column, inText), yOf(position), grid.width(column, inText), ROW - 1);
        value(position, inText, typed, Theme.background());
        value(position, !inText, "", null);
    }

    /** Draws the sides of a selected byte that border on unselected bytes. */
    void outline(long position, LongPredicate selected, boolean filled) {
        int column = columnOf(position);
        double y = yOf(position) - 1;
        for (boolean inText : new boolean[] {false, true}) {
            double left = grid.left(column, inText) - 1;
            double width = grid.width(column, inText);
            if (filled) {
                graphics.setFill(accent.deriveColor(0, 1, 1, 0.3));
                graphics.fillRect(left, y, width, ROW);
            }
            graphics.setFill(accent);
            ScrollingCanvas.outline(graphics, new Rectangle2D(left, y, width, ROW), 1, side -> switch (side) {
                case TOP -> !selected.test(position - grid.columns());
                case BOTTOM -> !selected.test(position + grid.columns());
                case LEFT -> column == 0 || !selected.test(position - 1);
                case RIGHT -> column == grid.columns() - 1 || !selected.test(position + 1);
            });
        }
    }
}
