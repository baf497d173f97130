package org.pitland.ui.view;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.pitland.ops.create.TargetFile;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Prompts;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.OpenImage;

/** Asks where an image is to be written, and whether what is there may be lost. */
public final class TargetChooser {
    private record Examined(boolean isOwnFile, Optional<String> occupant) {}

    private TargetChooser() {}

    /**
     * Calls {@code then} with the chosen path, and with whether that path is the image's own file. The user is not
     * asked before the image's own file is overwritten.
     */
    public static void choose(OpenImage image, String title, String suggestion, BiConsumer<Path, Boolean> then) {
        Optional<Path> chosen = image.choosers().target(title, suggestion);
        chosen.ifPresent(target -> image.perform(title, (snapshot, progress) -> examine(snapshot, target), found -> {
            if (found.occupant.isEmpty()) {
                then.accept(target, found.isOwnFile);
            } else {
                image.prompts()
                        .ask(
                                text("save.overwrite", Messages.nameOf(target)),
                                text("save.occupant", printable(found.occupant.get())),
                                new Prompts.Answer(text("save.overwrite-verb"), () -> then.accept(target, false)));
            }
        }));
    }

    private static Examined examine(DocumentSnapshot snapshot, Path target) throws IOException {
        boolean isOwnFile = snapshot.document().isAt(target);
        return new Examined(isOwnFile, isOwnFile ? Optional.empty() : TargetFile.occupantOf(target));
    }
}
