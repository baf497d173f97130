package org.pitland.ui.format;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import javafx.beans.binding.Bindings;
import javafx.beans.binding.BooleanBinding;
import javafx.scene.control.Button;
import javafx.scene.control.CheckBox;
import javafx.scene.control.ComboBox;
import javafx.scene.control.Label;
import javafx.scene.control.TableView;
import javafx.scene.control.TextField;
import javafx.scene.input.KeyCode;
import javafx.scene.input.KeyEvent;
import javafx.scene.layout.HBox;
import javafx.scene.layout.VBox;
import org.pitland.ops.edit.BootEdits;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.kit.Tables;
import org.pitland.ui.model.Addresses;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.edit.BootEntry;

/** The boot entries of an image, with the means to set, remove and extract them. */
public final class BootDialog {
    /** The names that boot images go by, such as efi.img, isolinux.bin, etfsboot.com, cdboot and grldr. */
    private static final Pattern BOOT_IMAGE =
            Pattern.compile("(?i).*\\.(img|ima|bin|com|boot)|cdboot|grldr|.*eltorito");

    private final OpenImage image;
    private final String title = text("boot.title");
    private final TableView<BootEntry> table = Tables.table("boot-entries", title);
    private final Label problem = Controls.paragraph("", "problem");
    private final ComboBox<BootEntry.Platform> platform = Controls.choice(
            "boot-platform",
            text("boot.platform"),
            List.of(BootEntry.Platform.BIOS, BootEntry.Platform.UEFI),
            option -> Messages.of("boot", option));
    private final ComboBox<String> emulation = Controls.choice(
            "boot-emulation", text("boot.emulation"), List.of("none", "floppy", "hard disk"), option -> option);

    public BootDialog(OpenImage image) {
        this.image = image;
    }

    public void show() {
        Tables.column(table, text("boot.platform"), 80, BootDialog::platformOf);
        Tables.column(table, text("boot.image"), 220, this::imageOf);
        Tables.column(
                table,
                text("file.size"),
                80,
                entry -> Sizes.rounded(entry.image().length()),
                "number");
        Tables.column(table, text("boot.emulation"), 85, BootEntry::emulation);
        Tables.column(table, text("boot.sectors"), 105, entry -> Integer.toString(entry.loadSectors()), "number");
        table.setPlaceholder(Controls.label(text("boot.empty"), "muted"));
        table.setPrefSize(600, 130);
        Button remove = Controls.button("boot-remove", text("boot.remove"), () -> {
            int index = table.getSelectionModel().getSelectedIndex();
            change((document, progress) -> BootEdits.remove(document, index));
        });
        BooleanBinding noneSelected =
                table.getSelectionModel().selectedItemProperty().isNull();
        remove.disableProperty().bind(noneSelected.or(image.editable().not()));
        Button extract = Controls.button("boot-extract", text("boot.extract"), this::extract);
        extract.disableProperty().bind(Bindings.isEmpty(table.getItems()));
        problem.setId("problem");
        Controls.growing(Controls.styled(table, "framed"));
        HBox buttons = Controls.row(Controls.spacer(), remove, extract);
        image.prompts().show(title, new VBox(8, table, buttons, newEntryForm(), problem));
        read();
    }

    private static String platformOf(BootEntry entry) {
        String name = Messages.of("boot", entry.platform());
        return entry.bootable() ? name : text("boot.disabled", name);
    }

    /** The path of an entry's boot image, or its address if no file holds the boot image. */
    private String imageOf(BootEntry entry) {
        String address = Addresses.of(entry.image().start(), image.addressing());
        return entry.path().map(path -> printable(path.toString())).orElse(text("boot.nameless", address));
    }

    private FormGrid newEntryForm() {
        FormGrid form = new FormGrid();
        form.heading(text("boot.set-heading"));
        form.line(text("boot.platform"), platform);
        TextField file = Controls.field("boot-file", text("boot.file-prompt"));
        image.selection()
                .path()
                .filter(path ->
                        !path.isRoot() && BOOT_IMAGE.matcher(path.name()).matches())
                .ifPresent(path -> {
                    file.setText(path.toString());
                    if (path.name().toLowerCase(Locale.ROOT).contains("efi")) {
                        platform.setValue(BootEntry.Platform.UEFI);
                    }
                });
        Runnable choose = () ->
                image.choosers().file(text("boot.image")).map(Path::toString).ifPresent(file::setText);
        Button chooser = Controls.button("boot-choose", text("new.choose"), choose);
        form.line(text("boot.image"), Controls.row(Controls.growing(file), chooser));
        form.line(text("boot.emulation"), emulation);
        TextField sectors = form.field("boot-sectors", text("boot.sectors"), "");
        sectors.setPromptText(text("option.automatic"));
        CheckBox infoTable = form.tick("boot-info-table", text("boot.info-table"), false);
        BooleanBinding uefi = platform.valueProperty().isEqualTo(BootEntry.Platform.UEFI);
        List.of(emulation, sectors, infoTable)
                .forEach(control -> control.disableProperty().bind(uefi));
        Button set = form.line("", Controls.button("boot-set", text("boot.set"), () -> {
            if (!sectors.getText().matches("\\d{0,4}")) {
                problem.setText(text("boot.bad-sectors"));
                return;
            }
            int loaded = Integer.parseInt("0" + sectors.getText());
            BootEntry.Request request = uefi.get()
                    ? BootEntry.Request.of(platform.getValue())
                    : new BootEntry.Request(platform.getValue(), emulation.getValue(), loaded, infoTable.isSelected());
            String path = file.getText();
            change((document, progress) -> BootEdits.set(document, request, path));
        }));
        set.disableProperty().bind(file.textProperty().isEmpty());
        // Enter would otherwise press the dialog's default button, which is Close.
        form.addEventFilter(KeyEvent.KEY_PRESSED, event -> {
            if (event.getCode() == KeyCode.ENTER) {
                event.consume();
                (chooser.isFocused() ? chooser : set).fire();
            }
        });
        form.disableProperty().bind(image.editable().not());
        return form;
    }

    private void extract() {
        image.choosers()
                .folder(text("choose.extract"))
                .ifPresent(folder -> image.perform(
                        text("work.extracting"),
                        (snapshot, progress) -> BootEdits.extract(snapshot.document(), folder),
                        files -> image.tell(text("extract.done", folder))));
    }

    private void change(OpenImage.ChangeJob change) {
        problem.setText("");
        image.change(title, change, this::read, this::showProblem);
    }

    private void read() {
        image.read(
                snapshot -> snapshot.document().outerVolume().bootEntries(),
                entries -> table.getItems().setAll(entries),
                this::showProblem);
    }

    private void showProblem(Throwable cause) {
        problem.setText(Messages.sentence(cause));
    }
}
