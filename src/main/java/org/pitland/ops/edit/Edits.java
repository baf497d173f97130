package org.pitland.ops.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.Protection;
import org.pitland.volume.edit.WriteStatus;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** The everyday edits, each one step in the undo history. Links among a path's folders are followed. */
public final class Edits {
    private Edits() {}

    public static void newFolder(Document document, EntryPath path) throws IOException {
        EntryPath place = Lookup.place(document.volume(), path);
        document.edit(
                "New folder " + path.name(), editor -> editor.createFolder(place, Attributes.of(0755, document.now())));
    }

    /** Renames or moves an entry to a path that is free. */
    public static void move(Document document, EntryPath from, EntryPath to) throws IOException {
        EntryPath source = Lookup.entry(document.volume(), from).path();
        EntryPath target = Lookup.place(document.volume(), to);
        if (!source.equals(target)) {
            String verb = source.parent().equals(target.parent()) ? "Rename " : "Move ";
            document.edit(verb + from.name(), editor -> editor.move(source, target));
        }
    }

    /** Moves entries into a folder, under the names that they have. */
    public static void moveInto(Document document, List<EntryPath> paths, EntryPath folder, Progress progress)
            throws IOException {
        document.edit("Move " + inWords(paths), editor -> {
            for (EntryPath path : paths) {
                progress.update("", 0, 0);
                // It may have gone with a folder earlier in the list.
                if (editor.find(path).isPresent()) {
                    editor.move(path, folder.child(path.name()));
                }
            }
        });
    }

    private static String inWords(List<EntryPath> paths) {
        return paths.size() == 1 ? paths.get(0).name() : paths.size() + " items";
    }

    /** Deletes entries, and all within those that are folders. */
    public static void delete(Document document, List<EntryPath> paths) throws IOException {
        List<EntryPath> places = new ArrayList<>();
        for (EntryPath path : paths) {
            places.add(Lookup.entry(document.volume(), path).path());
        }
        document.edit("Delete " + inWords(paths), editor -> {
            for (EntryPath place : places) {
                // It may have gone with a folder earlier in the list.
                if (editor.find(place).isPresent()) {
                    editor.delete(place);
                }
            }
        });
    }

    public static void symbolicLink(Document document, EntryPath path, String target) throws IOException {
        EntryPath place = Lookup.place(document.volume(), path);
        document.edit(
                "New link " + path.name(),
                editor -> editor.createSymbolicLink(place, target, Attributes.of(0777, document.now())));
    }

    public static void hardLink(Document document, EntryPath path, EntryPath existing) throws IOException {
        EntryPath place = Lookup.place(document.volume(), path);
        EntryPath file = Lookup.entry(document.volume(), existing).path();
        document.edit("New link " + path.name(), editor -> editor.createHardLink(place, file));
    }

    public static void changeLabels(Document document, Map<String, String> changes) throws IOException {
        changeLabels(document, changes, EditKind.ORDINARY, false);
    }

    /**
     * A boot menu that holds the old label is named in a warning, or with {@code updateBoot} rewritten.
     *
     * @return those menus, in words
     */
    public static List<String> changeLabels(
            Document document, Map<String, String> changes, EditKind kind, boolean updateBoot) throws IOException {
        String oldLabel = document.volume().summary().label();
        List<String> titles = new ArrayList<>();
        document.change("Change identifiers", kind, transaction -> {
            transaction.edit(editor -> editor.changeLabels(changes));
            Volume relabelled = transaction.volume();
            List<BootMenus.Menus> found = BootMenus.holding(
                    relabelled,
                    transaction.device(),
                    oldLabel,
                    relabelled.summary().label(),
                    document.now());
            found.forEach(menus -> titles.addAll(menus.titles()));
            if (!updateBoot) {
                titles.forEach(menu -> transaction.warn(
                        menu + " looks for the disc by its old label '" + oldLabel + "', and will not find it"));
            } else {
                for (BootMenus.Menus menus : found) {
                    menus.rewriting().run(transaction);
                }
            }
        });
        return titles;
    }

    /** Whether some boot menu looks for the disc by its label. */
    public static boolean bootsByLabel(Document document) throws IOException {
        String label = document.volume().summary().label();
        return !BootMenus.holding(document.volume(), document.view(), label, label + "2", document.now())
                .isEmpty();
    }

    public static void protect(Document document, Protection protection) throws IOException {
        WriteStatus status = document.volume().writeStatus();
        // A soft flag that a mastering tool has set does not stop edits, so the user's must be recorded over it.
        if (protection != status.protection() || (protection == Protection.SOFT && status.describesPressedDisc())) {
            String description = protection == Protection.NONE ? "Lift write protection" : "Write-protect";
            document.change(
                    description,
                    EditKind.DESPITE_SOFT_PROTECTION,
                    transaction ->
                            transaction.edit(editor -> editor.protection().protect(protection)));
        }
    }

    public static void closeDisc(Document document) throws IOException {
        closeDisc(document, Protection.NONE);
    }

    /** Closing and protecting each end all editing, so a disc that is to be protected too gets both in one edit. */
    public static void closeDisc(Document document, Protection protection) throws IOException {
        document.edit("Close the disc", editor -> {
            if (protection != Protection.NONE) {
                editor.protection().protect(protection);
            }
            editor.protection().closeDisc();
        });
    }

    public static void setAttributes(Document document, EntryPath path, Attributes attributes) throws IOException {
        setAttributes(document, List.of(Lookup.entry(document.volume(), path)), any -> attributes);
    }

    /** Changes the attributes of several entries, as one edit. */
    public static void setAttributes(Document document, List<Entry> entries, UnaryOperator<Attributes> change)
            throws IOException {
        document.edit(
                "Change properties of "
                        + (entries.size() > 1
                                ? Text.count(entries.size(), "item")
                                : entries.get(0).path().isRoot()
                                        ? "/"
                                        : entries.get(0).name()),
                editor -> {
                    for (Entry entry : entries) {
                        Attributes wanted = change.apply(entry.attributes());
                        editor.setAttributes(entry.path(), wanted);
                        checkRecorded(
                                entry,
                                wanted,
                                editor.find(entry.path()).orElseThrow().attributes());
                    }
                });
    }

    /** A format ignores what it has no place for. A change that has come to nothing is refused, so that it is not reported as made. */
    private static void checkRecorded(Entry old, Attributes wanted, Attributes now) throws IOException {
        Map<String, Function<Attributes, Object>> parts = new TreeMap<>(Map.of(
                "these permissions",
                Attributes::mode,
                "this owner",
                Attributes::uid,
                "this group",
                Attributes::gid,
                "the hidden flag",
                Attributes::hidden));
        for (Map.Entry<String, Function<Attributes, Object>> part : parts.entrySet()) {
            Object before = part.getValue().apply(old.attributes());
            if (!before.equals(part.getValue().apply(wanted))
                    && before.equals(part.getValue().apply(now))) {
                throw old.path().refusal("this kind of volume cannot record " + part.getKey());
            }
        }
    }

    /** Gives a file other content and the present time. Its other attributes stay. */
    public static void replaceContent(Document document, EntryPath path, Content content) throws IOException {
        Entry file = Lookup.target(document.volume(), path);
        Attributes attributes = file.attributes().withTimes(document.now(), document.now());
        document.edit("Edit " + file.name(), editor -> {
            if (file.links() == 1 && editor.rewrite(List.of(file.path()), content)) {
                editor.setAttributes(file.path(), attributes);
            } else {
                editor.delete(file.path());
                editor.createFile(file.path(), content, attributes);
            }
        });
    }
}
