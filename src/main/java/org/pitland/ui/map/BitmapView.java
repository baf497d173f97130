package org.pitland.ui.map;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import javafx.geometry.Point2D;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.input.KeyEvent;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.SpaceMap;

/** The bits of one area, in groups under the offset and the value of the byte that stores them. */
final class BitmapView extends ScrollingCanvas {
    private static final int SIDE = 16;
    private static final double CAPTION = 17;
    private static final double ROW = CAPTION + SIDE + 7;
    private static final double GROUP = Byte.SIZE * SIDE + 12;

    /** What is in sight: the blocks from {@code firstBlock} on, and the caption of each group from {@code firstGroup} on. */
    private record Page(long firstGroup, long firstBlock, List<TileReader.Tile> tiles, List<String> captions) {}

    private final OpenImage image;
    private final Query query;
    private final LongConsumer picked;
    private BlockMap.@Nullable AreaStates states;
    private ByteGroups groups = new ByteGroups(0, List.of());
    private Page page = new Page(0, 0, List.of(), List.of());
    private Extent requested = new Extent(0, 0);
    private List<ByteRange> selected = List.of();
    private int columns = 1;
    private long cursor = -1;
    private boolean revealing;

    BitmapView(OpenImage image, LongConsumer picked) {
        this.image = image;
        this.picked = picked;
        query = new Query(image);
        Controls.named(this, "bitmap", Command.SHOW_BITMAP.title());
        canvas().setOnMousePressed(event -> {
            double x = event.getX() - margin();
            if (x >= 0 && x < columns * GROUP) {
                Extent blocks = groups.blocksOf((topRow() + (long) (event.getY() / ROW)) * columns + (int) (x / GROUP));
                pick(Math.min(blocks.end() - 1, blocks.start() + (int) (x % GROUP) / SIDE));
            }
        });
        addEventHandler(KeyEvent.KEY_PRESSED, this::navigate);
    }

    /** The selected block of the area, or -1. */
    long cursor() {
        return cursor;
    }

    /** The blocks whose bits share a byte with the cursor's. */
    Extent cursorGroup() {
        return groups.blocksOf(groups.groupOf(cursor));
    }

    void show(BlockMap.AreaStates next) {
        states = next;
        groups = ByteGroups.of(next.area());
        requested = new Extent(0, 0);
        redraw();
    }

    /** Underlines the blocks of the selection, and moves the cursor. */
    void mark(List<ByteRange> blocks, long block) {
        selected = blocks;
        revealing = block >= 0 && block != cursor;
        cursor = block;
        requested = new Extent(0, 0);
        redraw();
    }

    private void pick(long block) {
        if (groups.cells() > 0) {
            picked.accept(Math.max(0, Math.min(groups.cells() - 1, block)));
        }
    }

    private void navigate(KeyEvent event) {
        if (event.isAltDown()) {
            return;
        }
        switch (event.getCode()) {
            case LEFT -> pick(cursor - 1);
            case RIGHT -> pick(cursor + 1);
            case UP -> moveRows(-1);
            case DOWN -> moveRows(1);
            case PAGE_UP -> moveRows(-visibleRows());
            case PAGE_DOWN -> moveRows(visibleRows());
            case HOME -> pick(0);
            case END -> pick(groups.cells());
            // Delete is consumed here, or the menu's command would delete the selected file.
            case DELETE -> redraw();
            default -> {
                return;
            }
        }
        event.consume();
    }

    private void moveRows(long rows) {
        long group = groups.groupOf(Math.max(0, cursor));
        pick(groups.startOf(Math.max(0, group + rows * columns)) + Math.max(0, cursor) - groups.startOf(group));
    }

    /** The middle of a block's cell, on the screen. */
    Point2D screenPointOf(long block) {
        long group = groups.groupOf(block);
        return localToScreen(
                xOf(group) + (block - groups.startOf(group) + 0.5) * SIDE, yOf(group) + CAPTION + SIDE / 2.0);
    }

    /** The captions that are drawn. */
    List<String> captions() {
        return page.captions;
    }

    private double margin() {
        return Math.ceil(
                (Math.max(4, image.addressing().longestName(image.state().size())) + 2)
                        * textLayer().characterWidth());
    }

    private double xOf(long group) {
        return margin() + group % columns * GROUP;
    }

    private double yOf(long group) {
        long row = group / columns - topRow();
        return row * ROW + 2;
    }

    /** A block's number in the image, as every other view gives it, and not in its partition. */
    private String nameOf(MapArea area, long block) {
        return area.offsetOf(block, image.state().blockSize())
                .map(image.addressing()::nameAt)
                .orElse("");
    }

    @Override
    protected long rows() {
        return Extent.blocksFor(groups.count(), columns);
    }

    @Override
    protected double rowHeight() {
        return ROW;
    }

    @Override
    protected void arrange() {
        long top = topRow() * columns;
        columns = Math.max(1, (int) ((canvas().getWidth() - margin()) / GROUP));
        long row = groups.groupOf(Math.max(0, cursor)) / columns;
        scrollTo(top / columns);
        if (revealing && !isInSight(row)) {
            scrollTo(row - visibleRows() / 2);
        }
        revealing = false;
        Extent wanted =
                Extent.between(topRow() * columns, Math.min(groups.count(), (topRow() + visibleRows() + 1) * columns));
        if (states != null && !wanted.equals(requested)) {
            requested = wanted;
            BlockMap.AreaStates of = states;
            ByteGroups grouped = groups;
            List<ByteRange> marked = selected;
            query.ask(snapshot -> read(snapshot, of, grouped, wanted, marked), read -> {
                page = read;
                redraw();
            });
        }
    }

    private static Page read(
            DocumentSnapshot snapshot,
            BlockMap.AreaStates states,
            ByteGroups groups,
            Extent wanted,
            List<ByteRange> selected)
            throws IOException {
        List<String> captions = new ArrayList<>();
        for (long group = wanted.start(); group < wanted.end(); group++) {
            Optional<SpaceMap.Bit> bit = TileReader.bitOf(snapshot, states.area(), groups.startOf(group));
            captions.add(bit.isEmpty() ? "" : captionOf(snapshot, bit.get().offset()));
        }
        long first = groups.startOf(wanted.start());
        TileReader.Frame frame =
                new TileReader.Frame(states, first, (int) (groups.startOf(wanted.end()) - first), 1, true);
        return new Page(wanted.start(), first, new TileReader(snapshot, frame).read(selected), captions);
    }

    /** Such as {@code 0x80818 = F0}. */
    static String captionOf(DocumentSnapshot snapshot, long offset) throws IOException {
        return "0x" + Addresses.hex(offset) + " = "
                + HexFormat.of()
                        .withUpperCase()
                        .formatHex(snapshot.document().bytes().read(offset, 1));
    }

    @Override
    protected void paint(GraphicsContext graphics) {
        for (int i = 0; states != null && i < page.captions.size(); i++) {
            long group = page.firstGroup + i;
            Extent blocks = groups.blocksOf(group);
            double top = yOf(group) + CAPTION;
            boolean current = cursor >= blocks.start() && cursor < blocks.end();
            textLayer()
                    .write(
                            page.captions.get(i),
                            xOf(group),
                            top - CAPTION / 2,
                            current ? Theme.foreground() : Theme.muted(),
                            current);
            if (group % columns == 0) {
                textLayer()
                        .write(
                                nameOf(states.area(), blocks.start()),
                                textLayer().characterWidth(),
                                top + SIDE / 2.0,
                                Theme.muted(),
                                false);
            }
            for (long block = blocks.start(); block < blocks.end(); block++) {
                long index = block - page.firstBlock;
                if (index >= 0 && index < page.tiles.size()) {
                    paintCell(
                            graphics,
                            page.tiles.get((int) index),
                            xOf(group) + (double) (block - blocks.start()) * SIDE,
                            top);
                }
            }
            if (current) {
                MapPainter.cursor(graphics, xOf(group) + (double) (cursor - blocks.start()) * SIDE, top, SIDE);
            }
        }
    }

    private static void paintCell(GraphicsContext graphics, TileReader.Tile tile, double x, double y) {
        MapPainter.tile(graphics, tile, tile.state().colour(), x, y, SIDE);
        if (tile.selected()) {
            graphics.setFill(Theme.foreground());
            graphics.fillRect(x, y + SIDE + 1, SIDE, 2);
        }
    }
}
