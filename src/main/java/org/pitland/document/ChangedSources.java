package org.pitland.document;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.host.HostFile;
import org.pitland.io.Content;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Finds the added files whose sources on the host have changed or gone, any of which would make a save fail. */
public final class ChangedSources {
    /** A file of the saved image. */
    private record Replaced(Content content, Attributes attributes) {}

    private ChangedSources() {}

    /** The source of each such file, by the path that the file has now. */
    public static Map<EntryPath, Path> in(Document document) {
        Map<EntryPath, Path> changed = new LinkedHashMap<>();
        ChangeLog log = document.log();
        for (int i = 0; i < log.changes().size(); i++) {
            if (log.changes().get(i) instanceof ChangeLog.Created added && added.content() instanceof HostFile source) {
                ChangeLog.Fate fate = log.fateOf(added.folder().child(added.name()), i);
                if (!fate.deleted() && hasChanged(source)) {
                    changed.put(fate.path(), source.path());
                }
            }
        }
        return changed;
    }

    private static boolean hasChanged(HostFile source) {
        try {
            source.verifyUnchanged();
            return false;
        } catch (IOException changed) {
            return true;
        }
    }

    /**
     * Takes the files out again, as one edit. With {@code again}, each whose source still exists gets that source's
     * present content. Otherwise a saved file that it had replaced comes back.
     */
    public static void resolve(Document document, Map<EntryPath, Path> changed, boolean again) throws IOException {
        Map<EntryPath, Replaced> replaced = replacedBy(changed.keySet(), document);
        document.edit((again ? "Add again " : "Leave out ") + Text.count(changed.size(), "file"), editor -> {
            for (Map.Entry<EntryPath, Path> file : changed.entrySet()) {
                Attributes old = editor.find(file.getKey())
                        .orElseThrow(() -> Lookup.missing(file.getKey()))
                        .attributes();
                editor.delete(file.getKey());
                Replaced original = replaced.get(file.getKey());
                if (again && Files.isRegularFile(file.getValue())) {
                    Instant modified =
                            Files.getLastModifiedTime(file.getValue()).toInstant();
                    editor.createFile(
                            file.getKey(), HostFile.of(file.getValue()), old.withTimes(modified, old.accessed()));
                } else if (original != null) {
                    editor.createFile(file.getKey(), original.content, original.attributes);
                }
            }
        });
    }

    /** The saved files whose places some added files have taken. */
    private static Map<EntryPath, Replaced> replacedBy(Set<EntryPath> paths, Document document) throws IOException {
        Map<EntryPath, Replaced> replaced = new HashMap<>();
        ChangeLog log = document.log();
        Optional<Volume> saved = document.path().isEmpty()
                ? Optional.empty()
                : Formats.open(document.view().saved(), document.choice());
        for (int i = 0; saved.isPresent() && i < log.changes().size(); i++) {
            if (log.changes().get(i) instanceof ChangeLog.Created added) {
                EntryPath path = added.folder().child(added.name());
                EntryPath now = log.fateOf(path, i).path();
                EntryPath origin = log.originOf(path, i);
                Optional<Entry> old =
                        paths.contains(now) && log.fateOf(origin, -1).deleted()
                                ? saved.get().find(origin)
                                : Optional.empty();
                if (old.isPresent() && old.get().kind() == EntryKind.FILE) {
                    replaced.put(
                            now,
                            new Replaced(
                                    saved.get().content(old.get()), old.get().attributes()));
                }
            }
        }
        return replaced;
    }
}
