package org.pitland.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.Content;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

class UnsavedEntriesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--iso9660", "-m dvd --bridge", "-m hd"})
    void onlyWhatAnEditChangedIsUnsavedThoughItsDirectoryMoves(String options) throws IOException {
        for (String name : List.of("kept", "renamed", "replaced", "untouched")) {
            Trees.file(folder.resolve("tree").resolve(name), 5000);
        }
        Path image = folder.resolve("x.img");
        Pitland.run("create", Pitland.options(options), image, folder.resolve("tree"));
        try (Document document = Pitland.open(image)) {
            EntryPath replaced = EntryPath.parse("replaced");
            Attributes same = Lookup.entry(document.volume(), replaced).attributes();
            document.edit("Edit", editor -> {
                editor.size().setGrowth(true);
                editor.move(EntryPath.parse("renamed"), EntryPath.parse("a new name"));
                editor.delete(replaced);
                editor.createFile(replaced, Content.of(Trees.noise(5000, 7)), same);
                for (int i = 0; i < 60; i++) {
                    editor.createFile(EntryPath.parse("added " + i), Content.of(new byte[1]), same);
                }
            });

            UnsavedEntries unsaved = new UnsavedEntries(document);
            List<String> unmarked = new ArrayList<>();
            for (Entry entry : document.volume().list(document.volume().root())) {
                if (!unsaved.contains(entry) && !entry.name().equals("a new name")) {
                    unmarked.add(entry.name());
                }
            }
            assertThat(unmarked).containsExactlyInAnyOrder("kept", "untouched");
        }
    }
}
