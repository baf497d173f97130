package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Control;
import javafx.scene.control.TextField;
import org.pitland.io.RefusedException;
import org.pitland.ops.create.Formatters;
import org.pitland.ops.create.NewImage;
import org.pitland.ops.create.TargetFile;
import org.pitland.text.OptionException;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.view.TargetChooser;
import org.pitland.volume.format.CommonOptions;
import org.pitland.volume.format.FormatOption;
import org.pitland.volume.format.FormatSettings;
import org.pitland.volume.report.Summary;

/** Asks what an image is to become, writes that as a new file, and has it opened. */
public final class ConvertDialog {
    private static final List<FormatOption<?>> OFFERED = List.of(
            CommonOptions.LABEL,
            CommonOptions.SIZE,
            CommonOptions.MEDIUM,
            Formatters.REVISION,
            CommonOptions.BLOCK_SIZE,
            CommonOptions.BRIDGE);

    private final OpenImage image;
    private final Consumer<Path> open;
    private final BooleanProperty udf = new SimpleBooleanProperty(true);
    private final OptionForm options =
            new OptionForm(() -> udf.set(commodoreType().isEmpty()));

    public ConvertDialog(OpenImage image, Consumer<Path> open) {
        this.image = image;
        this.open = open;
    }

    public void show() {
        String title = text("convert.title");
        image.perform(title, (snapshot, progress) -> snapshot.volume().formatSettings(), like -> {
            FormGrid form = new FormGrid();
            form.wide(Controls.paragraph(text("convert.explanation"), "muted")).setPrefWidth(420);
            options.add(form, Formatters.COMMODORE_TYPE, Optional.of(text("convert.udf")));

            String label = printable(image.state().summary().label());
            for (FormatOption<?> option : OFFERED) {
                Control control = options.add(form, option);
                boolean isLabel = option.equals(CommonOptions.LABEL);
                if (!isLabel) {
                    control.disableProperty().bind(udf.not());
                }
                if (control instanceof TextField typed) {
                    typed.setPromptText(isLabel ? label : text("new.fitted"));
                }
            }

            Stream.of(Formatters.COMMODORE_TYPE, CommonOptions.MEDIUM, Formatters.REVISION, CommonOptions.BLOCK_SIZE)
                    .forEach(option -> options.set(Map.of(
                            option.name(),
                            like.find(option)
                                    .map(value -> value.toString().toLowerCase(Locale.ROOT))
                                    .orElse(""))));
            image.prompts().form(title, form, text("convert.verb")).show(dialog -> {
                try {
                    FormatSettings wanted = OptionForm.settingsOf(
                            udf.get() ? OFFERED : List.of(CommonOptions.LABEL, Formatters.COMMODORE_TYPE),
                            options.values());
                    // Planning an empty volume finds bad values while the dialog is still open.
                    NewImage.growing(wanted, 0, image.app().clock());
                    dialog.close();
                    TargetChooser.choose(
                            image, title, suggestion(), (target, own) -> write(title, wanted, target, own));
                } catch (IOException | OptionException refusal) {
                    dialog.showProblem(options.markInvalid(refusal));
                }
            });
        });
    }

    /** The extension of the Commodore type that is chosen; empty for UDF. */
    private String commodoreType() {
        return options.values().getOrDefault(Formatters.COMMODORE_TYPE.name(), "");
    }

    /** The extension changes with the format. */
    private String suggestion() {
        String name = image.state().name();
        String extension = udf.get() ? Summary.USUAL_EXTENSION : commodoreType();
        return text(
                "convert.suggestion",
                extension.equals(image.state().summary().extension())
                        ? name
                        : name.replaceFirst("\\.[^.]*$", "") + "." + extension);
    }

    private void write(String title, FormatSettings wanted, Path target, boolean own) {
        boolean verify = image.app().verifying().get();
        image.perform(
                title,
                (snapshot, progress) -> {
                    if (own) {
                        throw new RefusedException(text("convert.onto-itself"));
                    }
                    NewImage planned =
                            NewImage.ofImage(snapshot.document(), wanted, TargetFile.confirmed(target), progress);
                    planned.write(verify, progress);
                    return planned.notices();
                },
                notices -> {
                    open.accept(target);
                    image.prompts().report(text("convert.notices"), notices);
                });
    }
}
