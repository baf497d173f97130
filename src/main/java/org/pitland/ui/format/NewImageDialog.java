package org.pitland.ui.format;

import static java.util.Objects.requireNonNull;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.control.ToggleButton;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.ops.create.BootFiles;
import org.pitland.ops.create.Formatters;
import org.pitland.text.OptionException;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.FrameSteps;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.Worker;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;

/** Asks for a new image, starting from its purpose, and shows what it would be at each keystroke. */
public final class NewImageDialog {
    private final AppContext app;
    private final Worker worker;
    private final Worker counter;
    private final OptionForm options = new OptionForm(() -> validate());
    private final ComboBox<Purpose> purpose = Controls.choice(
            "purpose", text("new.purpose"), List.of(Purpose.values()), option -> Messages.of("purpose", option));
    private final TextField folder = Controls.field("source-folder", text("new.empty"));
    private final NewImagePreview preview = new NewImagePreview();

    private final FormGrid more = new FormGrid();
    private final TextField size;
    private final BootFields boot;
    private final FormDialog dialog;
    private final Label totals = Controls.label("", "muted");
    private long latest;

    /** What the dialog has filled in itself, and so may replace when the folder changes. */
    private String suggestedLabel = "";

    private Purpose suggestedPurpose = Purpose.USB_STICK;
    private AtomicBoolean lookCancelled = new AtomicBoolean();

    public NewImageDialog(AppContext app, Worker worker) {
        this.app = app;
        this.worker = worker;
        counter = new Worker(app);
        FormGrid basic = new FormGrid();
        basic.line(text("new.purpose"), purpose);
        Button chooser = Controls.button("choose-folder", text("new.choose"), this::chooseFolder);
        basic.line(text("new.folder"), Controls.row(Controls.growing(folder), chooser));
        totals.setId("folder-totals");
        basic.line("", totals);
        ((TextField) options.add(basic, CommonOptions.LABEL)).setPromptText(text("application.name"));
        size = (TextField) options.add(basic, CommonOptions.SIZE);

        ScrollPane scrolling = Controls.styled(new ScrollPane(), "advanced");
        scrolling.setFitToWidth(true);
        scrolling.setPrefHeight(0);
        ToggleButton advanced = Controls.styled(new ToggleButton(text("new.advanced")), "disclosure");
        advanced.setId("advanced");
        advanced.graphicProperty()
                .bind(advanced.selectedProperty()
                        .map(open -> Controls.icon(open ? "mdi2c-chevron-down" : "mdi2c-chevron-right")));
        scrolling.visibleProperty().bind(advanced.selectedProperty());
        advanced.selectedProperty().addListener((property, was, open) -> {
            if (scrolling.getContent() == null) {
                FrameSteps.fillGradually(more);
                scrolling.setContent(more);
            }
        });

        ObservableValue<Boolean> commodore = purpose.valueProperty().isEqualTo(Purpose.COMMODORE);
        ObservableValue<Boolean> udf =
                purpose.valueProperty().map(chosen -> chosen != Purpose.COMMODORE && chosen != Purpose.SEED);
        int sizeRow = basic.getRowCount() - 1;
        for (FormatOption<?> option : withoutCommon(Formatters.COMMODORE_OPTIONS)) {
            boolean required = option.equals(Formatters.COMMODORE_TYPE);
            Optional<String> blank = required ? Optional.empty() : Optional.of(text("option.automatic"));
            if (options.add(basic, option, blank) instanceof TextField typed) {
                typed.setPromptText(text("option.automatic"));
            }
        }
        int bootRow = basic.getRowCount();
        boot = new BootFields(basic, app.choosers(), this::validate);
        // The grid counts only the rows that show, so the last ones are hidden first.
        basic.showRowsWhen(bootRow, basic.getRowCount(), purpose.valueProperty().isEqualTo(Purpose.INSTALLER));
        basic.showRowsWhen(sizeRow + 1, bootRow, commodore);
        basic.showRowsWhen(sizeRow, sizeRow + 1, udf);

        VBox udfOptions = Controls.growing(new VBox(8, advanced, Controls.growing(scrolling)));
        VBox left = new VBox(8, basic, Controls.shownWhen(udfOptions, udf));
        left.setPrefWidth(420);
        HBox content = new HBox(20, Controls.growing(left), preview);
        content.setPrefHeight(440);
        dialog = app.prompts().form(text("new.title"), content, text("name.create"));
        dialog.onClosed(() -> lookCancelled.set(true));

        folder.textProperty().subscribe((was, now) -> {
            String preset = requireNonNull(purpose.getValue().presets().get("--size"));
            if (was.isBlank() != now.isBlank()
                    && (size.getText().isBlank() || size.getText().equals(preset))) {
                size.setText(now.isBlank() ? preset : "");
            }
            validate();
            lookAtFolder();
        });
    }

    /** {@code source} is a folder to start from. */
    public void show(Optional<Path> source, Consumer<NewImageRequest> create) {
        FrameSteps.inTurn(List.of(
                () -> withoutCommon(Formatters.UDF_OPTIONS).forEach(option -> options.add(more, option)),
                () -> purpose.valueProperty().subscribe(chosen -> applyPurpose()),
                () -> source.ifPresent(start -> folder.setText(start.toString())),
                () -> dialog.show(open -> {
                    NewImageRequest wanted = entered();
                    open.close();
                    create.accept(wanted);
                })));
    }

    private void applyPurpose() {
        options.set(purpose.getValue().presets());
        if (!folder.getText().isBlank()) {
            size.clear();
        }
        // Two purposes may have the same presets.
        validate();
    }

    private void chooseFolder() {
        app.choosers().folder(text("choose.source")).ifPresent(chosen -> folder.setText(chosen.toString()));
    }

    /** Takes the label from the folder, totals it, and suggests a purpose. What the user has chosen stays. */
    private void lookAtFolder() {
        lookCancelled.set(true);
        AtomicBoolean cancelled = new AtomicBoolean();
        lookCancelled = cancelled;
        String typed = folder.getText();
        totals.setText(typed.isBlank() ? "" : text("totals.counting"));
        if (typed.isBlank()) {
            return;
        }
        // Counting may take long, so it has a worker of its own, and the form goes on answering.
        counter.submit(
                () -> FolderSurvey.of(Path.of(typed), cancelled::get),
                found -> {
                    if (!cancelled.get()) {
                        suggest(found);
                    }
                },
                noFolder -> totals.setText(cancelled.get() ? totals.getText() : ""));
    }

    private void suggest(FolderSurvey found) {
        totals.setText(text(
                "totals.with-size",
                Sizes.rounded(found.totals().bytes()),
                found.totals().countText()));
        if (options.values().getOrDefault("--label", "").equals(suggestedLabel)) {
            suggestedLabel = found.label();
            options.set(Map.of("--label", suggestedLabel));
        }
        boot.suggest(found.boot());
        if (purpose.getValue() == suggestedPurpose) {
            suggestedPurpose = found.purpose();
            purpose.setValue(suggestedPurpose);
        }
    }

    private NewImageRequest entered() {
        Map<String, String> values = options.values();
        FormatSettings settings = switch (purpose.getValue()) {
            case COMMODORE -> OptionForm.settingsOf(Formatters.COMMODORE_OPTIONS, values);
            case SEED ->
                OptionForm.settingsOf(List.of(CommonOptions.LABEL), values).with(CommonOptions.ISO9660, true);
            case INSTALLER ->
                OptionForm.settingsOf(Formatters.UDF_OPTIONS, values).withDefault(CommonOptions.BRIDGE, true);
            default -> OptionForm.settingsOf(Formatters.UDF_OPTIONS, values);
        };
        return new NewImageRequest(
                settings,
                folder.getText().isBlank() ? Optional.empty() : Optional.of(Path.of(folder.getText())),
                purpose.getValue() == Purpose.INSTALLER ? boot.entered() : BootFiles.NONE);
    }

    private void validate() {
        long ticket = ++latest;
        dialog.blocked().set(true);
        Consumer<Throwable> refuse = refusal -> {
            if (ticket == latest) {
                dialog.showProblem(options.markInvalid(refusal));
                preview.setDisable(true);
            }
        };
        try {
            NewImageRequest wanted = entered();
            size.setPromptText(wanted.isFitted() ? text("new.fitted") : text("new.whole-disc"));
            worker.submit(
                    () -> wanted.planEmpty(app.clock()).preview(),
                    planned -> {
                        if (ticket == latest) {
                            dialog.showProblem(options.markInvalid(null));
                            dialog.blocked().set(false);
                            preview.setDisable(false);
                            preview.show(planned, wanted.isFitted());
                        }
                    },
                    refuse);
        } catch (InvalidPathException | OptionException badValue) {
            refuse.accept(badValue);
        }
    }

    /** A table without the label and the size, which the form shows first for every format. */
    private static List<FormatOption<?>> withoutCommon(List<FormatOption<?>> table) {
        return table.stream()
                .filter(option -> !option.equals(CommonOptions.LABEL) && !option.equals(CommonOptions.SIZE))
                .toList();
    }
}
