package org.pitland.ui.format;

import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javafx.scene.control.Button;
import javafx.scene.control.TextField;
import org.pitland.ops.create.BootFiles;
import org.pitland.ui.kit.Choosers;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;

/** The fields of a new installer's boot files. */
final class BootFields {
    private final TextField bios = Controls.field("boot-bios", text("new.bios-prompt"));
    private final TextField uefi = Controls.field("boot-uefi", text("new.uefi-prompt"));
    private final TextField mbr = Controls.field("boot-mbr", text("new.mbr-prompt"));

    /** What was filled in for the user, and so may be replaced when the folder changes. */
    private final Map<TextField, String> suggested = new HashMap<>();

    BootFields(FormGrid form, Choosers choosers, Runnable changed) {
        form.line(text("new.bios"), bios);
        form.line(text("new.uefi"), uefi);
        Button chooser = Controls.button(
                "choose-mbr",
                text("new.choose"),
                () -> choosers.file(text("new.mbr")).map(Path::toString).ifPresent(mbr::setText));
        form.line(text("new.mbr"), Controls.row(Controls.growing(mbr), chooser));
        List.of(bios, uefi, mbr).forEach(field -> field.textProperty().subscribe(changed));
    }

    void suggest(BootFiles found) {
        suggest(bios, found.bios());
        suggest(uefi, found.uefi());
        suggest(mbr, found.hybridMbr().map(Path::toString));
    }

    private void suggest(TextField field, Optional<String> value) {
        if (field.getText().equals(suggested.getOrDefault(field, ""))) {
            suggested.put(field, value.orElse(""));
            field.setText(value.orElse(""));
        }
    }

    BootFiles entered() {
        return new BootFiles(typedIn(bios), typedIn(uefi), typedIn(mbr).map(Path::of));
    }

    private static Optional<String> typedIn(TextField field) {
        return Optional.of(field.getText().strip()).filter(typed -> !typed.isEmpty());
    }
}
