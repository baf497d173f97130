package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import javafx.scene.Node;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.ScrollPane;
import javafx.scene.control.TextField;
import javafx.scene.layout.HBox;
import org.pitland.document.EditKind;
import org.pitland.ops.edit.Edits;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FactGrid;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.view.HashFields;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.format.Medium;
import org.pitland.volume.report.LabelField;
import org.pitland.volume.report.Report;

/** The dialog for a volume's names, its write protection and its facts. */
public final class VolumeProperties {
    private record CurrentValues(
            List<LabelField> labels,
            Protection protection,
            boolean appendable,
            boolean bootsByLabel,
            Optional<String> lastingRefusal,
            List<Report.Fact> facts) {}

    private final OpenImage image;
    private final CurrentValues before;
    private final Map<LabelField, TextField> names = new LinkedHashMap<>();
    private final FormGrid form = new FormGrid();
    private final ComboBox<Protection> protection;
    private final CheckBox closing;
    private final CheckBox updatingBoot;

    private VolumeProperties(OpenImage image, CurrentValues before) {
        this.image = image;
        this.before = before;
        // On a mastered image the flags only describe the pressed disc.
        boolean mastered = image.state().medium().filter(Medium::isMastered).isPresent();
        protection = Controls.choice(
                "protection",
                text("volume.protection"),
                List.of(Protection.values()),
                option -> Messages.of(mastered ? "protection-of-disc" : "protection", option));
        before.labels.forEach(
                label -> names.put(label, form.field("setting-" + label.key(), label.title(), label.value())));
        updatingBoot = form.tick("update-boot", text("volume.update-boot"), before.bootsByLabel);
        updatingBoot.setVisible(before.bootsByLabel);
        updatingBoot.setManaged(before.bootsByLabel);
        form.line(text("volume.protection"), protection).setValue(before.protection);
        closing = form.tick("close-disc", text("volume.close"), false);
        closing.setVisible(before.appendable);
    }

    public static void show(OpenImage image) {
        String title = text(image.state().showsBootImage() ? "volume.efi-title" : "volume.title");
        image.perform(
                title,
                (snapshot, progress) -> {
                    Volume volume = snapshot.volume();
                    return new CurrentValues(
                            volume.labelFields(),
                            volume.writeStatus().protection(),
                            volume.writeStatus().isAppendable(),
                            Edits.bootsByLabel(snapshot.document()),
                            volume.writeStatus().lastingReadOnlyReason(),
                            volume.report().facts());
                },
                before -> new VolumeProperties(image, before).open(title));
    }

    private void open(String title) {
        FactGrid facts = new FactGrid("volume-facts");
        facts.fact(text("volume.format"), image.state().summary().format());
        facts.fact(text("file.size"), Sizes.exact(image.state().size()));
        Set<String> editable = before.labels.stream().map(LabelField::key).collect(Collectors.toSet());
        before.facts.stream()
                .filter(fact -> !editable.contains(fact.key())
                        && !fact.key().equals("format")
                        && !fact.value().toString().isEmpty())
                .forEach(fact -> facts.fact(
                        Messages.textOr("fact." + fact.key(), fact.key()),
                        printable(fact.value().toString())));
        ScrollPane panel = facts.beside(330);
        panel.setPrefHeight(0);
        List<Node> editors = List.copyOf(form.getChildren());
        HashFields hashes = HashFields.ofImage(image, form);
        FormDialog dialog =
                image.prompts().form(title, new HBox(16, Controls.growing(form), panel), text("dialog.apply"));
        dialog.onClosed(hashes::stop);
        before.lastingRefusal.ifPresent(reason -> {
            editors.forEach(node -> node.setDisable(true));
            dialog.blocked().set(true);
            dialog.showProblem(text("image.read-only", reason));
        });
        dialog.show(open -> image.change(title, entered(), open::close, open::refuse));
    }

    /** The entered changes as one job. Protection is lifted first and set last, so that it cannot block the rest. */
    private OpenImage.ChangeJob entered() {
        Map<String, String> typed = new HashMap<>();
        names.forEach((label, field) -> typed.put(label.key(), field.getText()));
        before.labels.forEach(label -> typed.remove(label.key(), label.value()));
        Protection wanted = protection.getValue();
        boolean close = closing.isSelected();
        boolean updateBoot = updatingBoot.isSelected();
        return (document, progress) -> {
            if (wanted == Protection.NONE || (close && before.protection == Protection.SOFT)) {
                Edits.protect(document, Protection.NONE);
            }
            if (!typed.isEmpty()) {
                Edits.changeLabels(document, typed, EditKind.ORDINARY, updateBoot);
            }
            if (close) {
                Edits.closeDisc(document, wanted);
            } else {
                Edits.protect(document, wanted);
            }
        };
    }
}
