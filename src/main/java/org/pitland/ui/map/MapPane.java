package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.Button;
import javafx.scene.control.Label;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.input.MouseEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.io.ByteRange;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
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
    private final Legend legend = new Legend();
    private final AreaChoice areas;
    private final HBox tools;

    private final Query pickQuery;

    public MapPane(OpenImage image, CommandTable commands, ObservableValue<Boolean> showing) {
        this.image = image;
        this.showing = showing;
        facts = new BlockFactsGrid("block-facts", image);

        pickQuery = new Query(image);
        view = new MapView(image, block -> pick(block));
        getChildren().addAll(Controls.growing(new VBox(Controls.growing(view), legend)), facts.beside(320));
        Label scale = Controls.label("", "muted");
        scale.setId("map-scale");
        scale.textProperty()
                .bind(view.scale()
                        .map(blocks ->
                                image.addressing().hasTracks() ? text("map.tracks") : text("map.scale", blocks)));
        areas = new AreaChoice(image, "map-scope", showing, any -> true, follow -> showArea(follow));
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
                areas.box());
        showing.subscribe(() -> listFacts());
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

    private void showArea(boolean follow) {
        areas.chosen().ifPresent(states -> {
            view.show(states);
            view.highlight(image.selection(), follow);
            legend.show(states);
            listFacts();
        });
    }

    private void pick(long block) {
        MapArea area = areas.box().getValue();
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
        MapArea area = areas.box().getValue();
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
        Optional<BlockMap.AreaStates> states = areas.chosen();
        if (states.isPresent() && view.cursor() >= states.get().area().blocks()) {
            facts.heading(text("block-state.padding"));
            facts.wide(Controls.paragraph(text("map.padding", view.cursor() % Byte.SIZE)));
        } else {
            facts.list(image.selection());
        }
        states.ifPresent(chosen -> summarise(areas.blockMap().orElseThrow(), chosen));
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
