package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;

/** A line above the views for what holds for the whole image, such as that it cannot be edited. */
final class Banner extends VBox {
    Banner(OpenImage image, CommandTable commands) {
        Label readOnly = Controls.label("");
        readOnly.setId("read-only");
        readOnly.textProperty()
                .bind(image.stateProperty()
                        .map(state -> state.readOnlyReason()
                                .map(reason -> text("image.read-only", printable(reason)))
                                .orElse("")));
        getChildren()
                .add(line(
                        "mdi2l-lock-outline",
                        readOnly,
                        image.editable().not(),
                        Controls.shownWhen(
                                Controls.link(
                                        Command.VOLUME_PROPERTIES.title(),
                                        () -> commands.run(Command.VOLUME_PROPERTIES)),
                                image.when(ImageState::softlyProtected))));
        Label warning = Controls.label("");
        warning.textProperty()
                .bind(image.stateProperty()
                        .map(state -> Messages.sentence(state.editWarning().orElse(""))));
        getChildren()
                .addAll(
                        line(
                                "mdi2a-alert",
                                warning,
                                image.when(state -> state.isModified()
                                        && state.editWarning().isPresent())),
                        lowLevelLine(image, commands));
    }

    private static Node lowLevelLine(OpenImage image, CommandTable commands) {
        CheckBox reseal = new CheckBox(Command.RESEAL.title());
        reseal.setId("reseal");
        reseal.setMinWidth(USE_PREF_SIZE);
        reseal.selectedProperty().bindBidirectional(image.lowLevel().resealing());
        return line(
                Command.LOW_LEVEL.icon(),
                Controls.label(text("low-level.banner")),
                image.lowLevel().enabled(),
                reseal,
                Controls.link(text("low-level.turn-off"), () -> commands.run(Command.LOW_LEVEL)));
    }

    private static Node line(String icon, Label words, ObservableValue<Boolean> shown, Node... actions) {
        HBox line = Controls.styled(
                Controls.row(Controls.icon(icon, "warning"), words, Controls.spacer()), "banner", "wide");
        line.getChildren().addAll(actions);
        return Controls.shownWhen(line, shown);
    }
}
