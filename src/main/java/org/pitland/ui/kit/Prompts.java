package org.pitland.ui.kit;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javafx.animation.PauseTransition;
import javafx.application.Platform;
import javafx.event.ActionEvent;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ButtonBar.ButtonData;
import javafx.scene.control.ButtonType;
import javafx.scene.control.Dialog;
import javafx.scene.control.DialogPane;
import javafx.scene.control.TextArea;
import javafx.scene.layout.HBox;
import javafx.scene.layout.Pane;
import javafx.scene.layout.Region;
import javafx.scene.layout.VBox;
import javafx.stage.Modality;
import javafx.stage.Stage;
import javafx.stage.WindowEvent;
import org.pitland.document.Version;
import org.pitland.io.CancelledException;
import org.pitland.text.Text;

/** Asks and tells the user, in dialogs that never block the JavaFX thread. */
public final class Prompts {
    /** One answer to a question. */
    public record Answer(String words, Runnable action) {}

    private static final int MOST_LISTED = 500;
    private static final double WIDTH = 460;

    private final Stage owner;

    public Prompts(Stage owner) {
        this.owner = owner;
    }

    static Button addButton(Dialog<ButtonType> dialog, String words, ButtonData role) {
        ButtonType type = new ButtonType(words, role);
        dialog.getDialogPane().getButtonTypes().add(type);
        return (Button) dialog.getDialogPane().lookupButton(type);
    }

    private Dialog<ButtonType> dialog(String title) {
        Dialog<ButtonType> dialog = new Dialog<>();
        DialogModality.install(dialog, owner);
        return sized(dialog, title);
    }

    private Dialog<ButtonType> sized(Dialog<ButtonType> dialog, String title) {
        dialog.setTitle(title);
        dialog.setResizable(true);
        dialog.getDialogPane().setMinSize(Region.USE_PREF_SIZE, Region.USE_PREF_SIZE);
        enforceSize(dialog.getDialogPane());
        return dialog;
    }

    /** Gives a dialog a minimum size, since some window managers may open it at 200 by 200 and hide its buttons. */
    private void enforceSize(DialogPane pane) {
        Stage window = (Stage) pane.getScene().getWindow();
        window.addEventHandler(WindowEvent.WINDOW_SHOWING, event -> {
            pane.applyCss();
            window.setMinWidth(pane.prefWidth(-1));
            window.setMinHeight(pane.prefHeight(window.getMinWidth()));
        });
        // That minimum leaves out the frame, whose size is known only later.
        PauseTransition framing = new PauseTransition(javafx.util.Duration.millis(300));
        framing.setOnFinished(event -> {
            if (window.isShowing() && Math.abs(window.getScene().getHeight() - window.getMinHeight()) > 1) {
                window.sizeToScene();
            }
            // A dialog that opens at the program's start is placed before its owner is, and so is centred again.
            if (window.getX() <= 0 && window.getY() <= 0) {
                window.setX(owner.getX() + Math.max(0, owner.getWidth() - window.getWidth()) / 2);
                window.setY(owner.getY() + Math.max(0, owner.getHeight() - window.getHeight()) / 2);
            }
        });
        window.addEventHandler(WindowEvent.WINDOW_SHOWN, event -> framing.play());
    }

    public FormDialog form(String title, Node content, String verb) {
        return new FormDialog(dialog(title), content, verb);
    }

    /** The first answer is the default. Cancel is always offered, and does nothing. */
    public void ask(String question, String explanation, Answer... answers) {
        offer(message("mdi2h-help-circle-outline", "accent", question, explanation), answers);
    }

    /** Asks before unsaved work is lost. Cancel is the default. */
    public void askToDiscard(String question, String explanation, Answer answer) {
        Dialog<ButtonType> dialog = message("mdi2h-help-circle-outline", "accent", question, explanation);
        addButton(dialog, answer.words, ButtonData.OTHER).setOnAction(event -> Platform.runLater(answer.action));
        addButton(dialog, text("dialog.cancel"), ButtonData.CANCEL_CLOSE).setDefaultButton(true);
        dialog.show();
    }

    /** As {@link #ask(String, String, Answer...)}, with controls that explain the question. */
    public void ask(String question, Node details, Answer... answers) {
        Dialog<ButtonType> dialog = message("mdi2h-help-circle-outline", "accent", question, "");
        ((Pane) ((Pane) dialog.getDialogPane().getContent()).getChildren().get(1))
                .getChildren()
                .add(details);
        offer(dialog, answers);
    }

    private static void offer(Dialog<ButtonType> dialog, Answer... answers) {
        Map<ButtonType, Runnable> actions = new LinkedHashMap<>();
        for (Answer answer : answers) {
            ButtonData role = actions.isEmpty() ? ButtonData.OK_DONE : ButtonData.OTHER;
            actions.put(new ButtonType(answer.words, role), answer.action);
        }
        dialog.getDialogPane().getButtonTypes().addAll(actions.keySet());
        addButton(dialog, text("dialog.cancel"), ButtonData.CANCEL_CLOSE);
        dialog.setOnHidden(event -> Platform.runLater(actions.getOrDefault(dialog.getResult(), () -> {})));
        dialog.show();
    }

    public void tell(String heading, String explanation) {
        showClosable(message("mdi2i-information-outline", "accent", heading, explanation));
    }

    public void show(String title, Node content) {
        Dialog<ButtonType> dialog = dialog(title);
        dialog.getDialogPane().setContent(content);
        showClosable(dialog);
    }

    /** As {@link #show}, but the window can still be used while this is open. */
    public void showBeside(String title, Node content) {
        Dialog<ButtonType> dialog = sized(new Dialog<>(), title);
        dialog.initOwner(owner);
        dialog.initModality(Modality.NONE);
        dialog.getDialogPane().setContent(content);
        showClosable(dialog);
    }

    /** Lists what was left out or adapted. No dialog opens if the list is empty. */
    public void report(String heading, List<?> notices) {
        if (!notices.isEmpty()) {
            Dialog<ButtonType> dialog = message("mdi2a-alert-outline", "warning", heading, "");
            Supplier<Stream<String>> lines =
                    () -> notices.stream().map(notice -> printable(Messages.forWindow(notice.toString())));
            TextArea list = new TextArea(lines.get().limit(MOST_LISTED).collect(Collectors.joining("\n")));
            list.setEditable(false);
            list.setWrapText(true);
            list.setPrefRowCount(8);
            DialogPane pane = dialog.getDialogPane();
            pane.setContent(
                    new VBox(10, pane.getContent(), Controls.growing(Controls.named(list, "notices", heading))));
            offerCopy(dialog, () -> lines.get().collect(Collectors.joining("\n")));
            showClosable(dialog);
        }
    }

    /** Says what failed and why. No dialog opens if the user cancelled. */
    public void failure(String heading, Throwable cause, Answer... remedies) {
        if (cause instanceof CancelledException) {
            return;
        }
        Dialog<ButtonType> dialog = message("mdi2a-alert-circle-outline", "danger", heading, Messages.sentence(cause));
        offerCopy(dialog, () -> {
            StringWriter trace = new StringWriter();
            cause.printStackTrace(new PrintWriter(trace));
            return String.join(
                    "\n", heading, Text.of(cause), text("about.version", Version.current()), trace.toString());
        });
        for (Answer remedy : remedies) {
            addButton(dialog, remedy.words, ButtonData.OTHER)
                    .addEventFilter(ActionEvent.ACTION, event -> Platform.runLater(remedy.action));
        }
        showClosable(dialog);
    }

    private static void offerCopy(Dialog<ButtonType> dialog, Supplier<String> details) {
        addButton(dialog, text("dialog.copy-details"), ButtonData.LEFT).addEventFilter(ActionEvent.ACTION, event -> {
            Controls.copy(details.get());
            event.consume();
        });
    }

    private static void showClosable(Dialog<ButtonType> dialog) {
        Button button = addButton(dialog, text("dialog.close"), ButtonData.CANCEL_CLOSE);
        button.setId("dismiss");
        button.setDefaultButton(true);
        dialog.show();
    }

    private Dialog<ButtonType> message(String icon, String tone, String heading, String explanation) {
        Dialog<ButtonType> dialog = dialog(text("application.name"));
        VBox words = new VBox(8, Controls.paragraph(heading, "question"));
        if (!explanation.isEmpty()) {
            words.getChildren().add(Controls.paragraph(explanation, "explanation"));
        }
        words.setPrefWidth(WIDTH);
        dialog.getDialogPane().setContent(new HBox(14, Controls.icon(icon, "large", tone), Controls.growing(words)));
        return dialog;
    }
}
