package org.pitland.udf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pitland.udf.descriptor.FileExtent.Type.CONTINUATION;
import static org.pitland.udf.descriptor.FileExtent.Type.HOLE;
import static org.pitland.udf.descriptor.FileExtent.Type.UNRECORDED;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.layout.Bytes;
import org.pitland.nio.Images;
import org.pitland.space.Extent;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.AllocationExtentDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.DescriptorType;
import org.pitland.udf.descriptor.EntityId;
import org.pitland.udf.descriptor.ExtendedAttribute;
import org.pitland.udf.descriptor.FileEntry;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.FileType;
import org.pitland.udf.descriptor.IcbTag;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.LogicalVolumeDescriptor;
import org.pitland.udf.descriptor.SectorExtent;
import org.pitland.udf.descriptor.SparingTable;
import org.pitland.udf.descriptor.Tag;
import org.pitland.udf.descriptor.VolumeDescriptorPointer;

/** Structures that Pitland reads but does not write, made by changing fields of its own images. */
class ReadingTest {
    private static final int BLOCK = 2048;

    @TempDir
    Path folder;

    private Path image;
    private Surgery surgery;
    private byte[] data;

    private void volumeWithFile(String options) throws IOException {
        image = Pitland.format(folder, "-b 2048 " + options);
        Path file = Trees.file(folder.resolve("file"), 6 * BLOCK);
        data = Files.readAllBytes(file);
        Pitland.run("add", image, file);
        surgery = new Surgery(image);
    }

    private byte[] blocks(int... numbers) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (int number : numbers) {
            out.writeBytes(
                    number < 0 ? new byte[BLOCK] : Arrays.copyOfRange(data, number * BLOCK, (number + 1) * BLOCK));
        }
        return out.toByteArray();
    }

    @ParameterizedTest
    @ValueSource(ints = {512, 1024, 2048, 4096, 8192, 16384, 32768})
    void everyBlockSizeIsDetected(int size) throws IOException {
        Path formatted = Pitland.format(folder, "--size=40M -b " + size);
        Pitland.run("add", formatted, Trees.mixed(folder.resolve("tree")) + "/.");
        assertThat(Pitland.run("info", formatted).facts()).containsEntry("blocksize", String.valueOf(size));
        assertThat(Manifests.ofImage(formatted)).isEqualTo(Manifests.ofFolder(folder.resolve("tree")));
    }

    /** Field fault 18. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2})
    void scatteredAndUnrecordedExtentsAndContinuationsAreFollowedInEveryForm(int code) throws IOException {
        volumeWithFile("");
        AllocationDescriptor form = AllocationDescriptor.of(code).orElseThrow();
        BlockAddress first = surgery.firstExtent("file").start();
        Bytes continuation = new Tag.Style(3, 1).begin(DescriptorType.ALLOCATION_EXTENT, BLOCK);
        AllocationExtentDescriptor.LENGTH.set(continuation, form.size());
        form.write(
                AllocationExtentDescriptor.descriptorsIn(continuation), FileExtent.recorded(2 * BLOCK, first.plus(1)));
        surgery.write(
                (surgery.partitionStart() + first.block() + 5) * BLOCK, Tag.seal(continuation, first.block() + 5));
        surgery.setExtents(
                "file",
                form,
                6 * BLOCK,
                FileExtent.recorded(BLOCK, first.plus(4)),
                new FileExtent(UNRECORDED, BLOCK, first.plus(3)),
                FileExtent.recorded(BLOCK, first),
                new FileExtent(HOLE, BLOCK, new BlockAddress(0, 0)),
                new FileExtent(CONTINUATION, BLOCK, first.plus(5)));

        assertThat(Pitland.run("cat", image, "file").bytes()).isEqualTo(blocks(4, -1, 0, -1, 1, 2));
        Pitland.run("rm", image, "file");
        try (Document document = Pitland.open(image)) {
            Audit.blocks(document.volume());
        }
    }

    @Test
    void aPointerContinuesTheSequenceAndTheHighestNumberPrevails() throws IOException {
        volumeWithFile("-l Old");
        Bytes newer = surgery.read(surgery.first("Logical Volume Descriptor"));
        LogicalVolumeDescriptor.LABEL.set(newer, "New");
        VolumeDescriptorPointer.SEQUENCE_NUMBER.set(newer, 50);
        Bytes older = newer.copy();
        LogicalVolumeDescriptor.LABEL.set(older, "Later but lower");
        VolumeDescriptorPointer.SEQUENCE_NUMBER.set(older, 20);
        surgery.write(200 * BLOCK, Tag.seal(newer, 200));
        surgery.write(201 * BLOCK, Tag.seal(older, 201));
        surgery.change(surgery.first("Terminating Descriptor"), pointer -> {
            Tag.IDENTIFIER.set(pointer, DescriptorType.VOLUME_POINTER.id());
            SectorExtent.write(VolumeDescriptorPointer.NEXT.in(pointer), new Extent(200, 16), BLOCK);
        });
        assertThat(Pitland.run("label", image).out()).isEqualTo("New\n");
    }

    @Test
    void theReserveSequenceServesWhenTheMainIsDamaged() throws IOException {
        volumeWithFile("-l Right");
        surgery.spoil(
                surgery.first("Logical Volume Descriptor"),
                descriptor -> LogicalVolumeDescriptor.LABEL.set(descriptor, "Wrong"));
        Outcome outcome = Pitland.run("label", image);
        assertThat(outcome.out()).isEqualTo("Right\n");
        assertThat(outcome.err()).contains("main volume descriptor sequence is damaged");
    }

    @Test
    void theIntegritySequenceIsFollowedToItsLastDescriptor() throws IOException {
        volumeWithFile("");
        long first = surgery.first("Logical Volume Integrity Descriptor");
        surgery.write(200 * BLOCK, Tag.seal(surgery.read(first), 200));
        surgery.change(first, descriptor -> {
            IntegrityDescriptor.TYPE.set(descriptor, IntegrityDescriptor.OPEN);
            SectorExtent.write(IntegrityDescriptor.NEXT.in(descriptor), new Extent(200, 4), BLOCK);
        });
        Pitland.run("mkdir", image, "folder");
        assertThat(Pitland.run("info", image).facts())
                .containsEntry("integrity", "closed")
                .containsEntry("numdirs", "2");
    }

    @Test
    void aSparedPacketIsReadAndWrittenInItsNewPlace() throws IOException {
        volumeWithFile("-m dvdrw");
        long start = surgery.partitionStart();
        List<Long> tables = surgery.all("Sparing Table");
        long spare = SparingTable.MAPPED.get(SparingTable.ENTRIES.in(surgery.read(tables.get(0))));
        for (int block = 0; block < 16; block++) {
            surgery.write((spare + block) * BLOCK, surgery.read((start + block) * BLOCK));
            surgery.zero((start + block) * BLOCK);
        }
        for (long table : tables) {
            surgery.change(table, bytes -> SparingTable.ORIGINAL.set(SparingTable.ENTRIES.in(bytes), 0));
        }
        Path other = Trees.file(folder.resolve("other"), 20 * BLOCK);
        Pitland.run("add", image, other);

        assertThat(Pitland.run("cat", image, "file").bytes()).isEqualTo(data);
        assertThat(other).hasBinaryContent(Pitland.run("cat", image, "other").bytes());
        for (int block = 0; block < 16; block++) {
            assertThat(surgery.read((start + block) * BLOCK).isZero()).isTrue();
        }
    }

    @Test
    void aDamagedBlockOfDuplicatedMetadataIsReadFromTheMirror() throws IOException {
        volumeWithFile("-m bdre");
        long root = surgery.entry("/");
        surgery.zero(surgery.entry("file"));
        surgery.zero(root);
        assertThat(Pitland.run("cat", image, "file").bytes()).isEqualTo(data);
        assertThat(surgery.findingCodes()).containsExactly("metadata-damaged");
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.50", "2.01"})
    void earlierGenerationsOfATableStayOpenable(String revision) throws IOException {
        volumeWithFile("-m cdr -r " + revision);
        String generation = Pitland.run("info", image).facts().get("vatblock");
        Pitland.run("rm", image, "file");
        assertThat(Pitland.run("ls", image).out()).isEmpty();
        assertThat(Pitland.run("cat", "--vatblock", generation, image, "file").bytes())
                .isEqualTo(data);
        Pitland.refuses(image, List.of("mkdir", "--vatblock", generation, image, "x"), "not its newest");
    }

    @Test
    void extendedAttributesSurviveEditsOfTheirEntry() throws IOException {
        volumeWithFile("");
        Pitland.run("mkdir", image, "folder");
        Bytes attributes = new Tag.Style(3, 1).begin(DescriptorType.ATTRIBUTE_HEADER, 24 + 56);
        Bytes attribute = attributes.from(24);
        ExtendedAttribute.HEAD.type().set(attribute, ExtendedAttribute.IMPLEMENTATION_USE);
        ExtendedAttribute.HEAD.length().set(attribute, 56);
        EntityId.IDENTIFIER.set(ExtendedAttribute.OWNER.in(attribute), "*Example");
        surgery.changeEntry("folder", (form, bytes) -> {
            Bytes content = form.descriptors.in(bytes).copy();
            form.attributesLength.set(bytes, attributes.length());
            form.attributes.in(bytes).put(0, Tag.seal(attributes, Tag.LOCATION.get(bytes)));
            form.descriptors.in(bytes).put(0, content);
        });
        Pitland.run(
                "add",
                "--to",
                "folder",
                image,
                Trees.mixed(folder.resolve("tree")).resolve("many") + "/.");

        assertThat(FileEntry.EXTENDED
                        .attributes
                        .in(surgery.read(surgery.entry("folder")))
                        .toArray())
                .isEqualTo(attributes.toArray());
        assertThat(Pitland.run("inspect", image, "--path", "folder").out()).contains("*Example");
        assertThat(Pitland.run("ls", image, "folder").lines()).hasSize(60);
    }

    private void giveTheFileAStream() throws IOException {
        volumeWithFile("");
        // A folder with one file becomes the file's stream directory.
        Pitland.run(
                "add",
                image,
                Trees.text(folder.resolve("streams/comment"), "a stream").getParent());
        long file = surgery.entry("file");
        long streams = surgery.entry("streams");
        long start = surgery.partitionStart();
        surgery.change(
                surgery.identifier("streams"),
                name -> FileIdentifier.CHARACTERISTICS.set(name, FileIdentifier.DELETED));
        surgery.changeEntry(
                streams, (form, bytes) -> IcbTag.FILE_TYPE.set(IcbTag.of(bytes), FileType.STREAM_DIRECTORY));
        surgery.changeEntry("/", (form, bytes) -> form.linkCount.set(bytes, 1));
        surgery.changeEntry(file, (form, bytes) -> {
            form.linkCount.set(bytes, 2);
            AllocationDescriptor.LONG.write(
                    form.streamDirectory.in(bytes),
                    FileExtent.recorded(BLOCK, new BlockAddress(0, streams / BLOCK - start)));
        });
    }

    @Test
    void aFileThatTheLibraryRewritesKeepsItsStreams() throws IOException {
        giveTheFileAStream();
        try (FileSystem disc = Images.open(image)) {
            Files.write(disc.getPath("/file"), Trees.noise(70_000, 5));
            Files.move(disc.getPath("/file"), disc.getPath("/renamed"));
        }

        assertThat(Pitland.run("cat", image, "renamed").bytes()).isEqualTo(Trees.noise(70_000, 5));
        assertThat(Pitland.run("cat", "--stream", "comment", image, "renamed").out())
                .isEqualTo("a stream");
        try (Document document = Pitland.open(image)) {
            Audit.blocks(document.volume());
        }
    }

    @Test
    void namedStreamsAreListedReadAndFreedWithTheirFile() throws IOException {
        giveTheFileAStream();
        Pitland.run("mv", image, "file", "renamed");

        assertThat(Pitland.run("ls", "--streams", image).lines()).containsExactly("renamed", "renamed:comment");
        assertThat(Pitland.run("cat", "--stream", "comment", image, "renamed").out())
                .isEqualTo("a stream");
        Pitland.run("rm", image, "renamed");
        try (Document document = Pitland.open(image)) {
            Audit.blocks(document.volume());
        }
    }

    @Test
    void aDamagedNameHidesOnlyItself() throws IOException {
        volumeWithFile("");
        Pitland.run("add", image, Trees.mixed(folder.resolve("tree")).resolve("many"));
        surgery.spoil(
                surgery.identifier("many/file-20"),
                name -> name.slice(0, Tag.SIZE).clear());
        Outcome listing = Pitland.attempt("ls", image, "many").failed(1, "names may be missing");
        assertThat(listing.lines()).hasSize(59).doesNotContain("file-20");
        Pitland.refuses(image, List.of("mkdir", image, "many/x"), "would lose names");
    }

    @Test
    void aFolderWithinItselfEndsTheWalk() throws IOException {
        volumeWithFile("");
        Pitland.run("mkdir", "-p", image, "a/b");
        Bytes pointer = FileIdentifier.ICB.in(surgery.read(surgery.identifier("a")));
        long entry = surgery.entry("a");
        surgery.change(
                surgery.identifier("a/b"), name -> FileIdentifier.ICB.in(name).put(0, pointer));
        surgery.change(entry, bytes -> {});
        assertThat(Pitland.attempt("ls", "-R", image).failed(1, "within itself").lines())
                .containsExactly("a", "a/b", "file");
        Pitland.refuses(image, List.of("rm", "-r", image, "a/b"), "two places");
    }
}
