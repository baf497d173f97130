package org.pitland.ui.kit;

import java.util.List;
import java.util.function.Consumer;
import javafx.application.Platform;
import javafx.beans.property.BooleanProperty;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.Label;
import javafx.scene.layout.VBox;

/** A dialog with a form. The dialog stays open until the input is accepted, and shows why any input is refused. */
public final class FormDialog {
    private final Dialog<ButtonType> dialog;
    private final Label problem = Controls.paragraph("", "problem");
    private final Button accept;

    FormDialog(Dialog<ButtonType> dialog, Node content, String verb) {
        this.dialog = dialog;
        accept = Prompts.addButton(dialog, verb, ButtonBar.ButtonData.OK_DONE);
        Prompts.addButton(dialog, Messages.text("dialog.cancel"), ButtonBar.ButtonData.CANCEL_CLOSE);
        accept.setId("accept");
        problem.setId("problem");
        problem.setPrefWidth(300);
        problem.setMaxWidth(Double.MAX_VALUE);
        problem.setGraphic(Controls.icon("mdi2a-alert-circle"));
        problem.visibleProperty().bind(problem.textProperty().isNotEmpty());
        dialog.getDialogPane().setContent(new VBox(8, Controls.growing(content), problem));
        dialog.setOnShown(event -> Platform.runLater(() -> {
            Node first = content.lookup(".text-field");
            if (first != null && !first.isDisabled()) {
                first.requestFocus();
            }
        }));
    }

    /** Shows the dialog. The action closes it, or throws {@link IllegalArgumentException} to refuse the input. */
    public void show(Consumer<FormDialog> action) {
        accept.addEventFilter(ActionEvent.ACTION, event -> {
            event.consume();
            try {
                action.accept(this);
            } catch (IllegalArgumentException refusal) {
                refuse(refusal);
            }
        });
        DialogPane pane = dialog.getDialogPane();
        FrameSteps.inTurn(List.of(pane::applyCss, () -> pane.prefHeight(pane.prefWidth(-1)), dialog::show));
    }

    public BooleanProperty blocked() {
        return accept.disableProperty();
    }

    public void refuse(Throwable reason) {
        showProblem(Messages.sentence(reason));
    }

    /** Shows a problem below the form. Empty text removes the problem. */
    public void showProblem(String words) {
        problem.setText(words);
        DialogPane pane = dialog.getDialogPane();
        if (dialog.isShowing() && pane.prefHeight(-1) > pane.getHeight() + 1) {
            pane.getScene().getWindow().sizeToScene();
        }
    }

    public void close() {
        dialog.close();
    }
}
