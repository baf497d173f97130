package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javafx.beans.property.BooleanProperty;
import javafx.beans.property.SimpleBooleanProperty;
import javafx.scene.control.Control;
import javafx.scene.control.TextField;
import org.pitland.cbm.drive.ImageType;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.create.Conversion;
import org.pitland.ops.create.Creation;
import org.pitland.ops.create.Filling;
import org.pitland.ops.transfer.Notice;
import org.pitland.text.OptionException;
import org.pitland.udf.format.FormatOptions;
import org.pitland.udf.format.Profile;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.Form;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.model.Targets;
import org.pitland.volume.report.Summary;

/** Asks what an image is to become, writes that as a new file, and has it opened. */
public final class ConvertDialog {
    private static final Set<String> OFFERED =
            Set.of("--label", "--size", "--media-type", "--udfrev", "--blocksize", "--bridge");

    /** Writes the copy, and returns what was left out of it. */
    @FunctionalInterface
    private interface Making {
        List<Notice> write(Document source, Path target, Progress progress) throws IOException;
    }

    private final OpenImage image;
    private final Consumer<Path> open;
    private final OptionForm options = new OptionForm(() -> adapt());
    private final BooleanProperty udf = new SimpleBooleanProperty(true);

    public ConvertDialog(OpenImage image, Consumer<Path> open) {
        this.image = image;
        this.open = open;
    }

    public void show() {
        String title = text("convert.title");
        image.perform(title, (reading, progress) -> Conversion.optionsLike(reading.document()), like -> {
            Form form = new Form();
            form.wide(Controls.paragraph(text("convert.explanation"), "muted")).setPrefWidth(420);
            options.add(form, CommodoreFormat.TYPE, Optional.of(text("convert.udf")));

            Stream.concat(FormOption.BASIC.stream(), FormOption.ADVANCED.stream())
                    .filter(option -> OFFERED.contains(option.name()))
                    .forEach(option -> {
                        Control control = options.add(form, option);
                        if (!option.name().equals("--label")) {
                            control.disableProperty().bind(udf.not());
                        }
                        if (control instanceof TextField typed) {
                            typed.setPromptText(
                                    option.name().equals("--size")
                                            ? text("new.fitted")
                                            : printable(image.state().summary().label()));
                        }
                    });

            options.set(Map.of(
                    CommodoreFormat.TYPE.name(),
                    CommodoreFormat.TYPE.choices().contains(image.state().extension())
                            ? image.state().extension()
                            : "",
                    "--media-type",
                    like.medium.toString(),
                    "--udfrev",
                    Objects.toString(like.revision, ""),
                    "--blocksize",
                    Objects.toString(like.blockSize, "")));
            image.app().prompts().form(title, form, text("convert.verb")).show(dialog -> {
                try {
                    Making making = udf.get() ? asUdf(entered(like)) : asCommodore(options.values());
                    dialog.close();
                    Targets.choose(image, title, suggestion(), (target, own) -> write(title, making, target, own));
                } catch (OptionException refusal) {
                    dialog.complain(options.blame(refusal));
                }
            });
        });
    }

    private FormatOptions entered(FormatOptions like) {
        FormatOptions wanted = FormOption.read(options.values());
        Conversion.inheritNames(like, wanted);
        wanted.blockSize = Profile.of(wanted).blockSize();
        return wanted;
    }

    private void adapt() {
        udf.set(CommodoreFormat.typeIn(options.values()).isEmpty());
    }

    /** The extension changes with the format. */
    private String suggestion() {
        String name = image.state().name();
        String extension = CommodoreFormat.typeIn(options.values())
                .map(ImageType::extension)
                .orElse(Summary.USUAL_EXTENSION);
        return text(
                "convert.suggestion",
                extension.equals(image.state().extension())
                        ? name
                        : name.replaceFirst("\\.[^.]*$", "") + "." + extension);
    }

    private Making asUdf(FormatOptions wanted) {
        wanted.verify = image.app().verifying().get();
        return (source, target, progress) -> {
            Creation creation = Conversion.of(source, wanted, progress);
            try (Document built = creation.build(progress)) {
                creation.write(built, target, progress);
            }
            return creation.notices();
        };
    }

    private Making asCommodore(Map<String, String> entered) {
        Map<String, String> values = new HashMap<>(entered);
        values.remove("--size");
        boolean verify = image.app().verifying().get();
        return (source, target, progress) -> {
            Filling files = Filling.ofVolume(source, progress);
            try (Document built = files.build(
                    CommodoreFormat.typeIn(values).orElseThrow(),
                    values,
                    image.app().clock(),
                    progress)) {
                built.verifyWrites(verify);
                built.saveAs(target, progress);
            }
            return files.notices();
        };
    }

    private void write(String title, Making making, Path target, boolean own) {
        image.perform(
                title,
                (reading, progress) -> {
                    if (own) {
                        throw new IOException(text("convert.onto-itself"));
                    }
                    return making.write(reading.document(), target, progress);
                },
                notices -> {
                    open.accept(target);
                    image.app().prompts().report(text("convert.notices"), notices);
                });
    }
}
