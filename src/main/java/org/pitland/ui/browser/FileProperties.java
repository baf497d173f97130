package org.pitland.ui.browser;

import static java.util.Objects.requireNonNull;
import static org.pitland.text.Text.printable;
import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import javafx.scene.control.CheckBox;
import javafx.scene.control.TextField;
import org.pitland.io.Progress;
import org.pitland.ops.edit.Edits;
import org.pitland.text.Sizes;
import org.pitland.ui.kit.Controls;
import org.pitland.ui.kit.FormDialog;
import org.pitland.ui.kit.FormGrid;
import org.pitland.ui.kit.Messages;
import org.pitland.ui.model.DocumentSnapshot;
import org.pitland.ui.model.FolderSizes;
import org.pitland.ui.model.OpenImage;
import org.pitland.ui.view.HashFields;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.AttributeText;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Report;

/** The dialog for the times, owner and permissions of one entry or of several. Only what the user changes is set. */
final class FileProperties {
    private record Details(
            List<Entry> entries,
            FileRow first,
            FolderSizes.Totals totals,
            List<Entry> streams,
            List<Report.Fact> facts) {}

    private final OpenImage image;
    private final List<Entry> entries;
    private final FormGrid form = new FormGrid();

    /** For each field, what it held at first and how its text changes an entry's attributes. */
    private final Map<TextField, String> initial = new LinkedHashMap<>();

    private final Map<TextField, BiFunction<Attributes, String, Attributes>> changes = new HashMap<>();
    private final CheckBox hidden;

    private FileProperties(OpenImage image, Details read) {
        this.image = image;
        entries = read.entries;
        listFacts(read);
        field(
                "modified",
                "file.modified",
                now -> FileRow.timeText(now.modified()),
                (now, typed) -> now.withTimes(timeOf(typed), now.accessed()));
        field(
                "accessed",
                "properties.accessed",
                now -> FileRow.timeText(now.accessed()),
                (now, typed) -> now.withTimes(now.modified(), timeOf(typed)));
        Controls.tip(
                field(
                        "mode",
                        "file.mode",
                        now -> Integer.toOctalString(now.mode()),
                        (now, typed) -> now.withMode(AttributeText.mode(typed, now.mode()))),
                text("properties.mode-tip"));
        field(
                "owner",
                "properties.owner",
                now -> idText(now.uid()),
                (now, typed) -> withIds(now, idOf(typed), now.gid()));
        field(
                "group",
                "properties.group",
                now -> idText(now.gid()),
                (now, typed) -> withIds(now, now.uid(), idOf(typed)));
        long hiddenCount =
                entries.stream().filter(entry -> entry.attributes().hidden()).count();
        hidden = form.tick("hidden", text("properties.hidden"), hiddenCount > 0);
        hidden.setIndeterminate(hiddenCount > 0 && hiddenCount < entries.size());
    }

    static void show(OpenImage image, List<EntryPath> paths) {
        String title =
                text("properties.title", paths.equals(List.of(EntryPath.ROOT)) ? "/" : AddAction.itemsText(paths));
        image.perform(
                text("properties.reading"),
                (snapshot, progress) -> read(snapshot, paths, progress),
                read -> new FileProperties(image, read).open(title));
    }

    private static Details read(DocumentSnapshot snapshot, List<EntryPath> paths, Progress progress)
            throws IOException {
        List<Entry> entries = new ArrayList<>();
        FolderSizes.Totals totals = FolderSizes.Totals.NONE;
        for (EntryPath path : paths) {
            progress.update("", entries.size(), paths.size());
            Entry entry = Lookup.entry(snapshot.volume(), path);
            entries.add(entry);
            totals = totals.plus(
                            entry.isFolder() ? FolderSizes.within(snapshot, path, progress) : FolderSizes.Totals.NONE)
                    .plus(
                            entry.isFolder() && paths.size() == 1
                                    ? FolderSizes.Totals.NONE
                                    : FolderSizes.Totals.of(entry));
        }
        Entry first = entries.get(0);
        return new Details(
                entries,
                FileRow.of(snapshot, first, false),
                totals,
                snapshot.volume().streams(first),
                first.path().isRoot() ? List.of() : snapshot.volume().nativeFactsOf(first));
    }

    private void listFacts(Details read) {
        boolean single = entries.size() == 1;
        if (single) {
            form.fact(text("file.location"), printable(read.first.folderText()));
            form.fact(text("file.kind"), read.first.kindText());
        }
        form.fact(text("file.size"), Sizes.exact(read.totals.bytes()));
        if (!single || read.first.entry().isFolder()) {
            form.fact(text("card.holds"), read.totals.countText());
        }
        if (!single) {
            return;
        }
        if (!read.first.target().isEmpty()) {
            form.fact(text("name.target"), printable(read.first.target()));
        }
        for (Report.Fact fact : read.facts) {
            String value = fact.value() instanceof Boolean yes
                    ? text(yes ? "fact.yes" : "fact.no")
                    : fact.value().toString();
            form.fact(Messages.textOr("fact." + fact.key(), fact.key()), printable(value));
        }
        read.streams.stream()
                .limit(8)
                .forEach(stream -> form.fact(
                        text("properties.stream"), printable(stream.name()) + ", " + Sizes.rounded(stream.size())));
    }

    /** A field starts empty where the entries differ. */
    private TextField field(
            String id,
            String titleKey,
            Function<Attributes, String> words,
            BiFunction<Attributes, String, Attributes> change) {
        List<String> values = entries.stream()
                .map(Entry::attributes)
                .map(words)
                .distinct()
                .limit(2)
                .toList();
        TextField field = form.field(id, text(titleKey), values.size() == 1 ? values.get(0) : "");
        field.setPromptText(text(values.size() == 1 ? "properties.no-id" : "properties.various"));
        initial.put(field, field.getText());
        changes.put(field, change);
        return field;
    }

    /** A field that was left alone changes nothing, so a time keeps its fraction of a second. */
    private UnaryOperator<Attributes> changeBy(TextField field, String typed) {
        return typed.equals(initial.get(field))
                ? now -> now
                : now -> requireNonNull(changes.get(field)).apply(now, typed);
    }

    private void open(String title) {
        FormDialog dialog = image.prompts().form(title, form, text("dialog.apply"));
        Entry first = entries.get(0);
        if (entries.size() == 1
                && (first.kind() == EntryKind.FILE || first.path().isRoot())) {
            HashFields hashes =
                    first.isFolder() ? HashFields.ofImage(image, form) : HashFields.ofFile(image, form, first.path());
            dialog.onClosed(hashes::stop);
        }
        image.state()
                .readOnlyReason()
                .ifPresentOrElse(
                        reason -> {
                            dialog.blocked().set(true);
                            dialog.showProblem(text("image.read-only", reason));
                        },
                        () -> initial.keySet()
                                .forEach(field -> dialog.validate(
                                        field,
                                        typed -> requireNonNull(changeBy(field, typed)
                                                .apply(entries.get(0).attributes())))));
        dialog.show(open -> {
            UnaryOperator<Attributes> change = entered();
            if (entries.stream()
                    .map(Entry::attributes)
                    .allMatch(now -> change.apply(now).equals(now))) {
                open.close();
            } else {
                image.change(
                        text("properties.changing"),
                        (document, progress) -> Edits.setAttributes(document, entries, change),
                        open::close,
                        open::refuse);
            }
        });
    }

    private UnaryOperator<Attributes> entered() {
        boolean hides = hidden.isSelected();
        Function<Attributes, Attributes> all = hidden.isIndeterminate() ? now -> now : now -> now.withHidden(hides);
        for (TextField field : initial.keySet()) {
            all = all.andThen(changeBy(field, field.getText()));
        }
        return all::apply;
    }

    private Instant timeOf(String typed) {
        return AttributeText.time(typed, image.app().clock().instant(), ZoneId.systemDefault());
    }

    private static Attributes withIds(Attributes now, long uid, long gid) {
        return new Attributes(now.mode(), uid, gid, now.modified(), now.accessed(), now.hidden());
    }

    private static String idText(long id) {
        return id == Attributes.NO_ID ? "" : Long.toString(id);
    }

    private static long idOf(String typed) {
        return typed.isBlank() ? Attributes.NO_ID : AttributeText.id(typed);
    }
}
