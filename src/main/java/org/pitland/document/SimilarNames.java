package org.pitland.document;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.pitland.text.Text;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.EntryPath;

/** Finds the new names of one run of an editor that differ from a neighbour only in case or Unicode normal form, or look like a path. */
final class SimilarNames {
    /** A Linux source tree has many such names, and a few warnings say enough. */
    private static final int MOST_WARNINGS = 10;

    /** A folder's names: first those that it had, and from {@code firstNew} on those that were given. */
    private record Names(List<String> all, int firstNew) {}

    private final VolumeEditor editor;
    private final Map<EntryPath, Names> folders = new LinkedHashMap<>();

    SimilarNames(VolumeEditor editor) {
        this.editor = editor;
    }

    /** Call this before the name is given. The editor is about to read the folder then, so its names cost nothing. */
    void note(EntryPath folder, String name) throws IOException {
        Names names = folders.get(folder);
        if (names == null) {
            List<String> old = new ArrayList<>(editor.namesIn(folder));
            names = new Names(old, old.size());
            folders.put(folder, names);
        }
        names.all.add(name);
    }

    /** The warnings for the names noted since the last call. */
    List<String> warnings() throws IOException {
        List<String> warnings = new ArrayList<>();
        for (Map.Entry<EntryPath, Names> folder : folders.entrySet()) {
            List<String> names = folder.getValue().all;
            Map<String, String> seen = new HashMap<>();
            Set<String> present = null;
            for (int i = 0; i < names.size() && warnings.size() < MOST_WARNINGS; i++) {
                String name = names.get(i);
                if (i >= folder.getValue().firstNew && name.indexOf('\\') >= 0) {
                    warnings.add(folder.getKey().child(name)
                            + " has a backslash in its name, so Windows cannot open it; paths in an image are"
                            + " written with /");
                }
                String other = seen.put(Text.folded(name), name);
                if (other == null || other.equals(name) || i < folder.getValue().firstNew) {
                    continue;
                }
                // One of the two may have been renamed or deleted since.
                present = present == null ? Set.copyOf(editor.namesIn(folder.getKey())) : present;
                if (present.contains(name) && present.contains(other)) {
                    warnings.add(folder.getKey().child(name) + " differs from '" + other
                            + "' only in case or Unicode form, so Windows or macOS will see only one of them");
                }
            }
        }
        folders.clear();
        return warnings;
    }
}
