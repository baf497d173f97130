package org.pitland.ops.transfer;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Tells a name that two sources ask for from one that the image had already. */
final class RivalSources {
    private final VolumeEditor editor;
    private final List<ImportNode> sources;
    private final EntryPath folder;
    private final boolean ignoreCase;

    /** The sources are going into {@code folder}, and have the names that the user knows them by. */
    RivalSources(VolumeEditor editor, List<ImportNode> sources, EntryPath folder, boolean ignoreCase) {
        this.editor = editor;
        this.sources = sources;
        this.folder = folder;
        this.ignoreCase = ignoreCase;
    }

    /** The failure in words that name both sources, if two are its cause; otherwise the failure as it is. */
    FileAlreadyExistsException explain(FileAlreadyExistsException failure) throws IOException {
        EntryPath path = EntryPath.parse(failure.getFile());
        List<ImportNode> rivals = path.depth() > folder.depth() ? sourcesAt(path) : List.of();
        if (rivals.size() < 2) {
            return failure;
        }
        String first = rivals.get(0).name();
        String second = rivals.get(1).name();
        String both = "the sources '" + first + "' and '" + second + "' ";
        String reason = first.equals(second)
                ? "two sources have this name"
                : Spelling.keyOf(first).equals(Spelling.keyOf(second))
                        ? both + "differ only in case or Unicode form, and are one name here"
                        : both + "get the same name here";
        return new FileAlreadyExistsException(failure.getFile(), null, reason + "; rename one, or leave it out");
    }

    private List<ImportNode> sourcesAt(EntryPath path) throws IOException {
        List<ImportNode> siblings = path.depth() == folder.depth() + 1
                ? sources
                : sourcesAt(path.parent()).stream()
                        .flatMap(parent -> parent.children().stream())
                        .toList();
        Optional<Entry> taken = editor.find(path);
        List<ImportNode> found = new ArrayList<>();
        for (ImportNode source : siblings) {
            if (ignoreCase
                    ? Spelling.keyOf(source.name()).equals(Spelling.keyOf(path.name()))
                    : taken.isPresent()
                            && taken.equals(editor.find(path.parent().child(source.name())))) {
                found.add(source);
            }
        }
        return found;
    }
}
