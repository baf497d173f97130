package org.pitland.ui.hex;

import static org.pitland.ui.kit.Messages.text;

import atlantafx.base.theme.Styles;
import java.util.List;
import javafx.scene.control.ComboBox;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.ui.model.Query;

/** Finds bytes or text after the caret, in the background. */
final class FindBar extends HBox {
    private final OpenImage image;
    private final HexView view;
    private final TextField sought = Controls.field("find", text("find.prompt"));
    private final ComboBox<ByteSearch.Notation> kind = Controls.choice(
            "find-kind",
            text("find.kind"),
            List.of(ByteSearch.Notation.values()),
            option -> Messages.of("find", option));
    private final Query search;

    FindBar(OpenImage image, CommandTable commands, HexView view) {
        this.image = image;
        this.view = view;
        search = new Query(image);
        getStyleClass().add("row");
        sought.setPrefColumnCount(12);
        sought.setOnAction(event -> findNext());
        sought.textProperty().addListener((property, was, now) -> {
            search.cancel();
            sought.pseudoClassStateChanged(Styles.STATE_DANGER, false);
        });
        commands.on(Command.FIND_NEXT, sought.textProperty().isNotEmpty(), this::findNext);
        commands.on(Command.FIND_BYTES, () -> {
            image.navigator().showPage(Command.SHOW_HEX);
            sought.requestFocus();
        });
        getChildren().addAll(sought, kind, commands.button(Command.FIND_NEXT));
    }

    private void findNext() {
        if (sought.getText().isEmpty()) {
            return;
        }
        List<byte[]> patterns;
        try {
            patterns = kind.getValue().patternsFor(sought.getText());
        } catch (IllegalArgumentException notHex) {
            fail(text("find.not-hex"));
            return;
        }
        HexSource source = view.source();
        ByteSearch steps = new ByteSearch(source, patterns, view.selected().start() + 1);
        search.askInSteps(text("find.title"), steps, found -> {
            if (found.length() == 0) {
                fail(text("find.none"));
            } else {
                image.tell("");
                image.navigator().go(new Place.OfRanges(source.inImage(found)));
            }
        });
    }

    private void fail(String why) {
        sought.pseudoClassStateChanged(Styles.STATE_DANGER, true);
        image.tell(why);
    }
}
