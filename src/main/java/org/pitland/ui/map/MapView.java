package org.pitland.ui.map;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.LongConsumer;
import javafx.beans.property.ReadOnlyLongProperty;
import javafx.beans.property.ReadOnlyLongWrapper;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.input.ScrollEvent;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.volume.structure.Structure;

/** The grid of blocks. It can be zoomed, and any cell can be picked with the pointer or the arrow keys. */
final class MapView extends ScrollingCanvas {

    private static final double TOP = 4;

    private final OpenImage image;
    private final Query query;
    private final Query hoverQuery;
    private final LongConsumer picked;
    private final ReadOnlyLongWrapper scale = new ReadOnlyLongWrapper(1);
    private BlockMap.@Nullable AreaStates states;
    private Zoom zoom = Zoom.BITS;
    private boolean fitted = true;
    private boolean centring;
    private Grid grid = new LineGrid(0, Byte.SIZE, 1);
    private long cursor = -1;
    private long blockToShow = -1;
    private List<ByteRange> selected = List.of();
    private TileReader.@Nullable Frame requested;
    private TileReader.@Nullable Frame shown;
    private List<TileReader.Tile> tiles = List.of();

    /** {@code picked} gets a block of the area, or for a padding bit a number beyond the area's blocks. */
    MapView(OpenImage image, LongConsumer picked) {
        this.image = image;
        this.picked = picked;
        query = new Query(image);
        hoverQuery = new Query(image);
        Controls.named(this, "map", text("map.name"));
        canvas().setOnMousePressed(event -> blockAt(event).ifPresent(this::pick));
        canvas().setOnMouseMoved(this::hover);
        canvas().setOnMouseExited(event -> {
            hoverQuery.cancel();
            image.hint("");
        });
        addEventHandler(KeyEvent.KEY_PRESSED, this::navigate);
    }

    /** The number of blocks that one cell stands for. */
    ReadOnlyLongProperty scale() {
        return scale.getReadOnlyProperty();
    }

    long cursor() {
        return cursor;
    }

    void show(BlockMap.AreaStates next) {
        if (states == null || states.area().mapIndex() != next.area().mapIndex()) {
            fitted = true;
            cursor = -1;
        }
        states = next;
        requested = null;
        redraw();
    }

    /** Outlines a selection's blocks. With {@code follow} the cursor moves there too. */
    void highlight(Selection selection, boolean follow) {
        selected = selection.blocks();
        requested = null;
        if (follow && states != null) {
            List<Extent> runs = new ArrayList<>();
            Extent all = new Extent(0, states.area().blocks());
            List<ByteRange> first = selection.block().stream()
                    .map(block -> new ByteRange(block.offset(), 1))
                    .toList();
            states.area().locate(first, all, image.state().blockSize(), runs::add);
            cursor = runs.isEmpty() ? -1 : runs.get(0).start();
            blockToShow = cursor;
        }
        redraw();
    }

    void zoomTo(Zoom next) {
        zoomTo(next, cursor >= 0 ? cursor : grid.cellsIn(topRow(), 1).start() * zoom.blocksPerCell());
    }

    private void zoomTo(Zoom next, long block) {
        zoom = next.blocksPerCell() > 1 && hasTracks() ? fitting() : next;
        fitted = !zoom.isCloserThan(fitting());
        blockToShow = block;
        centring = true;
        redraw();
    }

    Zoom zoom() {
        return zoom;
    }

    Zoom fitting() {
        double width = canvas().getWidth() - margin();
        double height = canvas().getHeight() - TOP;
        return states != null && hasTracks()
                ? Zoom.fittingTracks(states.area(), width, height)
                : Zoom.fitting(blocks(), width, height);
    }

    private boolean hasTracks() {
        return states != null && states.area().hasTracks();
    }

    /** The room for the numbers of blocks, or of sectors. */
    private double margin() {
        return Math.ceil(((hasTracks() ? 2 : Long.toString(blocks()).length()) + 2)
                * textLayer().characterWidth());
    }

    private long blocks() {
        return states == null ? 0 : states.area().cells();
    }

    private void pick(long block) {
        cursor = Math.max(0, Math.min(blocks() - 1, block));
        keepInSight(grid.rowOf(cursor / zoom.blocksPerCell()));
        picked.accept(cursor);
    }

    private OptionalLong blockAt(MouseEvent event) {
        return blockAt(event.getX(), event.getY());
    }

    private OptionalLong blockAt(double x, double y) {
        int column = (int) Math.floor((x - margin()) / zoom.side());
        return grid.cellAt(topRow() + (long) ((y - TOP) / zoom.side()), column).stream()
                .map(cell -> cell * zoom.blocksPerCell())
                .findFirst();
    }

    /** The middle of a block's cell, on the screen. */
    Point2D screenPointOf(long block) {
        long cell = block / zoom.blocksPerCell();
        long row = grid.rowOf(cell) - topRow();
        return localToScreen(margin() + (grid.columnOf(cell) + 0.5) * zoom.side(), TOP + (row + 0.5) * zoom.side());
    }

    /** A block's cell as it is drawn, if it is in sight. */
    Optional<TileReader.Tile> tileOf(long block) {
        long index = shown == null || !shown.equals(requested) ? -1 : block / shown.blocksPerCell() - shown.firstCell();
        return index < 0 || index >= tiles.size() ? Optional.empty() : Optional.of(tiles.get((int) index));
    }

    private void hover(MouseEvent event) {
        OptionalLong block = blockAt(event);
        Optional<TileReader.Tile> tile = block.isPresent() ? tileOf(block.getAsLong()) : Optional.empty();
        hoverQuery.cancel();
        if (states == null || tile.isEmpty()) {
            image.hint("");
            return;
        }
        Extent run = Extent.between(block.getAsLong(), Math.min(blocks(), block.getAsLong() + zoom.blocksPerCell()));
        String state = Messages.of("block-state", tile.get().state());
        String where = text("map.pointer", states.area().nameOf(run), state);
        Optional<Long> offset =
                states.area().offsetOf(run.start(), image.state().blockSize());
        hoverQuery.ask(
                snapshot -> offset.flatMap(snapshot.index()::ownerAt).map(Structure::describe),
                owner -> image.hint(owner.isEmpty() ? where : where + " · " + printable(owner.get())));
    }

    private void move(int columns, int rows) {
        long cell = Math.floorDiv(cursor, zoom.blocksPerCell());
        pick(cursor + (grid.moved(cell, columns, rows) - cell) * zoom.blocksPerCell());
    }

    private void navigate(KeyEvent event) {
        if (event.isAltDown() || states == null) {
            return;
        }
        switch (event.getCode()) {
            case LEFT -> move(-1, 0);
            case RIGHT -> move(1, 0);
            case UP -> move(0, -1);
            case DOWN -> move(0, 1);
            case PAGE_UP -> move(0, -visibleRows());
            case PAGE_DOWN -> move(0, visibleRows());
            case HOME -> pick(0);
            case END -> pick(blocks());
            case PLUS, ADD, EQUALS -> zoomTo(zoom.closer());
            case MINUS, SUBTRACT -> zoomTo(zoom.farther());
            // Delete is consumed here, or the menu's command would delete the file that owns this block.
            case DELETE -> redraw();
            default -> {
                return;
            }
        }
        event.consume();
    }

    @Override
    protected void wheel(ScrollEvent event) {
        if (!event.isShortcutDown()) {
            super.wheel(event);
        } else if (event.getDeltaY() != 0) {
            long block = blockAt(event.getX(), event.getY()).orElse(cursor);
            zoomTo(event.getDeltaY() > 0 ? zoom.closer() : zoom.farther(), block);
        }
    }

    @Override
    protected long rows() {
        return grid.rows();
    }

    @Override
    protected double rowHeight() {
        return zoom.side();
    }

    @Override
    protected int visibleRows() {
        return Math.max(1, (int) ((canvas().getHeight() - TOP) / zoom.side()));
    }

    @Override
    protected void arrange() {
        zoom = fitted ? fitting() : zoom;
        scale.set(zoom.blocksPerCell());
        grid = states == null ? grid : states.area().grid(zoom, canvas().getWidth() - margin());
        long row = grid.rowOf(Math.max(0, blockToShow) / zoom.blocksPerCell());
        scrollTo(blockToShow < 0 || (isInSight(row) && !centring) ? topRow() : row - visibleRows() / 2);
        blockToShow = -1;
        centring = false;
        if (states != null) {
            Extent cells = grid.cellsIn(topRow(), visibleRows() + 1);
            TileReader.Frame frame = new TileReader.Frame(
                    states, cells.start(), (int) cells.length(), zoom.blocksPerCell(), zoom.showsBits());
            if (!frame.equals(requested)) {
                requested = frame;
                List<ByteRange> ranges = selected;
                query.ask(snapshot -> new TileReader(snapshot, frame).read(ranges), read -> {
                    shown = frame;
                    tiles = read;
                    redraw();
                });
            }
        }
    }

    @Override
    protected void paint(GraphicsContext graphics) {
        if (shown == null || shown.blocksPerCell() != zoom.blocksPerCell()) {
            return;
        }
        MapPainter painter = new MapPainter(graphics, margin(), TOP, zoom.side(), grid, topRow());
        painter.tiles(tiles, shown.firstCell());
        if (cursor >= 0) {
            painter.cursor(cursor / zoom.blocksPerCell());
        }
        writeCaptions(graphics);
    }

    /** Writes the captions that do not collide. A column's caption gets a tick, since text has a grid of its own. */
    private void writeCaptions(GraphicsContext graphics) {
        int side = zoom.side();
        double character = textLayer().characterWidth();
        Map<Long, Double> reached = new HashMap<>();
        graphics.setFill(Theme.muted());
        for (Grid.Caption caption : grid.captions(topRow(), visibleRows() + 1, side)) {
            double top = TOP + (double) (caption.row() - topRow()) * side;
            double width = caption.words().length() * character;
            double middle = margin() + (caption.column() + 0.5) * side;
            if (caption.column() < 0) {
                double y = top + side / 2.0 + (side < 12 ? 2 : 0);
                textLayer().write(caption.words(), margin() - width - character, y, Theme.muted(), false);
            } else if (middle - width / 2 >= reached.getOrDefault(caption.row(), 0.0)) {
                textLayer().write(caption.words(), middle - width / 2, top + side - 11, Theme.muted(), false);
                graphics.fillRect(Math.floor(middle) - 1, top + side - 4, 1, 3);
                reached.put(caption.row(), middle + width / 2 + 2 * character);
            }
        }
    }
}
