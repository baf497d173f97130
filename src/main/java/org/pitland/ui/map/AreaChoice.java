package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.ComboBox;
import org.jspecify.annotations.Nullable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;

/** Reads the states of the blocks while a view shows them, and lets the user choose which area that view shows. */
final class AreaChoice {
    private final ComboBox<MapArea> box;
    private final ObservableValue<Boolean> showing;
    private final Query query;
    private final Predicate<BlockMap.AreaStates> offered;
    private final Consumer<Boolean> changed;
    private @Nullable BlockMap blockMap;
    private boolean stale = true;

    /** {@code changed} hears of each new result, and whether it is of another area than the last. */
    AreaChoice(
            OpenImage image,
            String id,
            ObservableValue<Boolean> showing,
            Predicate<BlockMap.AreaStates> offered,
            Consumer<Boolean> changed) {
        this.showing = showing;
        this.offered = offered;
        this.changed = changed;
        query = new Query(image);
        box = Controls.choice(id, text("map.of"), List.of(), MapArea::name);
        box.setPrefWidth(250);
        box.valueProperty()
                .addListener((property, was, now) ->
                        changed.accept(was == null || now == null || was.mapIndex() != now.mapIndex()));
        Runnable outdate = () -> {
            stale = true;
            query.cancel();
            scanIfStale();
        };
        showing.subscribe(this::scanIfStale);
        image.onChange(outdate);
        image.onIndexed(outdate);
    }

    ComboBox<MapArea> box() {
        return box;
    }

    Optional<BlockMap> blockMap() {
        return Optional.ofNullable(blockMap);
    }

    Optional<BlockMap.AreaStates> chosen() {
        MapArea area = box.getValue();
        return blockMap == null || area == null
                ? Optional.empty()
                : blockMap.areas().stream().skip(area.mapIndex() + 1L).findFirst();
    }

    void choose(int mapIndex) {
        box.getItems().stream()
                .filter(area -> area.mapIndex() == mapIndex)
                .findFirst()
                .ifPresent(box::setValue);
    }

    private void scanIfStale() {
        if (stale && showing.getValue()) {
            query.askInSteps(text("map.scanning"), new BlockScan(), scanned -> {
                stale = false;
                boolean first = blockMap == null;
                int chosen = Math.max(0, box.getSelectionModel().getSelectedIndex());
                blockMap = scanned;
                List<MapArea> areas = scanned.areas().stream()
                        .filter(offered.or(only -> scanned.areas().size() == 1))
                        .map(BlockMap.AreaStates::area)
                        .toList();
                if (!areas.equals(box.getItems())) {
                    box.getItems().setAll(areas);
                    box.getSelectionModel().select(Math.min(chosen, areas.size() - 1));
                }
                changed.accept(first);
            });
        }
    }
}
