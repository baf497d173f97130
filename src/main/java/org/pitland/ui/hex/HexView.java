package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongPredicate;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseButton;
import javafx.scene.input.MouseEvent;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Structure;

/** The scrolling bytes, with a caret and a selection. It holds only the rows that are near those in sight. */
final class HexView extends ScrollingCanvas {
    private static final int READ_AHEAD = 4096;

    private final OpenImage image;
    private final Query query;
    private final double character = textLayer().characterWidth();
    private HexSource source;
    private HexGrid grid = new HexGrid(character, 5, 6, 16);
    private HexPage page = new HexPage(0, new byte[0]);
    private ByteRange requested = page.positions();
    private List<ByteRange> marked = List.of();
    private boolean markedWhole;
    private HexPage.@Nullable Span hovered;
    private long anchor;
    private long caret;
    private boolean inText;
    private boolean revealPending;
    private String typed = "";

    HexView(OpenImage image) {
        this.image = image;
        query = new Query(image);
        source = HexSource.image(image.state().size());
        Controls.named(this, "hex", text("hex.name"));
        canvas().setOnMousePressed(this::pressed);
        canvas().setOnMouseDragged(event -> {
            if (event.isPrimaryButtonDown() && !event.isStillSincePress()) {
                moveCaret(positionAt(event), true);
            }
        });
        canvas().setOnMouseMoved(event -> hover(event.getY() < HexGrid.ROW ? -1 : positionAt(event)));
        canvas().setOnMouseExited(event -> hover(-1));
        addEventHandler(KeyEvent.KEY_PRESSED, this::navigate);
    }

    HexSource source() {
        return source;
    }

    long caret() {
        return caret;
    }

    boolean isInText() {
        return inText;
    }

    /** The positions from the anchor to the caret. */
    ByteRange selected() {
        return ByteRange.between(Math.min(anchor, caret), Math.max(anchor, caret) + 1)
                .intersect(new ByteRange(0, source.size()));
    }

    String typed() {
        return typed;
    }

    void setTyped(String halfByte) {
        typed = halfByte;
        redraw();
    }

    void setSource(HexSource shown) {
        source = shown;
        caret = Math.min(caret, Math.max(0, source.size() - 1));
        anchor = Math.min(anchor, Math.max(0, source.size() - 1));
        reread();
    }

    void reread() {
        requested = new ByteRange(0, 0);
        redraw();
    }

    /** Marks the shared selection. With {@code reveal} the caret moves there too. */
    void mark(Selection selection, boolean reveal) {
        marked = ByteRange.union(selection.bytes());
        markedWhole =
                selection.field() < 0 && !(selection.place() instanceof Place.OfRanges) && !selection.isBitmapByte();
        if (reveal) {
            List<ByteRange> bytes = selection.bytes();
            OptionalLong start = bytes.isEmpty()
                    ? OptionalLong.empty()
                    : source.positionOf(bytes.get(0).start());
            if (start.isPresent() || source.isStream()) {
                caret = start.orElse(0);
                // A stream joins the selected ranges, while in the image only the first range is contiguous.
                long length =
                        start.isEmpty() ? 1 : ByteRange.totalLength(source.isStream() ? marked : bytes.subList(0, 1));
                anchor = Math.min(source.size(), caret + length) - 1;
                revealPending = true;
                typed = "";
            }
        }
        reread();
    }

    void moveCaret(long position, boolean extend) {
        if (source.size() == 0) {
            return;
        }
        caret = Math.max(0, Math.min(source.size() - 1, position));
        anchor = extend ? anchor : caret;
        typed = "";
        keepInSight(caret / grid.columns());
        List<ByteRange> ranges = source.inImage(selected());
        marked = ByteRange.union(ranges);
        markedWhole = false;
        image.navigator().select(new Place.OfRanges(ranges), this);
    }

    private void pressed(MouseEvent event) {
        long position = positionAt(event);
        if (event.getY() < HexGrid.ROW
                || (event.getButton() != MouseButton.PRIMARY && selected().contains(position))) {
            return;
        }
        inText = grid.isInText(event.getX());
        moveCaret(position, event.isShiftDown());
    }

    private long positionAt(MouseEvent event) {
        return (topRow() + (long) Math.floor(event.getY() / HexGrid.ROW) - 1) * grid.columns()
                + grid.columnAt(event.getX());
    }

    /** The middle of a byte that is in sight, on the screen. */
    Point2D screenPointOf(long position) {
        long row = position / grid.columns() - topRow();
        return localToScreen(grid.digitsX((int) (position % grid.columns())) + character, (row + 1.5) * HexGrid.ROW);
    }

    HexPage page() {
        return page;
    }

    private void hover(long position) {
        HexPage.Span span = page.spanAt(position);
        String hint = "";
        if (page.has(position)) {
            long offset = page.offsetAt(position);
            String where = text("hex.pointer", Addresses.hex(offset), Addresses.of(offset, image.addressing()));
            hint = span == null ? where : where + " · " + span.describe();
        }
        image.hint(hint);
        if (!Objects.equals(span, hovered)) {
            hovered = span;
            redraw();
        }
    }

    private void navigate(KeyEvent event) {
        if (event.isAltDown()) {
            return;
        }
        long columns = grid.columns();
        long rowStart = caret - caret % columns;
        boolean far = event.isShortcutDown();
        long step = far ? image.state().blockSize() : columns * visibleRows();
        switch (event.getCode()) {
            case LEFT -> moveCaret(caret - 1, event.isShiftDown());
            case RIGHT -> moveCaret(caret + 1, event.isShiftDown());
            case UP -> moveCaret(caret - Math.min(rowStart, far ? step : columns), event.isShiftDown());
            case DOWN -> moveCaret(caret + (far ? step : columns), event.isShiftDown());
            case PAGE_UP -> moveCaret(caret - Math.min(rowStart, step), event.isShiftDown());
            case PAGE_DOWN -> moveCaret(caret + step, event.isShiftDown());
            case HOME -> moveCaret(far ? 0 : rowStart, event.isShiftDown());
            case END -> moveCaret(far ? source.size() : rowStart + columns - 1, event.isShiftDown());
            case F6 -> {
                inText = !inText;
                setTyped("");
            }
            // Delete is consumed here, or the menu's command would delete the file that owns these bytes.
            case DELETE, ESCAPE, BACK_SPACE -> setTyped("");
            default -> {
                return;
            }
        }
        event.consume();
    }

    @Override
    protected long rows() {
        return Extent.blocksFor(source.size(), grid.columns());
    }

    @Override
    protected double rowHeight() {
        return HexGrid.ROW;
    }

    @Override
    protected int visibleRows() {
        return Math.max(1, super.visibleRows() - 1);
    }

    private ByteRange inSight() {
        return new ByteRange(topRow() * grid.columns(), (visibleRows() + 1L) * grid.columns())
                .intersect(new ByteRange(0, source.size()));
    }

    @Override
    protected void arrange() {
        long top = topRow() * grid.columns();
        int blockDigits = image.addressing().longestName(image.state().size());
        grid = HexGrid.fitting(canvas().getWidth(), character, blockDigits, source.size());
        scrollTo(top / grid.columns());
        long row = caret / grid.columns();
        if (revealPending && (!isInSight(row) || (markedWhole && !isInSight(anchor / grid.columns())))) {
            scrollTo(markedWhole ? row : row - visibleRows() / 3);
        }
        revealPending = false;
        ByteRange needed = inSight();
        if (!requested.intersect(needed).equals(needed)) {
            ByteRange wanted = ByteRange.between(
                    Math.max(0, needed.start() - READ_AHEAD), Math.min(source.size(), needed.end() + READ_AHEAD));
            HexSource from = source;
            Optional<Structure> selected = image.selection().structure();
            requested = wanted;
            query.ask(snapshot -> HexPage.read(snapshot, from, wanted, selected), read -> {
                page = read;
                redraw();
            });
        }
    }

    @Override
    protected void paint(GraphicsContext graphics) {
        HexPainter painter = new HexPainter(graphics, textLayer(), grid, page, topRow());
        painter.headings(source.isStream());
        ByteRange shown = inSight();
        LongPredicate isMarked = position -> page.has(position)
                && !ByteRange.overlapping(marked, new ByteRange(page.offsetAt(position), 1))
                        .isEmpty();
        for (long position = shown.start(); position < shown.end(); position++) {
            if (position % grid.columns() == 0) {
                painter.margin(position, image.addressing());
            }
            painter.background(position, hovered);
        }
        for (long position = shown.start(); position < shown.end(); position++) {
            if (isMarked.test(position)) {
                painter.outline(position, isMarked, !markedWhole);
            }
            if (page.has(position) && position == caret && isFocused()) {
                painter.caret(caret, inText, typed);
            } else if (page.has(position)) {
                painter.value(position);
            }
        }
    }
}
