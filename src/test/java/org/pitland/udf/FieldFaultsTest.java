package org.pitland.udf;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.layout.Bytes;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.PartitionDescriptor;
import org.pitland.udf.descriptor.PartitionMap;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.descriptor.Tag;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.EntryPath;

/** Faults that users have reported against other UDF tools, by their numbers in docs/dev/testing.md. */
class FieldFaultsTest {
    @TempDir
    Path folder;

    private Path base() throws IOException {
        Trees.text(folder.resolve("tree/a.txt"), "alpha");
        return Masters.base(folder.resolve("tree"), "");
    }

    @Test
    void fault3ExtentsStopShortOfAGibibyteAndEachHasItsOwnPlace() throws IOException {
        long longest = 0x3FFF_F800L;
        Path image = Pitland.format(folder, "-b 2048 --size=3G");
        Pitland.run(
                "add",
                image,
                Trees.stamped(folder.resolve("exact"), longest),
                Trees.stamped(folder.resolve("more"), longest + 1));

        Surgery surgery = new Surgery(image);
        assertThat(FileEntry.EXTENDED.descriptors.elementsIn(surgery.read(surgery.entry("exact"))))
                .hasSize(1);
        BlockAddress start = surgery.firstExtent("more").start();
        assertThat(FileEntry.EXTENDED.descriptors.elementsIn(surgery.read(surgery.entry("more"))))
                .map(descriptor -> AllocationDescriptor.SHORT.read(descriptor, 0))
                .containsExactly(
                        FileExtent.recorded(longest, start), FileExtent.recorded(1, start.plus(longest / 2048)));
        try (Document document = Pitland.open(image)) {
            Volume volume = document.volume();
            Trees.assertStamped(volume.content(Lookup.entry(volume, EntryPath.parse("exact"))), longest);
            Trees.assertStamped(volume.content(Lookup.entry(volume, EntryPath.parse("more"))), longest + 1);
        }
    }

    @Test
    void fault8UniqueIdsStartAt16AndAgreePaddingIsZeroAndAnchorsAreSeveral() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", "-p", image, "a/bb/ccc/dddd");
        Surgery surgery = new Surgery(image);
        long expected = 16;
        for (String path : List.of("a", "a/bb", "a/bb/ccc", "a/bb/ccc/dddd")) {
            Bytes identifier = surgery.read(surgery.identifier(path));
            assertThat(FileEntry.EXTENDED.uniqueId.get(surgery.read(surgery.entry(path))))
                    .isEqualTo(expected);
            assertThat(AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(identifier)))
                    .isEqualTo(expected++);
            assertThat(FileIdentifier.PADDING.in(identifier).isZero()).isTrue();
            assertThat((Tag.CRC_LENGTH.get(identifier) + Tag.SIZE) % 4).isZero();
        }
        assertThat(surgery.all("Anchor Volume Descriptor Pointer")).hasSize(3);
        assertThat(new Surgery(Pitland.format(folder, "--size=150K")).all("Anchor Volume Descriptor Pointer"))
                .hasSize(2);
    }

    @ParameterizedTest
    @CsvSource({"a,254", "Ж,127"})
    void fault9TheLongestNameFitsAndALongerIsRefusedByName(String letter, int most) throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("mkdir", image, letter.repeat(most));
        assertThat(Pitland.run("ls", image).lines()).containsExactly(letter.repeat(most));
        Pitland.refuses(
                image,
                List.of("mkdir", image, "fine", letter.repeat(most + 1)),
                letter.repeat(most + 1),
                "too long",
                "allows " + most);
    }

    @Test
    void fault10LabelsAndNamesAreNotGarbled() throws IOException {
        for (String label : List.of("Привет", "Février")) {
            assertThat(Peers.program("udfinfo", "--utf8", Pitland.format(folder, "-l " + label))
                            .facts())
                    .containsEntry("label", label);
        }
        assertThat(Pitland.run("label", Peers.image("libcdio-udf102-imgburn", folder))
                        .out())
                .isEqualTo("FéжΘvrier\n");
        assertThat(Pitland.run("ls", Peers.image("newt-udf150", folder)).out())
                .containsPattern("n[^ -~]+m[^ -~]+\\.txt|nämé|na\\p{M}m");
    }

    @Test
    void fault11OtherReadersShowTheSameInstantWhenWrittenWestOfUtc() throws IOException {
        Path file = Trees.text(folder.resolve("dated"), "x");
        Instant instant = OffsetDateTime.parse("2021-03-27T14:05:09-07:00").toInstant();
        Files.setLastModifiedTime(file, FileTime.from(instant));
        Path image = Pitland.format(folder, "-b 2048");
        TimeZone own = TimeZone.getDefault();
        try {
            TimeZone.setDefault(TimeZone.getTimeZone("America/Los_Angeles"));
            Pitland.run("add", image, file);
            assertThat(Pitland.run("ls", "-l", image).out()).contains("2021-03-27 14:05:09");
        } finally {
            TimeZone.setDefault(own);
        }
        Peers.program("7zz", "x", "-o" + folder.resolve("out"), image);
        assertThat(Files.getLastModifiedTime(folder.resolve("out/dated")).toInstant())
                .isEqualTo(instant);
    }

    @Test
    void fault12TheMirrorServesWhenTheMetadataFileEntryIsSpoiled() throws IOException {
        Path image = Peers.image("newt-udf250", folder);
        Surgery surgery = new Surgery(image);
        Bytes map = LogicalVolumeDescriptor.MAPS
                .elementsIn(surgery.read(surgery.first("Logical Volume Descriptor")))
                .get(1);
        surgery.zero((surgery.partitionStart() + PartitionMap.METADATA_FILE.get(map)) * surgery.blockSize());
        assertThat(Peers.shared("images/udf/newt-udf250.manifest")).hasContent(Manifests.ofImage(image));
        assertThat(surgery.findingCodes()).contains("metadata-damaged");
    }

    @Test
    void fault13PaddingAfterTheLastAnchorOpensWithAWarning() throws IOException {
        Path image = base();
        Files.write(image, new byte[300 * 2048], StandardOpenOption.APPEND);
        Outcome outcome = Pitland.run("cat", image, "a.txt");
        assertThat(outcome.out()).isEqualTo("alpha");
        assertThat(outcome.err()).contains("warning", "anchor");
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void fault13AnyOneAnchorIsEnough(int kept) throws IOException {
        Path image = Pitland.format(folder, "-l Found");
        Surgery surgery = new Surgery(image);
        List<Long> anchors = new ArrayList<>(surgery.all("Anchor Volume Descriptor Pointer"));
        anchors.remove(kept);
        for (long anchor : anchors) {
            surgery.zero(anchor);
        }
        Outcome outcome = Pitland.run("label", image);
        assertThat(outcome.out()).isEqualTo("Found\n");
        assertThat(outcome.err()).contains("warning", "anchor");
    }

    @Test
    void fault14TheTagsOwnCrcLengthIsUsedAndAFaultySpareIsAWarning() throws IOException {
        Path image = base();
        Surgery surgery = new Surgery(image);
        surgery.spoil(256 * 2048, anchor -> {
            Tag.CRC_LENGTH.set(anchor, 2032);
            Tag.updateChecksums(anchor);
        });
        assertThat(surgery.findingCodes()).isEmpty();
        surgery.spoil(Files.size(image) - 2048, anchor -> Tag.relocate(anchor, 7));
        assertThat(Pitland.run("cat", image, "a.txt").out()).isEqualTo("alpha");
        assertThat(surgery.findingCodes()).containsExactly("anchor-damaged");
    }

    @ParameterizedTest
    @CsvSource({"blkid-udf-multi-0-320-640-mkudffs,320", "blkid-udf-multi-0-417-834-genisoimage,417"})
    void fault15TheNewestSessionIsTheDefault(String name, int second) throws IOException {
        Path image = Peers.image(name, folder);
        assertThat(Pitland.run("label", image).out()).isEqualTo("third session\n");
        assertThat(Pitland.run("label", "--startblock", second, image).out()).isEqualTo("second session\n");
        assertThat(Pitland.run("inspect", image).out()).contains("first session", "second session");
    }

    @Test
    void fault15AnAnchorAtBlock512IsEnough() throws IOException {
        Path image = Pitland.format(folder, "-m cdr -l Open --minblocks=600");
        Surgery surgery = new Surgery(image);
        surgery.write(512 * 2048, Tag.seal(surgery.read(256 * 2048), 512));
        surgery.zero(256 * 2048);
        assertThat(Pitland.run("label", image).out()).isEqualTo("Open\n");
    }

    @ParameterizedTest
    @CsvSource({"1,512", "2,2048", "4,1024", "5,4096", "7,4096"})
    void fault16TheBlockSizeIsProbedAndConfirmed(int number, String size) throws IOException {
        assertThat(Pitland.run("info", Peers.image("blkid-udf-hdd-mkudffs-1.3-" + number, folder))
                        .facts())
                .containsEntry("blocksize", size);
    }

    @Test
    void fault17TheLabelIsTheLogicalVolumeIdentifierAndARenameUpdatesEveryCopy() throws IOException {
        Path image = folder.resolve("labelled.img");
        Peers.program("mkudffs", "--lvid=Right", "--vid=Wrong", image, 4096);
        assertThat(Pitland.run("label", image).out()).isEqualTo("Right\n");
        Pitland.run("label", image, "Fresh");
        assertThat(Peers.program("udfinfo", image).facts())
                .containsEntry("lvid", "Fresh")
                .containsEntry("vid", "Fresh");
        assertThat(Files.readString(image, ISO_8859_1)).doesNotContain("Right", "Wrong");
    }

    @Test
    void fault19ALinkOfPlainTextIsAFindingAndTheWalkGoesOn() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run(
                "add",
                image,
                Trees.text(folder.resolve("bad"), "../plain/text"),
                Trees.text(folder.resolve("good"), "kept"));
        new Surgery(image)
                .changeEntry("bad", (form, bytes) -> IcbTag.FILE_TYPE.set(IcbTag.of(bytes), FileType.SYMBOLIC_LINK));
        Pitland.attempt("extract", image, folder.resolve("out")).failed(1, "/bad", "not recorded as a pathname");
        assertThat(folder.resolve("out/good")).hasContent("kept");
        assertThat(Pitland.attempt("ls", "-l", image).lines()).hasSize(2);
    }

    @Test
    void fault20BitsPastThePartitionAreNeverUsedAndAreAFinding() throws IOException {
        Path image = Pitland.format(folder, "-b 2048 --size=4M");
        Surgery surgery = new Surgery(image);
        long free = Long.parseLong(Pitland.run("info", image).facts().get("freeblocks"));
        surgery.spoil(
                surgery.first("Space Bitmap Descriptor"),
                bitmap -> Arrays.fill(
                        bitmap.array(), (int) SpaceBitmapDescriptor.LAYOUT.sizeOf(bitmap), bitmap.length(), (byte)
                                0xFF));
        assertThat(surgery.findingCodes()).containsExactly("bitmap-padding");
        Pitland.refuses(
                image,
                List.of("add", image, Trees.file(folder.resolve("large"), (int) free * 2048)),
                "no space",
                "2048 bytes");
        Pitland.run("add", image, Trees.file(folder.resolve("fits"), (int) (free - 1) * 2048));
        assertThat(Pitland.run("info", image).facts()).containsEntry("freeblocks", "0");
    }

    @Test
    void fault21NewPartitionsAreAMultipleOfEightBlocks() throws IOException {
        for (int blocks = 4001; blocks <= 4008; blocks++) {
            Surgery surgery = new Surgery(Pitland.format(folder, "--size=" + blocks * 512));
            assertThat(PartitionDescriptor.LENGTH.get(surgery.read(surgery.first("Partition Descriptor"))) % 8)
                    .isZero();
        }
    }
}
