package org.pitland.ui.check;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.List;
import javafx.collections.FXCollections;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.pitland.io.RefusedException;
import org.pitland.ops.maintain.Recovery;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.RowSelection;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.RecoverableFile;

/** Lists the files that an image's tree no longer has, and copies out those that are chosen. */
public final class RecoveryDialog {
    /** The files read their bytes through the document, and so are valid only for the snapshot that was searched. */
    private record SearchResult(DocumentSnapshot state, List<RecoverableFile> files) {}

    private final OpenImage image;
    private final SearchResult found;
    private final TableView<RecoverableFile> table =
            Controls.styled(Tables.table("recoverable", text("recover.title")), "framed");

    private RecoveryDialog(OpenImage image, SearchResult found) {
        this.image = image;
        this.found = found;
    }

    public static void show(OpenImage image) {
        image.perform(
                text("work.seeking"),
                (snapshot, progress) -> new SearchResult(snapshot, Recovery.search(snapshot.document(), progress)),
                found -> {
                    if (found.files.isEmpty()) {
                        image.prompts().tell(text("recover.none"), text("recover.none-why"));
                    } else {
                        new RecoveryDialog(image, found).offer();
                    }
                });
    }

    private void offer() {
        Tables.column(
                table, text("compare.path"), 280, file -> printable(file.path().toString()));
        Tables.column(
                table,
                text("file.size"),
                90,
                file -> Sizes.rounded(file.content().size()),
                "number");
        Tables.drawnColumn(table, text("recover.state"), 110, (cell, file) -> {
            cell.setText(Messages.of("recover", file.verdict().state()));
            cell.setGraphic(
                    switch (file.verdict().state()) {
                        case WHOLE -> Controls.icon("mdi2c-check", "success");
                        case UNSURE -> Controls.icon("mdi2h-help-circle-outline", "warning");
                        case PARTIAL -> Controls.icon("mdi2a-alert", "danger");
                    });
        });
        Tables.column(
                table,
                text("recover.origin"),
                380,
                file -> Messages.sentence(printable(file.origin()
                        + (file.whole() ? "" : "; " + file.verdict().reason()))),
                "faint");
        table.setItems(FXCollections.observableList(found.files));
        table.setSelectionModel(new RowSelection<>(table));
        table.setPrefSize(880, 300);

        Label summary = Controls.label("", "muted");
        summary.setId("recover-scope");
        List<Integer> chosen = table.getSelectionModel().getSelectedIndices();
        Runnable count = () -> summary.setText(
                chosen.isEmpty()
                        ? text("recover.all", found.files.size())
                        : text("recover.some", chosen.size(), found.files.size()));
        table.getSelectionModel().getSelectedIndices().subscribe(count);
        count.run();

        Label explanation = Controls.paragraph(text("recover.explanation"));
        explanation.setPrefWidth(880);
        VBox content = new VBox(10, explanation, Controls.growing(table), summary);
        image.prompts()
                .form(text("recover.title"), content, text("recover.verb"))
                .show(this::chooseFolder);
    }

    /** Writes the selected files, or all files if none is selected. */
    private void chooseFolder(FormDialog dialog) {
        image.choosers().folder(text("choose.recover")).ifPresent(folder -> {
            List<RecoverableFile> chosen = List.copyOf(table.getSelectionModel().getSelectedItems());
            dialog.close();
            write(chosen.isEmpty() ? found.files : chosen, folder);
        });
    }

    private void write(List<RecoverableFile> files, Path folder) {
        image.perform(
                text("work.recovering"),
                (snapshot, progress) -> {
                    if (!snapshot.equals(found.state)) {
                        throw new RefusedException(text("recover.stale"));
                    }
                    return Recovery.write(files, folder, progress).stream()
                            .filter(outcome -> !outcome.failure().isEmpty())
                            .map(outcome -> new Notice(
                                    outcome.found().path().toString(),
                                    outcome.failure(),
                                    outcome.file().isEmpty()))
                            .toList();
                },
                failures -> {
                    image.tell(text(
                            "recover.done",
                            files.size()
                                    - failures.stream().filter(Notice::lost).count(),
                            folder));
                    image.prompts().report(text("recover.notices"), failures);
                });
    }
}
