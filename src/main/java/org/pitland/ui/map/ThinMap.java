package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.scene.canvas.Canvas;
import javafx.scene.canvas.GraphicsContext;
import javafx.scene.layout.Region;
import org.pitland.io.ByteRange;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.volume.structure.BlockUse;

/** The whole image as one strip, with a mark where the selection lies. A click opens the map there. */
public final class ThinMap extends Region {
    private static final int CELLS = 600;
    private static final double HEIGHT = 12;

    private final OpenImage image;
    private final Canvas canvas = new Canvas();
    private final InvalidationListener repaint = any -> setNeedsLayout(true);
    private List<BlockState> cells = List.of();

    public ThinMap(OpenImage image) {
        this.image = image;
        Controls.named(this, "thin-map", text("map.name"));
        Controls.tip(this, text("map.thin"));
        setMinWidth(0);
        canvas.setManaged(false);
        getChildren().add(canvas);
        Query query = new Query(image);
        image.onIndexed(() -> query.ask(ThinMap::read, read -> {
            cells = read;
            setNeedsLayout(true);
        }));
        image.navigator().selectionProperty().addListener(repaint);
        Theme.DARK.addListener(new WeakInvalidationListener(repaint));
        canvas.setOnMouseClicked(event -> {
            long offset =
                    (long) (event.getX() / canvas.getWidth() * image.state().size());
            image.navigator().go(new Place.At(offset - offset % image.state().blockSize()), Command.SHOW_MAP);
        });
    }

    /** Each cell takes the use that has most of its bytes. */
    private static List<BlockState> read(DocumentSnapshot snapshot) {
        double cell = Math.max(1, snapshot.whole().length()) / (double) CELLS;
        List<BlockState> states = new ArrayList<>(Collections.nCopies(CELLS, BlockState.FREE));
        double[] most = new double[CELLS];
        for (BlockUse use : EnumSet.complementOf(EnumSet.of(BlockUse.RESERVED))) {
            double[] bytes = new double[CELLS];
            for (ByteRange range : snapshot.index().rangesOf(use)) {
                for (int i = (int) (range.start() / cell); i < CELLS && i * cell < range.end(); i++) {
                    bytes[i] +=
                            Math.min((double) range.end(), (i + 1) * cell) - Math.max((double) range.start(), i * cell);
                    if (bytes[i] > most[i]) {
                        most[i] = bytes[i];
                        states.set(i, BlockState.of(use));
                    }
                }
            }
        }
        return states;
    }

    @Override
    protected void layoutChildren() {
        double width = Math.max(1, getWidth() - HEIGHT);
        canvas.setWidth(width);
        canvas.setHeight(HEIGHT + 8);
        canvas.relocate(HEIGHT, Math.floor((getHeight() - canvas.getHeight()) / 2));
        GraphicsContext graphics = canvas.getGraphicsContext2D();
        graphics.clearRect(0, 0, width, canvas.getHeight());
        for (int i = 0; i < cells.size(); i++) {
            graphics.setFill(cells.get(i).colour());
            graphics.fillRect(Math.floor(i * width / CELLS), 4, Math.ceil(width / CELLS), HEIGHT);
        }
        graphics.setStroke(Theme.line());
        graphics.strokeRect(0.5, 3.5, width - 1, HEIGHT);
        graphics.setFill(Theme.foreground());
        double scale = width / Math.max(1, image.state().size());
        for (ByteRange range : image.selection().blocks().stream().limit(CELLS).toList()) {
            graphics.fillRect(Math.floor(range.start() * scale), HEIGHT + 5, Math.max(3, range.length() * scale), 3);
        }
    }
}
