package org.pitland.document;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Clock;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.ops.create.Sample;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.Structure;

class DocumentTest {
    @TempDir
    Path folder;

    private static void add(Document document, Path source, OnClash onClash) throws IOException {
        Importer.add(
                document,
                HostScan.of(List.of(source), document, Progress.NONE).sources(),
                EntryPath.ROOT,
                onClash,
                Progress.NONE);
    }

    @ParameterizedTest
    @ValueSource(ints = {10, 50_000})
    void aSourceChangedBeforeSaveStopsTheSaveUntilItIsAddedAgain(int size) throws IOException {
        Path image = Pitland.format(folder, "");
        byte[] before = Files.readAllBytes(image);
        Path source = Trees.file(folder.resolve("source"), size);
        try (Document document = Pitland.open(image)) {
            add(document, source, OnClash.REFUSE);
            Trees.file(source, size + 1);
            assertThatThrownBy(() -> document.save(Progress.NONE))
                    .hasMessageContainingAll(source.toString(), "has changed");
            assertThatThrownBy(() -> document.saveAs(folder.resolve("copy.img"), Progress.NONE))
                    .hasMessageContaining("has changed");
            assertThat(image).hasBinaryContent(before);
            assertThat(folder).isDirectoryNotContaining("glob:**copy*");

            add(document, source, OnClash.REPLACE);
            document.save(Progress.NONE);
        }
        assertThat(source).hasBinaryContent(Pitland.run("cat", image, "source").bytes());
    }

    @Test
    void anImageChangedByAnotherProgramIsNotOverwritten() throws IOException {
        Path image = Pitland.format(folder, "");
        Files.setLastModifiedTime(image, FileTime.fromMillis(0));
        try (Document document = Pitland.open(image)) {
            Edits.newFolder(document, EntryPath.parse("mine"));
            Pitland.run("mkdir", image, "theirs");
            assertThatThrownBy(() -> document.save(Progress.NONE))
                    .hasMessageContaining("another program has changed the image");
        }
        assertThat(Pitland.run("ls", image).lines()).containsExactly("theirs");
    }

    @Test
    void saveAsLeavesTheOriginalAndMovesOnToTheCopy() throws IOException {
        Path image = Pitland.format(folder, "");
        Path copy = folder.resolve("copy.img");
        try (Document document = Pitland.open(image)) {
            Edits.newFolder(document, EntryPath.parse("first"));
            document.saveAs(copy, Progress.NONE);
            Edits.newFolder(document, EntryPath.parse("second"));
            document.save(Progress.NONE);
        }
        assertThat(Pitland.run("ls", image).lines()).isEmpty();
        assertThat(Pitland.run("ls", copy).lines()).containsExactly("first", "second");
    }

    @Test
    void aCancelledSaveLosesNothingAndCanBeRepeated() throws IOException {
        Path image = Pitland.format(folder, "");
        try (Document document = Pitland.open(image)) {
            add(document, Trees.file(folder.resolve("large"), 3 << 20), OnClash.REFUSE);
            Progress cancelling = (step, done, total) -> {
                if (done > 0) {
                    throw new CancelledException();
                }
            };
            assertThatThrownBy(() -> document.save(cancelling)).isInstanceOf(CancelledException.class);
            assertThat(Pitland.run("ls", image).lines()).isEmpty();
            document.save(Progress.NONE);
        }
        assertThat(Pitland.run("ls", image).lines()).containsExactly("large");
    }

    @Test
    void clashesAreForeseenAndKeptBothOrSkipped() throws IOException {
        try (Document document = Pitland.open(Pitland.format(folder, ""))) {
            Path file = Trees.text(folder.resolve("a.txt"), "one");
            add(document, file, OnClash.REFUSE);
            assertThat(Importer.clashes(
                            document.volume(),
                            HostScan.of(List.of(file), document, Progress.NONE).sources(),
                            EntryPath.ROOT))
                    .map(Importer.Clash::path)
                    .containsExactly(EntryPath.parse("a.txt"));
            add(document, file, OnClash.KEEP_BOTH);
            add(document, file, OnClash.SKIP);
            assertThat(document.volume().list(document.volume().root()))
                    .map(Entry::name)
                    .containsExactly("a.txt", "a (2).txt");
            assertThat(document.history()).hasSize(2);
        }
    }

    @Test
    void tenEditsOfASequentialDiscCostOneTable() throws IOException {
        Path image = Pitland.format(folder, "-m bdr");
        long before = Files.size(image);
        try (Document document = Pitland.open(image)) {
            for (int i = 0; i < 10; i++) {
                Edits.newFolder(document, EntryPath.parse("folder" + i));
            }
            document.save(Progress.NONE);
        }
        assertThat(image).hasSize(before + 32 * 2048);
        assertThat(new Surgery(image).all("Virtual Allocation Table")).hasSize(2);
    }

    @Test
    void theSampleHasUnicodeNamesLinksAndAFragmentedFile() throws IOException {
        try (Document sample = Sample.create(Clock.systemUTC())) {
            Volume volume = sample.volume();
            Audit.blocks(volume);
            assertThat(Manifests.of(volume)).contains("Unicode/Привет.txt", "l\t-\tDocuments/report.txt");
            Structure entry =
                    volume.layout().structureOf(Lookup.entry(volume, EntryPath.parse("Recordings/fragmented.bin")));
            assertThat(entry.children().get(0).blocks()).hasSizeGreaterThan(2);
            assertThat(sample.isModified()).isFalse();
        }
    }
}
