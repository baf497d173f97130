package org.pitland.ui.map;

import static org.pitland.ui.kit.Messages.text;

import java.util.List;
import java.util.stream.Stream;
import javafx.beans.InvalidationListener;
import javafx.beans.WeakInvalidationListener;
import javafx.scene.canvas.Canvas;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.FlowPane;
import javafx.scene.layout.GridPane;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Theme;

/** The colours that occur in a map, with a link that explains them. */
final class Legend extends FlowPane {
    Legend() {
        getStyleClass().add("legend");
    }

    void show(BlockMap.AreaStates states) {
        List<BlockState> occurring = Stream.of(BlockState.values())
                .filter(state -> state == BlockState.UNUSED
                        || (state == BlockState.PADDING
                                ? states.area().padding() > 0
                                : !states.of(state).isEmpty()))
                .toList();
        getChildren().setAll(occurring.stream().map(Legend::keyFor).toList());
        Hyperlink explain = new Hyperlink(text("map.explain"));
        explain.setId("explain-colours");
        explain.setOnAction(event -> {
            GridPane meanings = Controls.styled(new GridPane(), "facts");
            occurring.forEach(state -> meanings.addRow(
                    meanings.getRowCount(), keyFor(state), Controls.label(Messages.of("block-meaning", state))));
            Controls.popOver(explain, meanings);
        });
        getChildren().add(explain);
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
        Controls.tip(key, Messages.of("block-meaning", state));
        return key;
    }
}
