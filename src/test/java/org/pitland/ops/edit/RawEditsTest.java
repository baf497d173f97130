package org.pitland.ops.edit;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.create.Sample;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.ops.transfer.VolumeScan;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.volume.Lookup;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

class RawEditsTest {
    @TempDir
    Path folder;

    private Document document;

    @BeforeEach
    void openTheSample() throws IOException {
        document = Sample.create(Clock.systemUTC());
    }

    @AfterEach
    void close() throws IOException {
        document.close();
    }

    private Entry entry(String path) throws IOException {
        return Lookup.entry(document.volume(), EntryPath.parse(path));
    }

    private void set(Structure structure, String name, String text, boolean reseal) throws IOException {
        FieldValue field = structure.fields().stream()
                .filter(candidate -> candidate.name().equals(name))
                .findFirst()
                .orElseThrow();
        RawEdits.setField(
                document,
                structure,
                field,
                text,
                reseal ? StructureIndex.complete(document.volume().layout()) : null);
    }

    @Test
    void fieldsAreTypedByTheirKindAndTagsFollowUnlessTurnedOff() throws IOException {
        set(document.volume().layout().structureOf(entry("README.txt")), "Uid", "0x10", true);
        set(
                document.volume().layout().structureOf(entry("README.txt")),
                "Modification Date and Time",
                "2001-02-03 04:05:06+01:00",
                true);
        assertThat(entry("README.txt").attributes())
                .extracting(Attributes::uid, Attributes::modified)
                .containsExactly(16L, Instant.parse("2001-02-03T03:05:06Z"));
        assertThat(document.findings()).isEmpty();
        assertThatThrownBy(() -> set(
                        document.volume().layout().structureOf(entry("README.txt")), "File Link Count", "70000", true))
                .hasMessageContaining("0 to 65535");

        set(document.volume().layout().structureOf(entry("README.txt")), "Gid", "5", false);
        assertThat(entry("README.txt").attributes().gid()).isEqualTo(5);
        assertThat(document.findings()).map(Finding::code).containsExactly("descriptor-crc");
        assertThat(document.changes())
                .hasSize(3)
                .last()
                .extracting(change -> ByteRange.totalLength(change.ranges()))
                .isEqualTo(4L);
    }

    @Test
    void aNameInAnEmbeddedDirectoryResealsBothTags() throws IOException {
        List<Structure> lineage =
                document.volume().layout().structureOf(entry("README.txt")).lineage();
        RawEdits.overtype(
                document,
                lineage.get(lineage.size() - 2).offset().orElseThrow() + 39,
                "B".getBytes(US_ASCII),
                StructureIndex.complete(document.volume().layout()));
        assertThat(entry("BEADME.txt").kind()).isEqualTo(EntryKind.FILE);
        assertThat(document.findings()).isEmpty();
    }

    @Test
    void aFlippedBitShowsInTheMap() throws IOException {
        RawEdits.flip(
                document,
                document.volume().layout().spaceMaps().get(0).bitOf(3000).orElseThrow(),
                null);
        assertThat(document.volume().layout().spaceMaps().get(0).freeSpace().isFree(3000))
                .isFalse();
        assertThat(document.unsavedIn(new ByteRange(0, document.bytes().size())))
                .singleElement()
                .extracting(ByteRange::length)
                .isEqualTo(1L);
    }

    @Test
    void anEditThatDestroysTheVolumeIsSavedAndUndone() throws IOException {
        long root = document.volume().layout().placeOf(document.volume().root()).start();
        RawEdits.overtype(document, root, new byte[16], null);
        assertThat(document.findings()).map(Finding::code).containsExactly("volume-unreadable");
        document.undo();
        assertThat(entry("README.txt").size()).isPositive();
        document.redo();
        document.saveAs(folder.resolve("broken.img"), Progress.NONE);
        assertThat(document.bytes().read(root, 16)).containsOnly(0);
    }

    @Test
    void copiedEntriesOutliveTheirDocument() throws IOException {
        String expected = Manifests.of(document.volume());
        List<ImportNode> sources = VolumeScan.copyOf(document, List.of(EntryPath.ROOT), Progress.NONE)
                .sources();
        document.close();
        document = Pitland.open(Pitland.format(folder, ""));
        Importer.add(document, sources, EntryPath.ROOT, OnClash.REFUSE, Progress.NONE);
        assertThat(Manifests.of(document.volume())).isEqualTo(expected);
    }
}
