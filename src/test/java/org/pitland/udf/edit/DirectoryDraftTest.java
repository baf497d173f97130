package org.pitland.udf.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.udf.MemoryVolume;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.tree.Directory;
import org.pitland.udf.tree.FileIdentifierRecord;
import org.pitland.udf.tree.FileTree;
import org.pitland.volume.entry.EntryPath;

class DirectoryDraftTest {
    @TempDir
    Path folder;

    private static Directory rootOf(MemoryVolume disc) throws IOException {
        FileTree tree = disc.tree();
        return tree.directory(tree.root());
    }

    private static List<String> addNames(MemoryVolume disc) throws IOException {
        List<String> names =
                IntStream.range(0, 200).mapToObj(i -> "n".repeat(i % 23) + i).toList();
        UdfEditor editor = disc.editor();
        for (String name : names) {
            editor.createFolder(EntryPath.parse(name), MemoryVolume.ATTRIBUTES);
        }
        editor.finish();
        return names;
    }

    @Test
    void noTagSpansTwoBlocksAndTheSizeIsForetoldExactly() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "");
        List<String> names = addNames(disc);

        Directory root = rootOf(disc);
        assertThat(root.identifiers())
                .allMatch(identifier -> identifier.position() % 512 + Tag.SIZE <= 512)
                .anyMatch(identifier -> FileIdentifier.USE_LENGTH.get(identifier.bytes()) > 0);
        assertThat(root.node().size()).isEqualTo(DirectoryDraft.sizeFor(names, 512));
    }

    @Test
    void addingANameLeavesTheEarlierIdentifiersByteForByte() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "");
        addNames(disc);
        Directory before = rootOf(disc);
        int unchanged = (int) before.identifiers().get(200).position();
        byte[] bytes = before.content().read(0, unchanged);

        disc.add("later", 1);

        assertThat(rootOf(disc).content().read(0, unchanged)).isEqualTo(bytes);
    }

    @Test
    void aDeletedNameStaysMarkedUntilAnotherIsAdded() throws IOException {
        MemoryVolume disc = MemoryVolume.formatted(folder, "");
        disc.add("old", 1);
        UdfEditor editor = disc.editor();
        editor.delete(EntryPath.parse("old"));
        editor.finish();
        assertThat(rootOf(disc).identifiers())
                .filteredOn(identifier -> identifier.has(FileIdentifier.DELETED))
                .map(FileIdentifierRecord::name)
                .containsExactly("old");

        disc.add("new", 1);
        assertThat(rootOf(disc).identifiers()).map(FileIdentifierRecord::name).containsExactly("", "new");
    }
}
