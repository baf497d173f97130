package org.pitland.document;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import org.pitland.host.HostFile;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Finds the added files whose sources on the host have changed or gone, any of which would make a save fail. */
public final class ChangedSources {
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

    /** Deletes the files, as one edit. With {@code again}, each whose source still exists gets that source's present content. */
    public static void resolve(Document document, Map<EntryPath, Path> changed, boolean again) throws IOException {
        document.edit((again ? "Add again " : "Leave out ") + Text.count(changed.size(), "file"), editor -> {
            for (Map.Entry<EntryPath, Path> file : changed.entrySet()) {
                Attributes old = editor.find(file.getKey())
                        .orElseThrow(() -> Lookup.missing(file.getKey()))
                        .attributes();
                editor.delete(file.getKey());
                if (again && Files.isRegularFile(file.getValue())) {
                    Instant modified =
                            Files.getLastModifiedTime(file.getValue()).toInstant();
                    editor.createFile(
                            file.getKey(), HostFile.of(file.getValue()), old.withTimes(modified, old.accessed()));
                }
            }
        });
    }
}
