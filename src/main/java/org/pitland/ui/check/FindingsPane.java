package org.pitland.ui.check;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.Optional;
import java.util.function.Function;
import javafx.beans.value.ObservableValue;
import javafx.collections.FXCollections;
import javafx.scene.Node;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.layout.VBox;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Place;
import org.pitland.volume.check.Finding;

/** The findings, worst first. Each leads to its bytes. */
public final class FindingsPane extends VBox {
    private final TableView<Finding> table = Tables.table("findings", Command.SHOW_FINDINGS.title());
    private final Node tools;

    public FindingsPane(OpenImage image, CommandTable commands, ObservableValue<FindingsState> report) {
        addColumns(image, report);
        Label none = Controls.label("", "muted");
        none.textProperty().bind(report.map(now -> text(now.checked() ? "finding.clean" : "finding.none")));
        table.setPlaceholder(none);
        ObservableValue<Finding> selected = table.getSelectionModel().selectedItemProperty();
        Controls.onSelection(table.getSelectionModel(), finding -> {
            image.navigator().select(new Place.At(finding.offset()), this);
            image.navigator().showPage(Command.SHOW_STRUCTURE);
        });
        Tables.onActivation(table, finding -> image.navigator().go(new Place.At(finding.offset()), Command.SHOW_HEX));
        ObservableValue<String> inFull = selected.map(FindingsPane::inFull);
        commands.whileFocused(
                table,
                Command.COPY,
                () -> Optional.ofNullable(inFull.getValue()).ifPresent(Controls::copy));
        report.subscribe(now -> table.setItems(FXCollections.observableList(now.findings())));

        Label detail = Controls.paragraph("", "note", "footer");
        detail.setId("finding-detail");
        detail.setMaxWidth(Double.MAX_VALUE);
        detail.textProperty().bind(inFull.orElse(""));
        Controls.shownWhen(detail, detail.textProperty().isNotEmpty());
        getChildren().addAll(Controls.growing(table), detail);

        Label summary = Controls.label("", "muted");
        summary.setId("check-summary");
        summary.textProperty().bind(report.map(FindingsPane::summaryOf));
        tools = Controls.row(
                Controls.spacer(),
                summary,
                commands.labelledButton(Command.CHECK),
                commands.labelledButton(Command.REPAIR),
                commands.labelledButton(Command.RECOVER));
    }

    private void addColumns(OpenImage image, ObservableValue<FindingsState> report) {
        Tables.drawnColumn(table, text("finding.severity"), 95, (cell, finding) -> {
                    cell.setText(Messages.of("severity", finding.severity()));
                    cell.setGraphic(iconOf(finding.severity()));
                })
                .setResizable(false);
        Tables.column(table, text("finding.message"), 520, finding -> sentence(finding.message()));
        Function<Finding, String> fix = finding -> sentence(finding.fix().orElse(""));
        Tables.column(table, text("finding.fix"), 240, fix)
                .visibleProperty()
                .bind(report.map(now -> now.fixable() > 0));
        Tables.column(table, text("finding.place"), 130, row -> Addresses.of(row.offset(), image.addressing()));
        Tables.column(table, text("finding.code"), 160, Finding::code, "code", "faint");
    }

    private static String sentence(String words) {
        return Messages.sentence(printable(words));
    }

    private static String inFull(Finding finding) {
        String source = finding.clause().isEmpty() ? finding.code() : finding.code() + ", " + finding.clause();
        return text("finding.full", sentence(finding.message()), source)
                + finding.fix()
                        .map(fix -> "\n" + text("finding.full-fix", sentence(fix)))
                        .orElse("");
    }

    private static String summaryOf(FindingsState report) {
        if (report.findings().isEmpty()) {
            return "";
        }
        return report.checked()
                ? text("check.fixable", report.fixable(), report.findings().size())
                : text("check.partial");
    }

    public Node tools() {
        return tools;
    }

    public Node focusTarget() {
        return table;
    }

    public static Node iconOf(Finding.Severity severity) {
        return switch (severity) {
            case ERROR -> Controls.icon("mdi2c-close-octagon", "danger");
            case WARNING -> Controls.icon("mdi2a-alert", "warning");
            case NOTE -> Controls.icon("mdi2i-information-outline", "accent");
        };
    }
}
