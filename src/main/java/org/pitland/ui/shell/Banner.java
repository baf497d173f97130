package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.stream.Collectors;
import javafx.beans.property.BooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.LowLevelEdits;
import org.pitland.ui.model.OpenImage;

/** Lines above the views that say what holds for the whole image, such as that the image cannot be edited. */
final class Banner extends VBox {
    /** Further warnings are counted, and a link lists them all. */
    private static final int MOST_WARNINGS = 3;

    Banner(OpenImage image, CommandTable commands, BooleanProperty renewing) {
        ObservableValue<ImageState> state = image.stateProperty();
        Label readOnly = Controls.label("");
        readOnly.setId("read-only");
        ObservableValue<String> reason = state.map(now -> now.readOnlyReason().orElse(null));
        readOnly.textProperty().bind(reason.map(words -> text("image.read-only", printable(words))));
        Command properties = Command.VOLUME_PROPERTIES;
        Node unprotect = Controls.link(properties.title(), () -> commands.run(properties));
        Controls.shownWhen(unprotect, image.when(ImageState::softlyProtected));
        addLine("mdi2l-lock-outline", readOnly, image.editable().not(), unprotect);

        Label warning = Controls.named(Controls.paragraph(""), "warnings", text("banner.warnings"));
        warning.textProperty()
                .bind(state.map(now -> now.warnings().stream()
                        .limit(MOST_WARNINGS)
                        .map(words -> printable(Messages.sentence(words)))
                        .collect(Collectors.joining("\n"))));
        Hyperlink all = Controls.link(
                "",
                () -> image.prompts()
                        .report(text("banner.warnings"), image.state().warnings()));
        all.setMinWidth(USE_PREF_SIZE);
        all.textProperty()
                .bind(state.map(
                        now -> text("banner.all-warnings", now.warnings().size())));
        Controls.shownWhen(all, image.when(now -> now.warnings().size() > MOST_WARNINGS));
        addLine("mdi2a-alert", warning, warning.textProperty().isNotEmpty(), all);

        Label checksums = Controls.named(Controls.paragraph(""), "checksums", text("banner.renew"));
        checksums
                .textProperty()
                .bind(state.map(now -> text("banner.checksums", String.join(", ", now.staleChecksums()))));
        CheckBox renew = new CheckBox(text("banner.renew"));
        renew.setId("renew-checksums");
        renew.setMinWidth(USE_PREF_SIZE);
        renew.selectedProperty().bindBidirectional(renewing);
        addLine(
                "mdi2i-information-outline",
                checksums,
                image.when(now -> !now.staleChecksums().isEmpty()),
                renew);

        LowLevelEdits edits = image.lowLevel();
        CheckBox reseal = new CheckBox(Command.RESEAL.title());
        reseal.setId("reseal");
        reseal.setMinWidth(USE_PREF_SIZE);
        reseal.selectedProperty().bindBidirectional(edits.resealing());
        Node turnOff = Controls.link(text("low-level.turn-off"), () -> commands.run(Command.LOW_LEVEL));
        addLine(Command.LOW_LEVEL.icon(), Controls.label(text("low-level.banner")), edits.enabled(), reseal, turnOff);
    }

    private void addLine(String icon, Label words, ObservableValue<Boolean> shown, Node... actions) {
        HBox line = Controls.row(Controls.icon(icon, "warning"), words, Controls.spacer());
        line.getChildren().addAll(actions);
        getChildren().add(Controls.shownWhen(Controls.styled(line, "banner", "wide"), shown));
    }
}
