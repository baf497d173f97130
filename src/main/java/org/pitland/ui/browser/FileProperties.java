package org.pitland.ui.browser;

import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TextField;
import org.pitland.ops.edit.Edits;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.OpenImage;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.report.Report;

/** The dialog for an entry's times, owner and permissions. */
final class FileProperties {
    private record Details(FileRow row, List<Entry> streams, List<Report.Fact> facts) {}

    private final OpenImage image;
    private final Entry entry;
    private final FormGrid form = new FormGrid();
    private final TextField modified;
    private final TextField accessed;
    private final TextField mode;
    private final TextField owner;
    private final TextField group;
    private final CheckBox hidden;

    private FileProperties(OpenImage image, FileRow row, List<Entry> streams, List<Report.Fact> facts) {
        this.image = image;
        entry = row.entry();
        Attributes now = entry.attributes();
        form.fact(text("file.location"), printable(row.folderText()));
        form.fact(text("file.kind"), row.kindText());
        form.fact(text("file.size"), Sizes.exact(entry.size()));
        if (!row.target().isEmpty()) {
            form.fact(text("name.target"), printable(row.target()));
        }
        for (Report.Fact fact : facts) {
            String value = fact.value() instanceof Boolean yes
                    ? text(yes ? "fact.yes" : "fact.no")
                    : fact.value().toString();
            form.fact(Messages.textOr("fact." + fact.key(), fact.key()), printable(value));
        }
        streams.stream()
                .limit(8)
                .forEach(stream -> form.fact(
                        text("properties.stream"), printable(stream.name()) + ", " + Sizes.rounded(stream.size())));
        modified = form.field("modified", text("file.modified"), FileRow.timeText(now.modified()));
        accessed = form.field("accessed", text("properties.accessed"), FileRow.timeText(now.accessed()));
        mode = form.field("mode", text("file.mode"), Integer.toOctalString(now.mode()));
        owner = form.field("owner", text("properties.owner"), idText(now.uid()));
        group = form.field("group", text("properties.group"), idText(now.gid()));
        hidden = form.tick("hidden", text("properties.hidden"), now.hidden());
        List.of(owner, group).forEach(id -> id.setPromptText(text("properties.no-id")));
        Controls.tip(mode, text("properties.mode-tip"));
    }

    static void show(OpenImage image, Entry entry) {
        String title = text("properties.title", printable(entry.name()));
        image.read(
                snapshot -> new Details(
                        FileRow.of(snapshot, entry),
                        snapshot.volume().streams(entry),
                        snapshot.volume().nativeFactsOf(entry)),
                read -> new FileProperties(image, read.row, read.streams, read.facts).open(title),
                image.failureOf(title));
    }

    private void open(String title) {
        FormDialog dialog = image.prompts().form(title, form, text("dialog.apply"));
        image.state().readOnlyReason().ifPresent(reason -> {
            dialog.blocked().set(true);
            dialog.showProblem(text("image.read-only", reason));
        });
        dialog.show(open -> {
            Attributes wanted = entered();
            if (wanted.equals(entry.attributes())) {
                open.close();
            } else {
                image.change(
                        title,
                        (document, progress) -> Edits.setAttributes(document, entry.path(), wanted),
                        open::close,
                        open::refuse);
            }
        });
    }

    private Attributes entered() {
        Attributes now = entry.attributes();
        return new Attributes(
                AttributeText.mode(mode.getText(), now.mode()),
                idOf(owner),
                idOf(group),
                timeOf(modified, now.modified()),
                timeOf(accessed, now.accessed()),
                hidden.isSelected());
    }

    /** A time that was left alone keeps its fraction of a second. */
    private Instant timeOf(TextField field, Instant before) {
        return field.getText().equals(FileRow.timeText(before))
                ? before
                : AttributeText.time(field.getText(), image.app().clock().instant(), ZoneId.systemDefault());
    }

    private static String idText(long id) {
        return id == Attributes.NO_ID ? "" : Long.toString(id);
    }

    private static long idOf(TextField field) {
        return field.getText().isBlank() ? Attributes.NO_ID : AttributeText.id(field.getText());
    }
}
