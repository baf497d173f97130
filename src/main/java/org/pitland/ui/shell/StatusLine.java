package org.pitland.ui.shell;

import static org.pitland.ui.kit.Messages.text;

import java.util.stream.Stream;
import javafx.animation.Animation;
import javafx.animation.KeyFrame;
import javafx.animation.Timeline;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.beans.value.ObservableValue;
import javafx.scene.control.Hyperlink;
import javafx.scene.control.Label;
import javafx.scene.control.ProgressBar;
import javafx.scene.layout.HBox;
import org.pitland.text.Sizes;
import org.pitland.ui.check.FindingsPane;
import org.pitland.ui.check.FindingsState;
import org.pitland.ui.kit.Command;
import org.pitland.ui.kit.CommandTable;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.model.Activity;
import org.pitland.ui.model.AppContext;
import org.pitland.ui.model.ImageState;
import org.pitland.volume.report.Summary;

/** Capacity, format, the worst finding, progress, and what is under the pointer. */
final class StatusLine extends HBox {
    private static final javafx.util.Duration POLL_INTERVAL = javafx.util.Duration.millis(200);

    private final AppContext app;
    private final ProgressBar capacity = Controls.named(new ProgressBar(), "capacity", text("status.capacity"));
    private final Label space = Controls.label("");
    private final Label format = Controls.label("", "muted");
    private final Hyperlink worst;
    private final Label work = Controls.label("");
    private final ProgressBar progress = Controls.named(new ProgressBar(), "progress", text("status.progress"));
    private final HBox working;
    private final BooleanProperty workShown = new SimpleBooleanProperty();

    StatusLine(AppContext app, ObservableValue<ImageTab> tab, CommandTable commands) {
        this.app = app;
        getStyleClass().addAll("row", "status-bar");
        space.setId("space");
        worst = Controls.link("", () -> commands.run(Command.SHOW_FINDINGS));
        worst.setId("worst-finding");
        HBox facts = Controls.styled(Controls.row(capacity, space, format, worst), "wide");
        facts.setMinWidth(USE_PREF_SIZE);
        Hyperlink cancel = Controls.link(
                text("dialog.cancel"),
                () -> app.activities().stream().findFirst().ifPresent(Activity::cancel));
        cancel.setId("cancel-work");
        working = Controls.row(work, progress, cancel);
        working.setMinWidth(USE_PREF_SIZE);
        Label hint = Controls.label("", "muted");
        hint.setId("hint");
        hint.textProperty().bind(app.hint());
        getChildren()
                .addAll(
                        Controls.shownWhen(facts, tab.map(any -> true).orElse(false)),
                        Controls.shownWhen(working, workShown),
                        Controls.spacer(),
                        hint);
        tab.flatMap(now -> now.image().stateProperty()).addListener((property, was, state) -> {
            if (state != null) {
                show(state);
            }
        });
        tab.flatMap(ImageTab::report).orElse(FindingsState.NOTHING).subscribe(report -> show(report));
        watchActivities();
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
            showAgainstDisc(state.size());
        }
    }

    /** A mastered image is always full, and what matters is the disc that it will be burned to. */
    private void showAgainstDisc(long size) {
        Stream.of("cd", "dvd", "dvd-dl", "bd", "bd-dl", "bd-xl")
                .filter(disc -> size <= Sizes.parse(disc))
                .findFirst()
                .ifPresent(disc -> {
                    capacity.setProgress(size / (double) Sizes.parse(disc));
                    space.setText(text("status.on-disc", Sizes.rounded(size), text("disc." + disc)));
                });
    }

    private void show(FindingsState report) {
        worst.setGraphic(report.worst()
                .map(FindingsPane::iconOf)
                .orElseGet(() -> report.checked()
                        ? Controls.icon("mdi2c-check", "success")
                        : Controls.icon(Command.CHECK.icon(), "muted")));
        worst.setText(report.tally());
    }

    /** Work that ends within a glance is never shown, so the bar does not flicker. */
    private void watchActivities() {
        Timeline polling = new Timeline(new KeyFrame(
                POLL_INTERVAL,
                event -> app.activities().stream().findFirst().ifPresent(activity -> {
                    work.setText(activity.title());
                    progress.setProgress(activity.fraction());
                    workShown.set(true);
                })));
        polling.setCycleCount(Animation.INDEFINITE);
        progress.setProgress(0);
        app.activities().subscribe(() -> {
            if (app.activities().isEmpty()) {
                polling.stop();
                progress.setProgress(0);
                workShown.set(false);
            } else {
                polling.play();
            }
        });
    }
}
