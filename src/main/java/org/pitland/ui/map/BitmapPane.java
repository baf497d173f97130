package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeSet;
import java.util.function.Function;
import javafx.beans.binding.Bindings;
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
import org.pitland.space.Extent;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.Navigator;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;
import org.pitland.ui.model.Selection;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.Medium;
import org.pitland.volume.structure.SpaceMap;

/** The Bitmap page: the bits of a record of free space, the selected byte beside them, and jumps to the next run. */
public final class BitmapPane extends HBox {
    private final OpenImage image;
    private final ObservableValue<Boolean> showing;
    private final BitmapView view;
    private final BitRows rows;
    private final AreaChoice areas;
    private final Label note = Controls.paragraph("", "note", "footer");
    private final Legend legend = new Legend();
    private final Query cursorQuery;
    private final Query noteQuery;
    private final HBox tools;
    private boolean hasShown;

    public BitmapPane(OpenImage image, ObservableValue<Boolean> showing) {
        this.image = image;
        this.showing = showing;
        cursorQuery = new Query(image);
        noteQuery = new Query(image);
        view = new BitmapView(image, block -> pick(block));
        rows = new BitRows(image);
        areas = new AreaChoice(
                image, "bitmap-scope", showing, states -> states.area().mapIndex() >= 0, another -> showArea());
        note.setId("bitmap-note");
        note.setMaxWidth(Double.MAX_VALUE);
        VBox bits = Controls.growing(new VBox(Controls.growing(view), legend, note));
        bits.setMinWidth(0);
        bits.setPrefWidth(0);
        getChildren().addAll(bits, Controls.sidePanel(rows, 380));
        tools = Controls.row(
                Controls.spacer(),
                jump("free", states -> states.of(BlockState.FREE)),
                jump("used", BitmapPane::usedIn),
                jump("wrong", states -> states.of(BlockState.CONFLICT)),
                Controls.shownWhen(
                        areas.box(), Bindings.size(areas.box().getItems()).greaterThan(1)));
        view.addEventHandler(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.SPACE) {
                flip();
            }
        });
        view.addEventHandler(MouseEvent.MOUSE_CLICKED, event -> {
            if (event.getClickCount() == 2 && event.getTarget() instanceof Canvas) {
                flip();
            }
        });
        showing.subscribe(() -> follow(true));
        image.navigator().follow(this, (selection, cause) -> follow(cause == Navigator.Cause.OTHER));
    }

    public Node tools() {
        return tools;
    }

    public Node focusTarget() {
        return view;
    }

    private static List<ByteRange> usedIn(BlockMap.AreaStates states) {
        return ByteRange.subtract(
                ByteRange.union(states.area().sections().stream()
                        .map(MapArea.Section::inImage)
                        .toList()),
                states.of(BlockState.FREE));
    }

    /** A button that selects the start of the next run of some kind, and starts again at the end. */
    private Button jump(String kind, Function<BlockMap.AreaStates, List<ByteRange>> ranges) {
        Query query = new Query(image);
        return Controls.styled(
                Controls.button(
                        "next-" + kind,
                        text("bitmap.next-" + kind),
                        () -> areas.chosen().ifPresent(states -> {
                            long after = view.cursor();
                            query.ask(
                                    snapshot -> {
                                        NavigableSet<Long> starts = new TreeSet<>();
                                        states.area()
                                                .locate(
                                                        ranges.apply(states),
                                                        new Extent(
                                                                0, states.area().blocks()),
                                                        snapshot.blockSize(),
                                                        run -> starts.add(run.start()));
                                        return Optional.ofNullable(starts.higher(after))
                                                .or(() -> starts.stream().findFirst());
                                    },
                                    next -> next.ifPresentOrElse(
                                            this::pick, () -> image.tell(text("bitmap.no-" + kind))));
                        })),
                "compact");
    }

    private void pick(long block) {
        areas.chosen()
                .map(BlockMap.AreaStates::area)
                .ifPresent(area -> image.navigator()
                        .select(
                                area.mapIndex() < 0
                                        ? new Place.At(block * image.state().blockSize())
                                        : new Place.OfBit(area.mapIndex(), block),
                                this));
    }

    private void flip() {
        long block = view.cursor();
        areas.chosen()
                .filter(any -> block >= 0)
                .ifPresent(states -> new Query(image)
                        .ask(
                                snapshot -> TileReader.bitOf(snapshot, states.area(), block),
                                bit -> bit.ifPresent(image.lowLevel()::flipAsking)));
    }

    private void showArea() {
        areas.chosen().ifPresent(states -> {
            view.show(states);
            legend.show(states);
            noteQuery.ask(snapshot -> noteOn(snapshot, states.area()), note::setText);
            follow(!hasShown);
        });
    }

    /** Says what the bits mean, or why there are none. */
    private static String noteOn(DocumentSnapshot snapshot, MapArea area) throws IOException {
        if (area.mapIndex() < 0) {
            return text("bitmap.none");
        }
        SpaceMap map = snapshot.spaceMaps().get(area.mapIndex());
        if (map.bitOf(0).isPresent()) {
            return text("bitmap.meaning");
        }
        boolean mastered = snapshot.volume()
                .formatSettings()
                .get(CommonOptions.MEDIUM, Medium.HD)
                .isMastered();
        return mastered ? text("bitmap.none") : text("bitmap.other", map.kind());
    }

    /** With {@code mayTurn}, another area is shown if the selection lies there. */
    private void follow(boolean mayTurn) {
        Optional<BlockMap.AreaStates> states = areas.chosen();
        if (!showing.getValue() || states.isEmpty()) {
            return;
        }
        MapArea area = states.get().area();
        Selection selection = image.selection().ofContent();
        cursorQuery.ask(snapshot -> bitsOf(snapshot, selection), bits -> {
            Optional<Place.OfBit> here =
                    bits.stream().filter(bit -> bit.map() == area.mapIndex()).findFirst();
            hasShown = true;
            if (mayTurn && !bits.isEmpty() && bits.get(0).map() != area.mapIndex()) {
                areas.choose(bits.get(0).map());
                return;
            }
            view.mark(
                    selection.isBitmapByte() ? List.of() : selection.blocks(),
                    here.map(Place.OfBit::block).orElse(-1L));
            if (here.isPresent()) {
                rows.show(area, view.cursorGroup(), view.cursor());
            } else {
                rows.showNothing();
            }
        });
    }

    /** The bits that a selection means, that of the innermost partition first. */
    private static List<Place.OfBit> bitsOf(DocumentSnapshot snapshot, Selection selection) throws IOException {
        if (selection.place() instanceof Place.OfBit bit) {
            return List.of(bit);
        }
        List<Place.OfBit> bits = new ArrayList<>();
        for (int map = 0; selection.isBitmapByte() && map < snapshot.spaceMaps().size(); map++) {
            OptionalLong first = snapshot.spaceMaps()
                    .get(map)
                    .firstBlockOfBitmapByte(selection.bytes().get(0).start());
            if (first.isPresent()) {
                return List.of(new Place.OfBit(map, first.getAsLong()));
            }
        }
        selection.block().ifPresent(block -> {
            block.partitions().forEach(partition -> bits.add(0, partition.place()));
            if (snapshot.spaceMaps().isEmpty()) {
                bits.add(new Place.OfBit(-1, block.block()));
            }
        });
        return bits;
    }
}
