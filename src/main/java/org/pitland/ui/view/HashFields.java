package org.pitland.ui.view;

import static org.pitland.ui.kit.Messages.text;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicBoolean;
import javafx.scene.Node;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TextField;
import org.jspecify.annotations.Nullable;
import org.pitland.checksum.Algorithm;
import org.pitland.checksum.SumLines;
import org.pitland.io.CancelledException;
import org.pitland.io.Content;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.EntryPath;

/** Rows of a form that compute the hash of a file or of the image, and compare it with a pasted one. */
public final class HashFields {
    private final OpenImage image;
    private final OpenImage.Read<Content> source;
    private final ComboBox<Algorithm> algorithm =
            Controls.choice("hash-algorithm", text("hash.algorithm"), List.of(Algorithm.values()), Algorithm::toString);
    private final Button compute = Controls.button("hash-compute", text("hash.compute"), this::compute);
    private final TextField hash = Controls.named(new TextField(), "hash", text("hash.title"));
    private final TextField expected = Controls.field("hash-expected", text("hash.paste"));
    private final Label verdict = Controls.label("");
    private final Map<Algorithm, String> known = new EnumMap<>(Algorithm.class);

    /** Set to stop the computation that is under way; null if there is none. */
    private @Nullable AtomicBoolean running;

    private HashFields(OpenImage image, FormGrid form, String title, OpenImage.Read<Content> source) {
        this.image = image;
        this.source = source;
        algorithm.setValue(Algorithm.SHA256);
        hash.setEditable(false);
        verdict.setId("hash-verdict");
        Button copy = Controls.tool(
                "hash-copy", "mdi2c-content-copy", text("hash.copy"), () -> Controls.copy(hash.getText()));
        copy.disableProperty().bind(hash.textProperty().isEmpty());
        form.heading(title);
        form.line(text("hash.algorithm"), Controls.row(algorithm, compute));
        form.line(text("hash.title"), Controls.row(Controls.growing(hash), copy));
        form.line(text("hash.expected"), expected);
        form.line("", verdict);
        algorithm.valueProperty().subscribe(() -> {
            stop();
            show();
        });
        expected.textProperty().subscribe(this::comparePasted);
    }

    public static HashFields ofFile(OpenImage image, FormGrid form, EntryPath file) {
        return new HashFields(
                image,
                form,
                text("hash.of-file"),
                snapshot -> snapshot.volume().content(Lookup.target(snapshot.volume(), file)));
    }

    public static HashFields ofImage(OpenImage image, FormGrid form) {
        return new HashFields(
                image,
                form,
                text("hash.of-image"),
                snapshot -> snapshot.document().fileBytes());
    }

    /** A pasted hash chooses its algorithm, and is computed at once. */
    private void comparePasted() {
        List<Algorithm> pasted = SumLines.sumsIn(expected.getText()).stream()
                .flatMap(sum -> Algorithm.ofSum(sum).stream())
                .toList();
        if (!pasted.isEmpty()) {
            algorithm.setValue(pasted.contains(algorithm.getValue()) ? algorithm.getValue() : pasted.get(0));
            compute();
        }
        show();
    }

    private void compute() {
        Algorithm wanted = algorithm.getValue();
        if (running != null || known.containsKey(wanted)) {
            return;
        }
        AtomicBoolean stopped = new AtomicBoolean();
        running = stopped;
        show();
        image.perform(
                text("hash.computing"),
                (snapshot, progress) -> wanted.sumOf(source.from(snapshot), (step, done, total) -> {
                    if (stopped.get()) {
                        throw new CancelledException();
                    }
                    progress.update(step, done, total);
                }),
                sum -> {
                    known.put(wanted, sum);
                    end(stopped);
                },
                cause -> {
                    end(stopped);
                    if (!(cause instanceof CancelledException)) {
                        tell(Messages.sentence(cause), Controls.icon("mdi2a-alert-circle", "danger"));
                    }
                });
    }

    private void end(AtomicBoolean computation) {
        running = computation.equals(running) ? null : running;
        show();
    }

    /** Stops the computation that is under way, as when the dialog closes. */
    public void stop() {
        if (running != null) {
            running.set(true);
            running = null;
        }
    }

    private void show() {
        String sum = known.getOrDefault(algorithm.getValue(), "");
        List<String> pasted = SumLines.sumsIn(expected.getText());
        hash.setText(sum);
        hash.setPromptText(running == null ? "" : text("hash.computing"));
        compute.setDisable(running != null || !sum.isEmpty());
        if (pasted.isEmpty() || sum.isEmpty()) {
            tell(pasted.isEmpty() && !expected.getText().isBlank() ? text("hash.unfit") : "", null);
        } else if (pasted.contains(sum)) {
            tell(text("hash.same"), Controls.icon("mdi2c-check", "success"));
        } else if (pasted.stream().anyMatch(other -> other.length() == sum.length())) {
            tell(text("hash.different"), Controls.icon("mdi2c-close", "danger"));
        } else {
            tell(text("hash.other-algorithm"), null);
        }
    }

    private void tell(String words, @Nullable Node icon) {
        verdict.setText(words);
        verdict.setGraphic(icon);
    }
}
