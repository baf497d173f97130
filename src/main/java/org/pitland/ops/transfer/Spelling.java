package org.pitland.ops.transfer;

import java.io.IOException;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/**
 * Treats names that differ only in case or in Unicode normal form as one name, as Windows and macOS do. The spelling
 * that is in the image stays, and otherwise the first that is added.
 */
final class Spelling {
    private final Volume volume;

    /** The names that each folder has or is about to get, by their keys. */
    private final Map<EntryPath, Map<String, String>> folders = new HashMap<>();

    /** The entries of those folders that are in the image already. */
    private final Map<EntryPath, Entry> existing = new HashMap<>();

    Spelling(Volume volume) throws IOException {
        this.volume = volume;
        existing.put(EntryPath.ROOT, volume.root());
    }

    /** Each character is mapped by itself, since Windows keeps "ß" and "ss" apart. */
    static String keyOf(String name) {
        StringBuilder key = new StringBuilder();
        Normalizer.normalize(name, Normalizer.Form.NFD)
                .codePoints()
                .map(Character::toUpperCase)
                .forEach(key::appendCodePoint);
        return key.toString();
    }

    /** A path with the spelling of the image. Where the image has several spellings, an exact match comes first. */
    EntryPath of(EntryPath path) throws IOException {
        EntryPath spelt = EntryPath.ROOT;
        for (String name : path.names()) {
            spelt = spelt.child(nameIn(spelt, name));
        }
        return spelt;
    }

    private String nameIn(EntryPath folder, String name) throws IOException {
        Map<String, String> names = folders.get(folder);
        if (names == null) {
            names = new HashMap<>();
            folders.put(folder, names);
            Entry entry = existing.containsKey(folder)
                    ? existing.get(folder)
                    : volume.find(folder).orElse(null);
            for (Entry child : entry != null && entry.isFolder() ? volume.list(entry) : List.<Entry>of()) {
                names.putIfAbsent(keyOf(child.name()), child.name());
                existing.put(folder.child(child.name()), child);
            }
        }
        return existing.containsKey(folder.child(name)) ? name : names.computeIfAbsent(keyOf(name), key -> name);
    }

    /** Sources that are to be added to a folder, with all their names respelt. */
    List<ImportNode> of(List<ImportNode> sources, EntryPath folder) throws IOException {
        List<ImportNode> spelt = new ArrayList<>();
        for (ImportNode source : sources) {
            String name = nameIn(folder, source.name());
            spelt.add(source.named(name, of(source.children(), folder.child(name))));
        }
        return spelt;
    }
}
