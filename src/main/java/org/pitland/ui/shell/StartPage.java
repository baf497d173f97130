package org.pitland.ui.shell;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.function.Consumer;
import javafx.geometry.Pos;
import javafx.scene.control.Button;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.image.ImageView;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Theme;

/** What shows while no image is open. */
final class StartPage extends VBox {
    StartPage(CommandTable commands, RecentImages recent, Consumer<Path> open) {
        setId("start-page");
        ImageView icon = new ImageView(Theme.applicationIcon());
        icon.setFitWidth(72);
        icon.setFitHeight(72);
        VBox name = new VBox(
                2,
                Controls.label(text("application.name"), "product"),
                Controls.label(text("start.tagline"), "muted", "tagline"));
        name.setAlignment(Pos.CENTER_LEFT);
        HBox head = new HBox(16, icon, name);
        HBox cards = new HBox(
                12,
                card(commands, Command.OPEN, text("start.open")),
                card(commands, Command.NEW, text("start.new")),
                card(commands, Command.SAMPLE, text("start.sample")));
        VBox files = new VBox(4);
        files.setId("recent");
        Runnable list = () -> {
            files.getChildren().clear();
            if (!recent.files().isEmpty()) {
                files.getChildren().add(Controls.label(text("start.recent"), "heading"));
            }
            for (Path file : recent.files()) {
                Hyperlink link = Controls.link(Messages.nameOf(file), () -> open.accept(file));
                Label folder = Controls.label(printable(String.valueOf(file.getParent())), "muted");
                files.getChildren().add(Controls.row(Controls.icon("mdi2d-disc", "muted"), link, folder));
            }
        };
        recent.files().subscribe(list);
        list.run();
        VBox column = new VBox(24, head, cards, files, Controls.label(text("start.drop"), "muted"));
        column.setMaxWidth(720);
        getChildren().add(column);
    }

    private static Button card(CommandTable commands, Command command, String explanation) {
        Button card = Controls.styled(
                Controls.button("start-" + Messages.idOf(command), "", () -> commands.run(command)), "start-card");
        card.setGraphic(new VBox(
                6,
                Controls.icon(command.icon(), "large", "accent"),
                Controls.label(command.title(), "heading"),
                Controls.label(explanation, "muted")));
        card.setAccessibleText(command.title());
        card.setPrefWidth(232);
        return card;
    }
}
