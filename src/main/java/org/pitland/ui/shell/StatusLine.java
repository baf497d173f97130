package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.binding.Bindings;
import javafx.beans.value.ObservableValue;
import javafx.collections.ObservableList;
import javafx.scene.Node;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import javafx.util.Duration;
import org.controlsfx.control.StatusBar;
import org.pitland.text.Sizes;
import org.pitland.ui.check.FindingsPane;
import org.pitland.ui.check.FindingsState;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.Activity;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.ImageState;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.report.Summary;

/** The status bar: the image's capacity, format and worst finding, a hint, and the progress of long tasks. */
final class StatusLine extends StatusBar {
    private static final Duration POLL_INTERVAL = Duration.millis(200);

    /** The status bar hides its progress bar at zero, so work that has done nothing yet shows this much. */
    private static final double LEAST_PROGRESS = 0.001;

    private final ProgressBar capacity = Controls.named(new ProgressBar(), "capacity", text("status.capacity"));
    private final Label space = Controls.label("");
    private final Label format = Controls.label("", "muted");
    private final Hyperlink worst;

    StatusLine(AppContext app, ObservableValue<ImageTab> tab, CommandTable commands) {
        setFocusTraversable(false);
        ObservableValue<OpenImage.Event> last =
                tab.flatMap(now -> now.image().lastEvent()).orElse(new OpenImage.Event("", false));
        textProperty()
                .bind(Bindings.createStringBinding(
                        () -> app.hint().get().isEmpty()
                                ? last.getValue().words()
                                : app.hint().get(),
                        app.hint(),
                        last));
        Hyperlink undo =
                Controls.styled(Controls.link(Command.UNDO.title(), () -> commands.run(Command.UNDO)), "after-event");
        undo.setId("undo-last");
        undo.setMinWidth(USE_PREF_SIZE);
        getRightItems()
                .add(Controls.shownWhen(
                        Controls.row(undo),
                        Bindings.createBooleanBinding(
                                () -> app.hint().get().isEmpty()
                                        && last.getValue().undoable(),
                                app.hint(),
                                last)));
        space.setId("space");
        worst = Controls.link("", () -> commands.run(Command.SHOW_FINDINGS));
        worst.setId("worst-finding");
        HBox facts = Controls.styled(Controls.row(capacity, space, format, worst), "wide");
        facts.setMinWidth(USE_PREF_SIZE);
        getLeftItems().add(Controls.shownWhen(facts, tab.map(any -> true).orElse(false)));
        tab.flatMap(now -> now.image().stateProperty()).addListener((property, was, state) -> {
            if (state != null) {
                show(state);
            }
        });
        tab.flatMap(ImageTab::report).orElse(FindingsState.NOTHING).subscribe(report -> show(report));
        watch(app.activities());
    }

    private void show(ImageState state) {
        Summary summary = state.summary();
        long used = summary.capacity() - summary.free();
        capacity.setProgress(summary.capacity() <= 0 ? 1 : used / (double) summary.capacity());
        space.setText(text("status.space", Sizes.rounded(summary.free()), Sizes.rounded(summary.capacity())));
        format.setText(text("status.format", summary.format(), summary.blockSize()));
        if (!state.hasVolume()) {
            capacity.setProgress(0);
            space.setText(Sizes.rounded(state.size()));
            format.setText(text("image.no-volume"));
        } else if (state.addressing().hasTracks()) {
            space.setText(text(
                    "status.blocks", summary.free() / summary.blockSize(), summary.capacity() / summary.blockSize()));
        } else if (summary.free() == 0) {
            showAgainstDisc(state);
        }
    }

    /** A mastered image is always full, so the bar shows how much it takes of the smallest disc of its kind that can hold it. */
    private void showAgainstDisc(ImageState state) {
        space.setText(Sizes.rounded(state.size()));
        state.disc().ifPresent(disc -> {
            capacity.setProgress(state.size() / (double) Sizes.parse(disc));
            space.setText(text("status.on-disc", Sizes.rounded(state.size()), text("disc." + disc)));
        });
    }

    private void show(FindingsState report) {
        Node noFinding = report.checked()
                ? Controls.icon("mdi2c-check", "success")
                : Controls.icon(Command.CHECK.icon(), "muted");
        worst.setGraphic(report.worst().map(FindingsPane::iconOf).orElse(noFinding));
        worst.setText(report.tally());
    }

    /** Shows the oldest activity. Work that ends before the first poll is never shown, so the bar does not flicker. */
    private void watch(ObservableList<Activity> activities) {
        Label title = Controls.label("");
        Hyperlink cancel = Controls.link(
                text("dialog.cancel"), () -> activities.stream().findFirst().ifPresent(Activity::cancel));
        cancel.setId("cancel-work");
        HBox work = Controls.row(title, cancel);
        work.setMinWidth(USE_PREF_SIZE);
        getRightItems().add(Controls.shownWhen(work, progressProperty().isNotEqualTo(0)));
        Timeline polling = new Timeline(new KeyFrame(POLL_INTERVAL, event -> {
            double fraction = activities.get(0).fraction();
            title.setText(activities.get(0).title());
            setProgress(fraction == 0 ? LEAST_PROGRESS : fraction);
        }));
        polling.setCycleCount(Animation.INDEFINITE);
        activities.subscribe(() -> {
            if (activities.isEmpty()) {
                polling.stop();
                setProgress(0);
            } else {
                polling.play();
            }
        });
    }
}
