package org.pitland.ui.model;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.pitland.ops.create.TargetFile;
import org.pitland.ui.kit.Prompts;

/** Asks where an image is to be written, and whether what is there may be lost. */
public final class Targets {
    private Targets() {}

    /** The image's own file is never asked about; {@code then} hears whether the target is that file. */
    public static void choose(OpenImage image, String title, String suggestion, BiConsumer<Path, Boolean> then) {

        image.app()
                .choosers()
                .target(title, suggestion)
                .ifPresent(target -> image.perform(
                        title,
                        (reading, progress) -> {
                            boolean own = reading.document().isAt(target);
                            return Map.entry(own, own ? Optional.<String>empty() : TargetFile.occupantOf(target));
                        },
                        found -> found.getValue()
                                .ifPresentOrElse(
                                        held -> image.app()
                                                .prompts()
                                                .ask(
                                                        text(
                                                                "save.overwrite",
                                                                printable(String.valueOf(target.getFileName()))),
                                                        text("save.occupant", printable(held)),
                                                        new Prompts.Answer(
                                                                text("save.overwrite-verb"),
                                                                () -> then.accept(target, false))),
                                        () -> then.accept(target, found.getKey()))));
    }
}
