package org.pitland.udf.check;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Progress;
import org.pitland.iso9660.IsoProblem;
import org.pitland.layout.Bytes;
import org.pitland.ops.maintain.Check;
import org.pitland.testing.Damages;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.AllocationDescriptor;
import org.pitland.udf.descriptor.BlockAddress;
import org.pitland.udf.descriptor.FileExtent;
import org.pitland.udf.descriptor.FileIdentifier;
import org.pitland.udf.descriptor.IntegrityDescriptor;
import org.pitland.udf.descriptor.SpaceBitmapDescriptor;
import org.pitland.udf.disc.UdfProblem;
import org.pitland.volume.check.Finding;

/** Every kind of damage is found, with the right exit status, and is repaired as far as the manual promises. */
class CheckTest {
    /** The codes of damage that puts no data at risk, so that a check which finds nothing else succeeds. */
    private static final List<String> WARNINGS =
            List.of(("anchor-missing anchor-damaged anchors-differ main-sequence-damaged reserve-sequence-damaged"
                            + " sequences-differ descriptor-missing partition-overlap integrity-missing tag-location tag-form"
                            + " field-value labels-differ sparing-table-damaged vat-not-last metadata-damaged mirror-damaged"
                            + " mirror-shared totals-wrong identifier-crc unique-id next-unique-id bitmap-header bitmap-padding"
                            + " space-leaked free-count-wrong counts-wrong iso-field-value iso-parent-wrong iso-truncated")
                    .split(" ", -1));

    /**
     * Damage with a warning's code that stops a reader all the same: every anchor is lost, or the main partition
     * descriptor points to a record of free space that is not there.
     */
    private static final List<String> ERRORS = List.of(
            "anchor-missing --size=1M --label=all",
            "sequences-differ --size=1M --label=header0",
            "sequences-differ --size=1M --label=header12",
            "sequences-differ --size=1M --label=header24");

    @TempDir
    Path folder;

    static List<Damages.Damage> damages() {
        return Damages.all();
    }

    @ParameterizedTest
    @MethodSource("damages")
    void eachDamageIsFoundAndWhatCanBeRepairedIsCleanAfterwards(Damages.Damage damage) throws IOException {
        Path image = damage.sound(folder);
        String before = Manifests.ofImage(image);
        assertThat(Pitland.run("check", image).out()).endsWith("clean\n");
        damage.cause().apply(new Surgery(image));
        byte[] damaged = Files.readAllBytes(image);

        Outcome found = Pitland.attempt("check", image);
        assertThat(found.out()).contains(" " + damage.code() + " at block ");
        boolean harmless = WARNINGS.contains(damage.code()) && !ERRORS.contains(damage.toString());
        assertThat(found.status()).as(found.out()).isEqualTo(harmless ? 0 : 4);
        assertThat(image).hasBinaryContent(damaged);

        Outcome repair = Pitland.attempt("check", "--repair", image);
        if (damage.mending() == Damages.Mending.NONE) {
            assertThat(Pitland.attempt("check", image).out()).contains(" " + damage.code() + " at block ");
            return;
        }
        assertThat(repair.status()).as(repair.out() + repair.err()).isEqualTo(1);
        assertThat(Pitland.run("check", image).out()).endsWith("clean\n");
        String after = Manifests.ofImage(image);
        List<String> lost = new ArrayList<>(Manifests.contents(before));
        lost.removeAll(Manifests.contents(after));
        assertThat(lost).hasSize(damage.mending() == Damages.Mending.ALL_BUT_ONE_FILE ? 1 : 0);
        if (damage.mending() == Damages.Mending.SAME_TREE) {
            assertThat(after).isEqualTo(before);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void hardLinksKeepTheirOwnIdsWhenTheNextIdIsLostOrLags(boolean lost) throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        Pitland.run("ln", image, "a", "another");
        Surgery surgery = new Surgery(image);
        List<Long> before = nameIds(image);
        long integrity = surgery.first("Logical Volume Integrity Descriptor");
        if (lost) {
            surgery.zero(integrity);
        } else {
            surgery.change(integrity, bytes -> IntegrityDescriptor.NEXT_UNIQUE_ID.set(bytes, 16));
        }

        assertThat(Pitland.attempt("check", "--repair", image).status()).isEqualTo(1);
        assertThat(Pitland.run("check", image).out()).endsWith("clean\n");
        assertThat(nameIds(image)).isNotEmpty().isEqualTo(before);
    }

    private static List<Long> nameIds(Path image) throws IOException {
        Bytes bytes = Bytes.of(Files.readAllBytes(image));
        return new Surgery(image)
                .all("File Identifier Descriptor").stream()
                        .map(offset -> AllocationDescriptor.UNIQUE_ID.get(FileIdentifier.ICB.in(bytes.from(offset))))
                        .toList();
    }

    @Test
    void everyCodeHasADamageAndARowInTheManual() throws IOException {
        List<String> codes = Stream.<Enum<?>>concat(Stream.of(UdfProblem.values()), Stream.of(IsoProblem.values()))
                .map(Finding::codeOf)
                .toList();
        // A missing member takes a whole set, and is tested in VolumeSetTest. ReadingOrderTest has the two orders.
        assertThat(Stream.concat(
                        damages().stream().map(Damages.Damage::code),
                        Stream.of("member-missing", "iso-directory-order", "iso-continuation-order")))
                .containsAll(codes);
        assertThat(Files.readString(Path.of("docs/checking.md")))
                .contains(codes.stream().map(code -> "`" + code + "`").toList());
    }

    @Test
    void aRepairIsOnePendingEditThatCanBeUndone() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        Surgery surgery = new Surgery(image);
        surgery.zero(surgery.entry("/"));
        byte[] damaged = Files.readAllBytes(image);
        try (Document document = Document.openAnyway(image, OpenOptions.EDIT, Clock.systemUTC())) {
            assertThat(Check.repair(document, Progress.NONE)).isTrue();
            assertThat(document.history()).containsExactly("Repair");
            assertThat(Manifests.of(document.volume())).contains("lost+found/");
            document.undo();
            assertThat(document.bytes().read(0, damaged.length)).isEqualTo(damaged);
        }
        assertThat(image).hasBinaryContent(damaged);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5000})
    void dataThatADamagedEntryHasLostGoesToLostAndFound(int extentLength) throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        byte[] data = Pitland.run("cat", image, "b").bytes();
        new Surgery(image)
                .setExtents(
                        "b",
                        AllocationDescriptor.SHORT,
                        5000,
                        FileExtent.recorded(extentLength, new BlockAddress(0, 1 << 20)));
        Pitland.attempt("check", "--repair", image).failed(1);
        String name = Pitland.run("ls", image, "lost+found").out().strip();
        assertThat(Pitland.run("cat", image, "lost+found/" + name).bytes()).startsWith(data);
    }

    @Test
    void anEditDoesNotOverwriteFilesThatTheBitmapCallsFree() throws IOException {
        Path image = Damages.sound(folder, "--size=1M");
        String before = Manifests.ofImage(image);
        Surgery surgery = new Surgery(image);
        surgery.spoil(
                surgery.first("Space Bitmap Descriptor"),
                bytes -> bytes.putNumber(SpaceBitmapDescriptor.LAYOUT.size() + 1, 4, -1));
        Pitland.run("add", image, Trees.file(folder.resolve("new"), 5000));
        assertThat(Manifests.ofImage(image).lines()).containsAll(before.lines().toList());
        assertThat(Pitland.run("check", image).out()).endsWith("clean\n");
    }

    @Test
    void whatIsNoImageCannotBeCheckedAndMisuseHasItsOwnStatus() throws IOException {
        Pitland.attempt("check", Trees.file(folder.resolve("noise"), 900_000)).failed(8, "not a UDF image");
        Pitland.attempt("check", folder.resolve("absent")).failed(8, "no such file");
        Pitland.attempt("check").failed(16, "IMAGE");
    }
}
