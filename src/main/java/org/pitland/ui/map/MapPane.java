package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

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
import org.pitland.space.Extent;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Commands;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Facts;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Theme;
import org.pitland.ui.model.BlockFacts;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;

/** The map with its legend, its tools, and the facts of the picked block and of free space. */
public final class MapPane extends HBox {
    private final OpenImage image;
    private final ObservableValue<Boolean> showing;
    private final MapView view;
    private final Facts facts = new Facts("block-facts");
    private final FlowPane legend = Controls.styled(new FlowPane(), "legend");
    private final ComboBox<MapArea> scopes = Controls.choice("map-scope", text("map.of"), List.of(), MapArea::name);
    private final HBox tools;
    private final Query surveying;
    private final Query picking;
    private @Nullable BlockStates survey;
    private boolean stale = true;

    public MapPane(OpenImage image, Commands commands, ObservableValue<Boolean> showing) {
        this.image = image;
        this.showing = showing;
        surveying = new Query(image);
        picking = new Query(image);
        view = new MapView(image, block -> pick(block));
        getChildren().addAll(Controls.growing(new VBox(Controls.growing(view), legend)), facts.beside(320));
        Label scale = Controls.label("", "muted");
        scale.setId("map-scale");
        scale.textProperty()
                .bind(view.scale()
                        .map(blocks -> image.state().addressing().hasTracks()
                                ? text("map.tracks")
                                : text("map.scale", blocks)));
        scopes.setPrefWidth(230);
        tools = Controls.row(
                Controls.spacer(),
                scale,
                zoomButton(
                        "zoom-out",
                        "mdi2m-magnify-minus-outline",
                        text("map.zoom-out"),
                        () -> view.zoom().farther()),
                zoomButton(
                        "zoom-in",
                        "mdi2m-magnify-plus-outline",
                        text("map.zoom-in"),
                        () -> view.zoom().closer()),
                zoomButton("zoom-fit", "mdi2f-fit-to-screen-outline", text("map.zoom-fit"), view::fitting),
                zoomButton("zoom-bits", "mdi2n-numeric-10-box-outline", text("map.zoom-bits"), () -> Zoom.BITS),
                scopes);
        scopes.valueProperty()
                .addListener(
                        (property, was, now) -> showArea(was == null || now == null || was.record() != now.record()));
        showing.addListener((property, was, now) -> survey());
        Runnable outdate = () -> {
            stale = true;
            surveying.withdraw();
            survey();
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
            view.light(selection, cause == Navigator.Cause.OTHER);
            listFacts();
        });
    }

    public Node tools() {
        return tools;
    }

    public Node focusTarget() {
        return view;
    }

    private Button zoomButton(String id, String icon, String name, Supplier<Zoom> zoom) {
        Button button = Controls.tool(new Button(), id, icon, name);
        button.setOnAction(event -> view.zoomTo(zoom.get()));
        return button;
    }

    private void survey() {
        if (stale && showing.getValue()) {
            surveying.askInSteps(text("map.surveying"), new BlockScan(), made -> {
                stale = false;
                boolean first = survey == null;
                int chosen = Math.max(
                        0,
                        Math.min(
                                made.areas().size() - 1,
                                scopes.getSelectionModel().getSelectedIndex()));
                survey = made;
                List<MapArea> offered =
                        made.areas().stream().map(BlockStates.Area::scope).toList();
                if (!offered.equals(scopes.getItems())) {
                    scopes.getItems().setAll(offered);
                    scopes.getSelectionModel().select(chosen);
                }
                showArea(first);
            });
        }
        listFacts();
    }

    private Optional<BlockStates.Area> area() {
        MapArea scope = scopes.getValue();
        return survey == null || scope == null
                ? Optional.empty()
                : survey.areas().stream().skip(scope.record() + 1L).findFirst();
    }

    private void showArea(boolean follow) {
        area().ifPresent(area -> {
            view.show(area);
            view.light(image.navigator().selection(), follow);
            legend.getChildren().clear();
            for (BlockState shade : BlockState.values()) {
                if (shade == BlockState.PADDING
                        ? area.scope().padding() > 0
                        : shade == BlockState.UNUSED || !area.of(shade).isEmpty()) {
                    legend.getChildren().add(keyFor(shade));
                }
            }
            listFacts();
        });
    }

    private static Label keyFor(BlockState shade) {
        Canvas swatch = new Canvas(10, 10);
        InvalidationListener paint = any -> shade.draw(swatch.getGraphicsContext2D(), shade.colour(), 0, 0, 10);
        paint.invalidated(Theme.DARK);
        // The theme outlives the legend, so only the swatch keeps its painter alive.
        swatch.setUserData(paint);
        Theme.DARK.addListener(new WeakInvalidationListener(paint));
        Label key = Controls.label(Messages.of("shade", shade), "muted");
        key.setGraphic(swatch);
        return key;
    }

    private void pick(long block) {
        area().map(BlockStates.Area::scope)
                .ifPresent(scope -> picking.ask(
                        reading -> block < scope.blocks()
                                ? scope.inImage(new Extent(block, 1), reading.blockSize()).stream()
                                        .findFirst()
                                        .<Place>map(range -> new Place.At(range.start()))
                                : Tiles.bitOf(reading, scope, block)
                                        .<Place>map(bit -> new Place.OfBytes(bit.offset(), 1)),
                        place -> place.ifPresent(found -> image.navigator().select(found, this))));
    }

    private void flip() {
        long block = view.cursor();
        if (block >= 0 && image.lowLevel().permits()) {
            area().ifPresent(area -> new Query(image)
                    .ask(
                            reading -> Tiles.bitOf(reading, area.scope(), block),
                            bit -> bit.ifPresent(image.lowLevel()::flip)));
        }
    }

    private void listFacts() {
        if (!showing.getValue()) {
            return;
        }
        facts.clear();
        Optional<BlockStates.Area> area = area();
        if (area.isPresent() && view.cursor() >= area.get().scope().blocks()) {
            facts.heading(text("shade.padding"));
            facts.wide(Controls.paragraph(text("map.padding", view.cursor() % Byte.SIZE)));
        } else {
            image.navigator().selection().block().ifPresent(block -> block.listIn(facts, image));
        }
        if (survey != null && area.isPresent()) {
            summarise(survey, area.get());
        }
    }

    private void summarise(BlockStates all, BlockStates.Area area) {
        facts.heading(text("map.summary"));
        if (area.free() == 0) {
            facts.fact(text("shade.free"), text("map.full"));
        } else {
            facts.fact(
                    text("shade.free"),
                    text(
                            "map.free",
                            Sizes.rounded(area.free()),
                            area.of(BlockState.FREE).size()));
            facts.fact(text("map.longest"), Sizes.rounded(area.longestFree()));
        }
        // A drive that counts in tracks scatters every file on purpose.
        if (!area.scope().hasTracks()) {
            facts.fact(text("map.fragmented"), text("map.fragmented-files", all.fragmented(), all.files()));
        }
        List<ByteRange> conflicts = area.of(BlockState.CONFLICT);
        if (!image.indexed().get()) {
            facts.wide(Controls.paragraph(text("map.incomplete"), "muted"));
        } else if (!conflicts.isEmpty()) {
            facts.link(text("map.wrong"), text("map.wrong-count", area.conflicting() / all.blockSize()), () -> {
                long after = image.navigator()
                        .selection()
                        .block()
                        .map(BlockFacts::offset)
                        .orElse(-1L);
                ByteRange next = conflicts.stream()
                        .filter(range -> range.start() > after)
                        .findFirst()
                        .orElse(conflicts.get(0));
                image.navigator().go(new Place.At(next.start()));
            });
        }
    }
}
