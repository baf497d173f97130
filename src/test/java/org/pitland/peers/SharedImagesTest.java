package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.layout.FieldValue;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.text.Text;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** Images that other programs wrote. */
class SharedImagesTest {
    @TempDir
    Path folder;

    static Stream<Arguments> images() throws IOException {
        return Peers.imageIndex().stream().map(row -> Arguments.of(row.get(0), row.get(1)));
    }

    @ParameterizedTest
    @MethodSource("images")
    void extractsToItsManifestAndShowsItsLabel(String name, String label) throws IOException {
        Path image = Peers.image(name, folder);
        Pitland.run("extract", image, folder.resolve("out"));
        assertThat(Manifests.ofFolder(folder.resolve("out")))
                .isEqualTo(Files.readString(Peers.shared("images/udf/" + name + ".manifest")));
        assertThat(Pitland.run("info", image).facts()).containsEntry("label", label);
    }

    @ParameterizedTest
    @MethodSource("images")
    void checkFindsNoErrorAndARepairKeepsTheTreeAndLeavesNothingToMend(String name) throws IOException {
        Path image = Peers.image(name, folder);
        Pitland.run("check", image);
        assertThat(Pitland.attempt("check", "--repair", image).status()).isIn(0, 1);
        assertThat(Pitland.run("check", image).out()).doesNotContain("--repair can");
        assertThat(Manifests.ofImage(image))
                .isEqualTo(Files.readString(Peers.shared("images/udf/" + name + ".manifest")));
    }

    @ParameterizedTest
    @MethodSource("images")
    void infoPrintsWhatUdfinfoPrints(String name) throws IOException {
        Path image = Peers.image(name, folder);
        Outcome ours = Pitland.run("info", image);
        List<String> theirs = Peers.program(
                        "udfinfo", "--utf8", "--startblock=" + ours.facts().getOrDefault("startblock", "0"), image)
                .out()
                .transform(text -> Stream.of(text.stripTrailing().split("\n", -1)))
                .map(Text::printable)
                .toList();
        assertThat(ours.lines()).isEqualTo(theirs);
    }

    @ParameterizedTest
    @MethodSource("images")
    void everyDescriptorDecodesWithItsChecksumsHolding(String name) throws IOException {
        try (Document document = Pitland.open(Peers.image(name, folder))) {
            StructureIndex index = StructureIndex.complete(document.volume().layout());
            assertThat(index.firstUnreadable()).isEmpty();
            Audit.index(document.volume());
            List<Structure> descriptors =
                    index.descriptorsIn(new ByteRange(0, document.bytes().size()));
            assertThat(descriptors).hasSizeGreaterThan(10);
            for (Structure descriptor : descriptors) {
                assertThat(descriptor.fields())
                        .as(descriptor.describe())
                        .isNotEmpty()
                        .noneMatch(field -> field.validity() == FieldValue.Validity.INVALID);
            }
        }
    }
}
