package org.pitland.ui.changes;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.paint.Color;
import org.pitland.io.ByteRange;
import org.pitland.space.Extent;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.MonospaceText;
import org.pitland.ui.kit.ScrollingCanvas;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;

/** A range's bytes as they were saved and as they are now, side by side. Bytes that differ are bold. */
final class BeforeAndAfter extends ScrollingCanvas {
    private static final double ROW = 18;
    private static final int SEARCHED_FOR_DIFFERENCE = 1 << 16;
    private static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final Query query;
    private final Query differenceQuery;
    private ByteRange range = new ByteRange(0, 0);
    private ByteRange requested = range;
    private long start;
    private List<byte[]> sides = List.of(new byte[0], new byte[0]);
    private int columns = 8;

    BeforeAndAfter(OpenImage image) {
        query = new Query(image);
        differenceQuery = new Query(image);
        Controls.named(this, "before-and-after", text("changes.bytes"));
        setOnKeyPressed(event -> {
            long rows = switch (event.getCode()) {
                case UP -> -1;
                case DOWN -> 1;
                case PAGE_UP -> -visibleRows();
                case PAGE_DOWN -> visibleRows();
                default -> 0;
            };
            if (rows != 0) {
                scrollTo(topRow() + rows);
                event.consume();
            }
        });
    }

    /** Shows a range, scrolled to its first difference. */
    void show(ByteRange shown) {
        ByteRange searched = new ByteRange(shown.start(), Math.min(shown.length(), SEARCHED_FOR_DIFFERENCE));
        differenceQuery.ask(snapshot -> read(snapshot, searched), both -> {
            range = shown;
            requested = new ByteRange(0, 0);
            scrollTo(Math.max(0, Arrays.mismatch(both.get(0), both.get(1))) / columns);
        });
    }

    private static List<byte[]> read(DocumentSnapshot snapshot, ByteRange wanted) throws IOException {
        return List.of(
                DocumentSnapshot.padded(snapshot.document().savedBytes(), wanted),
                DocumentSnapshot.padded(snapshot.document().bytes(), wanted));
    }

    @Override
    protected long rows() {
        return Extent.blocksFor(range.length(), columns);
    }

    @Override
    protected double rowHeight() {
        return ROW;
    }

    @Override
    protected int visibleRows() {
        return Math.max(1, super.visibleRows() - 1);
    }

    private int digits() {
        return Math.max(6, Addresses.hex(range.end()).length());
    }

    /** The left edge of the saved bytes (0) or of the present bytes (1). Side 2 gives the width of both. */
    private double leftOf(int side, int bytesInRow) {
        return (digits() + 3 + side * (4 * bytesInRow + 4)) * textLayer().characterWidth();
    }

    @Override
    protected void arrange() {
        columns = leftOf(2, 16) <= canvas().getWidth() ? 16 : 8;
        scrollTo(topRow());
        ByteRange wanted =
                new ByteRange(range.start() + topRow() * columns, (visibleRows() + 1L) * columns).intersect(range);
        if (wanted.length() > 0 && !wanted.equals(requested)) {
            requested = wanted;
            query.ask(snapshot -> read(snapshot, wanted), both -> {
                start = wanted.start();
                sides = both;
                redraw();
            });
        }
    }

    @Override
    protected void paint(GraphicsContext graphics) {
        if (range.length() == 0) {
            return;
        }
        MonospaceText textLayer = textLayer();
        double character = textLayer.characterWidth();
        Color muted = Theme.muted();
        Color foreground = Theme.foreground();
        textLayer.write(text("hex.offset"), character, ROW / 2, muted, false);
        textLayer.write(text("changes.before"), leftOf(0, columns), ROW / 2, foreground, true);
        textLayer.write(text("changes.after"), leftOf(1, columns), ROW / 2, foreground, true);
        for (int i = 0; i < sides.get(0).length; i++) {
            int row = i / columns + 1;
            int column = i % columns;
            double y = (row + 0.5) * ROW;
            if (column == 0) {
                String offset = HEX.toHexDigits(start + i).substring(2 * Long.BYTES - digits());
                textLayer.write(offset, character, y, muted, false);
            }
            boolean differs = sides.get(0)[i] != sides.get(1)[i];
            for (int side = 0; side < 2; side++) {
                byte value = sides.get(side)[i];
                double x = leftOf(side, columns) + 3 * column * character;
                if (differs) {
                    graphics.setFill(side == 0 ? Theme.pick("#ffd7d5", "#5a1e23") : Theme.pick("#c7f0d0", "#17452a"));
                    graphics.fillRect(Math.floor(x - character / 2), row * ROW, Math.ceil(3 * character), ROW - 1);
                }
                double textX = leftOf(side, columns) + (3 * columns + 1 + column) * character;
                textLayer.write(HEX.toHexDigits(value), x, y, differs ? foreground : muted, differs);
                textLayer.write(MonospaceText.characterFor(value), textX, y, differs ? foreground : muted, differs);
            }
        }
    }
}
