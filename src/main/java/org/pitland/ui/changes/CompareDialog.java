package org.pitland.ui.changes;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import javafx.collections.FXCollections;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.ops.transfer.Comparison;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;

/** Compares an image, as edited so far, with another image or a folder, and shows what differs. */
public final class CompareDialog {
    private CompareDialog() {}

    public static void show(OpenImage image, Path other) {
        image.perform(
                text("compare.work"),
                (snapshot, progress) -> {
                    Comparison.Tree own = Comparison.treeOf(snapshot.document(), progress);
                    if (Files.isDirectory(other)) {
                        return Comparison.between(own, Comparison.treeOf(other, progress), true, progress);
                    }
                    try (Document document =
                            Document.open(other, OpenOptions.READ, image.app().clock())) {
                        return Comparison.between(own, Comparison.treeOf(document, progress), true, progress);
                    }
                },
                differences -> show(image, Messages.nameOf(other), differences));
    }

    private static void show(OpenImage image, String other, List<Comparison.Difference> all) {
        String own = image.state().treeName();
        String title = text("compare.title", own, other);
        TableView<Comparison.Difference> table = Controls.styled(Tables.table("differences", title), "framed");
        Tables.column(
                table, text("compare.path"), 400, row -> printable(row.path().toString()));
        Tables.column(
                table,
                text("compare.difference"),
                240,
                row -> text("compare." + Messages.idOf(row.kind()), own, other));
        table.setPlaceholder(Controls.label(text("compare.same"), "muted"));
        table.setPrefSize(660, 340);
        Controls.onSelection(
                table.getSelectionModel(),
                row -> image.navigator().go(new Place.OfEntry(row.path()), Command.SHOW_FILES));
        CheckBox attributes = new CheckBox(text("compare.with-attributes"));
        attributes.setId("compare-attributes");
        attributes
                .selectedProperty()
                .subscribe(wanted -> table.setItems(FXCollections.observableList(all.stream()
                        .filter(difference -> wanted || difference.kind() != Comparison.Kind.ATTRIBUTES)
                        .toList())));
        image.prompts().show(title, new VBox(10, Controls.growing(table), attributes));
    }
}
