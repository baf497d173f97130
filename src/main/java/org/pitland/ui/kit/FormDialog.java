package org.pitland.ui.kit;

import atlantafx.base.theme.Styles;
import java.util.List;
import java.util.function.BooleanSupplier;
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
import javafx.scene.control.TextField;
import javafx.scene.layout.VBox;
import org.controlsfx.validation.ValidationMessage;
import org.controlsfx.validation.ValidationResult;
import org.controlsfx.validation.ValidationSupport;
import org.jspecify.annotations.Nullable;

/** A dialog with a form. The dialog stays open until the input is accepted, and shows why any input is refused. */
public final class FormDialog {
    private final Dialog<ButtonType> dialog;
    private final Label problem = Controls.paragraph("", "problem");
    private final Button accept;
    private @Nullable ValidationSupport validation;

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
            Node first = content.lookup(".text-input");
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

    /**
     * Tests a field at each keystroke. The rule throws {@link IllegalArgumentException} to refuse the text; then the field is
     * marked, the reason shows, and the dialog cannot be accepted.
     */
    public FormDialog validate(TextField field, Consumer<String> rule) {
        if (validation == null) {
            ValidationSupport support = new ValidationSupport();
            // ControlsFX's own marks would replace the dialog's root, which then loses its size.
            support.setValidationDecorator(null);
            support.validationResultProperty().subscribe((was, result) -> {
                List<ValidationMessage> errors = List.copyOf(result.getErrors());
                support.getRegisteredControls()
                        .forEach(control -> control.pseudoClassStateChanged(
                                Styles.STATE_DANGER,
                                errors.stream()
                                        .anyMatch(error -> error.getTarget().equals(control))));
                showProblem(errors.isEmpty() ? "" : errors.get(0).getText());
                accept.setDisable(!errors.isEmpty());
            });
            validation = support;
        }
        validation.<String>registerValidator(field, false, (control, typed) -> {
            try {
                rule.accept(typed);
                return new ValidationResult();
            } catch (IllegalArgumentException refusal) {
                return ValidationResult.fromError(control, Messages.sentence(refusal));
            }
        });
        return this;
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

    /** While there is something to lose, Cancel, Escape and the window's own button run an action instead of closing. */
    public void guard(BooleanSupplier hasUnsavedInput, Runnable instead) {
        dialog.setOnCloseRequest(event -> {
            if (hasUnsavedInput.getAsBoolean()) {
                event.consume();
                instead.run();
            }
        });
    }

    public void close() {
        dialog.setOnCloseRequest(null);
        dialog.close();
    }

    public void onClosed(Runnable action) {
        dialog.setOnHidden(event -> action.run());
    }

    /** Does what the dialog's main button does. */
    public void submit() {
        accept.fire();
    }
}
