package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.BlockFacts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.view.BlockFactsGrid;

/** The map with its legend, its tools, and the facts of the picked block and of free space. */
public final class MapPane extends HBox {
    private final OpenImage image;
    private final ObservableValue<Boolean> showing;
    private final MapView view;
    private final BlockFactsGrid facts;
    private final FlowPane legend = Controls.styled(new FlowPane(), "legend");
    private final ComboBox<MapArea> areas = Controls.choice("map-scope", text("map.of"), List.of(), MapArea::name);
    private final HBox tools;
    private final Query scanQuery;
    private final Query pickQuery;
    private @Nullable BlockMap blockMap;
    private boolean stale = true;

    public MapPane(OpenImage image, CommandTable commands, ObservableValue<Boolean> showing) {
        this.image = image;
        this.showing = showing;
        facts = new BlockFactsGrid("block-facts", image);
        scanQuery = new Query(image);
        pickQuery = new Query(image);
        view = new MapView(image, block -> pick(block));
        getChildren().addAll(Controls.growing(new VBox(Controls.growing(view), legend)), facts.beside(320));
        Label scale = Controls.label("", "muted");
        scale.setId("map-scale");
        scale.textProperty()
                .bind(view.scale()
                        .map(blocks ->
                                image.addressing().hasTracks() ? text("map.tracks") : text("map.scale", blocks)));
        areas.setPrefWidth(230);
        tools = Controls.row(
                Controls.spacer(),
                scale,
                zoomButton(
                        "zoom-out",
                        "mdi2m-magnify-minus-outline",
                        () -> view.zoom().farther()),
                zoomButton(
                        "zoom-in",
                        "mdi2m-magnify-plus-outline",
                        () -> view.zoom().closer()),
                zoomButton("zoom-fit", "mdi2f-fit-to-screen-outline", view::fitting),
                zoomButton("zoom-bits", "mdi2n-numeric-10-box-outline", () -> Zoom.BITS),
                areas);
        areas.valueProperty()
                .addListener((property, was, now) ->
                        showArea(was == null || now == null || was.mapIndex() != now.mapIndex()));
        showing.addListener((property, was, now) -> scanIfStale());
        Runnable outdate = () -> {
            stale = true;
            scanQuery.cancel();
            scanIfStale();
        };
        image.lowLevel().enabled().addListener((property, was, now) -> listFacts());
        view.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.SPACE) {
                flip();
            }
        });
        view.addEventHandler(MouseEvent.MOUSE_CLICKED, event -> {
            if (event.getClickCount() == 2 && event.getTarget() instanceof Canvas) {
                if (view.zoom().showsBits()) {
                    flip();
                } else {
                    view.zoomTo(Zoom.BITS);
                }
            }
        });
        image.onChange(outdate);
        image.onIndexed(outdate);
        image.navigator().follow(this, (selection, cause) -> {
            view.highlight(selection, cause == Navigator.Cause.OTHER);
            listFacts();
        });
    }

    public Node tools() {
        return tools;
    }

    public Node focusTarget() {
        return view;
    }

    private Button zoomButton(String id, String icon, Supplier<Zoom> zoom) {
        return Controls.tool(id, icon, text("map." + id), () -> view.zoomTo(zoom.get()));
    }

    private void scanIfStale() {
        if (stale && showing.getValue()) {
            scanQuery.askInSteps(text("map.scanning"), new BlockScan(), scanned -> {
                stale = false;
                boolean first = blockMap == null;
                int chosen = Math.max(0, areas.getSelectionModel().getSelectedIndex());
                blockMap = scanned;
                List<MapArea> offered =
                        scanned.areas().stream().map(BlockMap.AreaStates::area).toList();
                if (!offered.equals(areas.getItems())) {
                    areas.getItems().setAll(offered);
                    areas.getSelectionModel().select(Math.min(chosen, offered.size() - 1));
                }
                showArea(first);
            });
        }
        listFacts();
    }

    private Optional<BlockMap.AreaStates> chosenStates() {
        MapArea area = areas.getValue();
        return blockMap == null || area == null
                ? Optional.empty()
                : blockMap.areas().stream().skip(area.mapIndex() + 1L).findFirst();
    }

    private void showArea(boolean follow) {
        chosenStates().ifPresent(states -> {
            view.show(states);
            view.highlight(image.selection(), follow);
            legend.getChildren().clear();
            for (BlockState state : BlockState.values()) {
                boolean occurs = state == BlockState.PADDING
                        ? states.area().padding() > 0
                        : !states.of(state).isEmpty();
                if (occurs || state == BlockState.UNUSED) {
                    legend.getChildren().add(keyFor(state));
                }
            }
            listFacts();
        });
    }

    private static Label keyFor(BlockState state) {
        Canvas swatch = new Canvas(10, 10);
        InvalidationListener paint = any -> state.draw(swatch.getGraphicsContext2D(), state.colour(), 0, 0, 10);
        paint.invalidated(Theme.DARK);
        // The theme outlives the legend, so the theme holds the listener weakly and the swatch keeps it alive.
        swatch.setUserData(paint);
        Theme.DARK.addListener(new WeakInvalidationListener(paint));
        Label key = Controls.label(Messages.of("block-state", state), "muted");
        key.setGraphic(swatch);
        return key;
    }

    private void pick(long block) {
        MapArea area = areas.getValue();
        if (area != null) {
            pickQuery.ask(
                    snapshot -> placeOf(snapshot, area, block),
                    place -> place.ifPresent(found -> image.navigator().select(found, this)));
        }
    }

    /** A padding bit has no block, so its place is the byte that stores the bit. */
    private static Optional<Place> placeOf(DocumentSnapshot snapshot, MapArea area, long block) throws IOException {
        if (block >= area.blocks()) {
            return TileReader.bitOf(snapshot, area, block).map(bit -> new Place.OfRanges(bit.offset(), 1));
        }
        return area.offsetOf(block, snapshot.blockSize()).map(Place.At::new);
    }

    private void flip() {
        long block = view.cursor();
        MapArea area = areas.getValue();
        if (block >= 0 && area != null && image.lowLevel().permits()) {
            new Query(image)
                    .ask(
                            snapshot -> TileReader.bitOf(snapshot, area, block),
                            bit -> bit.ifPresent(image.lowLevel()::flip));
        }
    }

    private void listFacts() {
        if (!showing.getValue()) {
            return;
        }
        facts.clear();
        Optional<BlockMap.AreaStates> states = chosenStates();
        if (states.isPresent() && view.cursor() >= states.get().area().blocks()) {
            facts.heading(text("block-state.padding"));
            facts.wide(Controls.paragraph(text("map.padding", view.cursor() % Byte.SIZE)));
        } else {
            image.selection().block().ifPresent(facts::list);
        }
        if (blockMap != null && states.isPresent()) {
            summarise(blockMap, states.get());
        }
    }

    private void summarise(BlockMap all, BlockMap.AreaStates states) {
        facts.heading(text("map.summary"));
        if (states.free() == 0) {
            facts.fact(text("block-state.free"), text("map.full"));
        } else {
            int runs = states.of(BlockState.FREE).size();
            facts.fact(text("block-state.free"), text("map.free", Sizes.rounded(states.free()), runs));
            facts.fact(text("map.longest"), Sizes.rounded(states.longestFree()));
        }
        // A Commodore drive interleaves every file on purpose, so fragmentation means nothing there.
        if (!states.area().hasTracks()) {
            facts.fact(text("map.fragmented"), text("map.fragmented-files", all.fragmented(), all.files()));
        }
        List<ByteRange> conflicts = states.of(BlockState.CONFLICT);
        if (!image.indexed().get()) {
            facts.wide(Controls.paragraph(text("map.incomplete"), "muted"));
        } else if (!conflicts.isEmpty()) {
            facts.link(text("map.wrong"), text("map.wrong-count", states.conflicting() / all.blockSize()), () -> {
                long after = image.selection().block().map(BlockFacts::offset).orElse(-1L);
                ByteRange next = conflicts.stream()
                        .filter(range -> range.start() > after)
                        .findFirst()
                        .orElse(conflicts.get(0));
                image.navigator().go(new Place.At(next.start()));
            });
        }
    }
}
