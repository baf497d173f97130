package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.collections.FXCollections;
import javafx.scene.control.ComboBox;
import javafx.scene.layout.HBox;
import org.pitland.document.OpenOptions;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Query;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.VolumeChoice.Alternative;

/** The choice among an image's trees, sessions and generations. It is hidden if the image has only one tree. */
final class TreeChoice extends HBox {

    private final ComboBox<Alternative> choice =
            Controls.choice("tree-choice", text("tree.choice"), List.of(), option -> printable(option.title()));
    private final Query query;
    private boolean quiet;

    TreeChoice(OpenImage image) {

        query = new Query(image);
        getStyleClass().addAll("row", "bar");
        choice.setMaxWidth(Double.MAX_VALUE);
        choice.setMinWidth(0);

        Controls.shownWhen(this, choice.itemsProperty().map(options -> options.size() > 1));
        Controls.addWhen(this, Controls.growing(choice), visibleProperty());

        choice.valueProperty().addListener((property, was, now) -> {
            if (!quiet && now != null) {
                String title = text("work.switching");
                image.change(
                        title,
                        (document, progress) -> document.choose(
                                now.choice().withCharset(document.choice().charset())),
                        () -> {},
                        cause -> {
                            read();
                            image.failureOf(title).accept(cause);
                        });
            }
        });
        image.onChange(this::read);
        read();
    }

    private void read() {
        List<Alternative> known = List.copyOf(choice.getItems());
        query.ask(
                snapshot -> Map.entry(
                        optionsOf(snapshot, known),
                        withoutCharset(snapshot.document().choice())),
                read -> {
                    quiet = true;
                    choice.setItems(FXCollections.observableList(read.getKey()));
                    read.getKey().stream()
                            .filter(option -> withoutCharset(option.choice()).equals(read.getValue()))
                            .findFirst()
                            .ifPresent(choice::setValue);
                    quiet = false;
                });
    }

    /** An earlier state of a volume does not know the later states, so the list is read only from the usual state. */
    private static List<Alternative> optionsOf(DocumentSnapshot snapshot, List<Alternative> known) throws IOException {
        if (!known.isEmpty() && !withoutCharset(snapshot.document().choice()).equals(OpenOptions.EDIT.choice())) {
            return new ArrayList<>(known);
        }
        List<Alternative> options = new ArrayList<>(snapshot.document().alternatives());
        // Where there are several trees, the first tree is the one that shows by default.
        boolean named = !options.isEmpty() && options.get(0).choice().tree().isPresent();
        String title = named
                ? options.remove(0).title()
                : text("tree.usual", snapshot.summary().format());
        options.add(0, new Alternative(title, OpenOptions.EDIT.choice()));
        return options;
    }

    /** The code page is chosen apart, and stays when the tree changes. */
    private static VolumeChoice withoutCharset(VolumeChoice choice) {
        return choice.withCharset(Optional.empty());
    }
}
