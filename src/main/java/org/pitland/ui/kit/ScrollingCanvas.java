package org.pitland.ui.kit;

import java.util.function.Predicate;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.geometry.Orientation;
import javafx.geometry.Rectangle2D;
import javafx.geometry.Side;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.control.ScrollBar;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import javafx.scene.layout.Region;
import javafx.scene.shape.Rectangle;

/**
 * A canvas that fills its region and scrolls by rows. Painting is part of layout, so it happens at most once in a
 * frame.
 */
public abstract class ScrollingCanvas extends Region {
    private final Canvas canvas = new Canvas();
    private final MonospaceText textLayer = new MonospaceText();
    private final Rectangle clip = new Rectangle();
    private final ScrollBar bar = new ScrollBar();
    private final InvalidationListener repaint = any -> redraw();
    private long topRow;
    private double wheelRemainder;
    private boolean settingBar;

    protected ScrollingCanvas() {
        bar.setOrientation(Orientation.VERTICAL);
        bar.valueProperty().addListener((property, was, value) -> {
            if (!settingBar) {
                scrollTo(Math.round(value.doubleValue()));
            }
        });
        // The bar's own handler would scroll a second time.
        addEventFilter(ScrollEvent.SCROLL, event -> {
            wheel(event);
            event.consume();
        });
        canvas.setManaged(false);
        getChildren().addAll(canvas, textLayer, bar);
        textLayer.setClip(clip);
        setFocusTraversable(true);
        setMinSize(0, 0);
        setPrefSize(400, 200);
        Theme.DARK.addListener(new WeakInvalidationListener(repaint));
        focusedProperty().addListener(repaint);
        canvas.addEventHandler(MouseEvent.MOUSE_PRESSED, event -> requestFocus());
    }

    protected abstract long rows();

    protected abstract double rowHeight();

    /** Called before painting, once the canvas has its size. */
    protected abstract void arrange();

    protected abstract void paint(GraphicsContext graphics);

    protected final Canvas canvas() {
        return canvas;
    }

    protected final MonospaceText textLayer() {
        return textLayer;
    }

    /** Draws some of a cell's sides, in the present fill. */
    public static void outline(GraphicsContext graphics, Rectangle2D cell, double thickness, Predicate<Side> drawn) {
        for (Side side : Side.values()) {
            if (drawn.test(side)) {
                graphics.fillRect(
                        side == Side.RIGHT ? cell.getMaxX() : cell.getMinX(),
                        side == Side.BOTTOM ? cell.getMaxY() : cell.getMinY(),
                        thickness + (side.isHorizontal() ? cell.getWidth() : 0),
                        thickness + (side.isVertical() ? cell.getHeight() : 0));
            }
        }
    }

    public final void redraw() {
        setNeedsLayout(true);
    }

    protected final long topRow() {
        return topRow;
    }

    /** The rows that are wholly in sight. */
    protected int visibleRows() {
        return Math.max(1, (int) (canvas.getHeight() / rowHeight()));
    }

    protected final void scrollTo(long row) {
        topRow = Math.max(0, Math.min(row, rows() - visibleRows()));
        redraw();
    }

    /** Scrolls as little as brings a row into sight. */
    protected final void keepInSight(long row) {
        scrollTo(Math.max(Math.min(topRow, row), row - visibleRows() + 1));
    }

    protected final boolean isInSight(long row) {
        return row >= topRow && row < topRow + visibleRows();
    }

    protected void wheel(ScrollEvent event) {
        wheelRemainder -= event.getDeltaY() / rowHeight();
        long whole = (long) wheelRemainder;
        wheelRemainder -= whole;
        scrollTo(topRow + whole);
    }

    @Override
    protected final void layoutChildren() {
        double barWidth = Math.ceil(bar.prefWidth(-1));
        canvas.setWidth(Math.max(1, getWidth() - barWidth));
        canvas.setHeight(Math.max(1, getHeight()));
        bar.resizeRelocate(canvas.getWidth(), 0, barWidth, getHeight());
        arrange();
        long hidden = Math.max(0, rows() - visibleRows());
        topRow = Math.min(topRow, hidden);
        settingBar = true;
        bar.setVisible(hidden > 0);
        bar.setMax((double) Math.max(1, hidden));
        bar.setValue((double) topRow);
        bar.setVisibleAmount(Math.max(0.04, visibleRows() / (double) Math.max(1, rows())) * hidden);
        bar.setBlockIncrement(visibleRows());
        settingBar = false;
        GraphicsContext graphics = canvas.getGraphicsContext2D();
        // Clearing the whole canvas also drops the drawing commands that were never rendered.
        graphics.clearRect(0, 0, canvas.getWidth(), canvas.getHeight());
        paint(graphics);
        clip.setWidth(canvas.getWidth());
        clip.setHeight(canvas.getHeight());
        textLayer.show();
    }
}
