package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;

/** 7-Zip and the UEFI firmware, on the kinds of volume that they support. */
@Slow
class OtherReadersTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"-b 2048 -r 1.02", "-m dvd", "-m dvdram", "-m mo", "-m bd", "-m bdre -r 2.60"})
    void sevenZipExtractsThePlainTree(String options) throws IOException {
        Path tree = Peers.tree("plain", folder.resolve("tree"));
        Path image = folder.resolve("plain.udf");
        Pitland.run("create", Pitland.options(options), image, tree);
        assertThat(Peers.program("7zz", "x", "-tudf", "-o" + folder.resolve("out"), image)
                        .out())
                .doesNotContain("WARNING");
        assertThat(Manifests.ofFolder(folder.resolve("out"))).isEqualTo(Manifests.ofFolder(tree));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-m hd", "-m dvd -r 1.02"})
    void theFirmwareListsThePlainTree(String options) throws IOException {
        Peers.locate("mcopy");
        Path tree = Peers.tree("plain", folder.resolve("tree"));
        Path image = folder.resolve("plain.udf");
        Pitland.run("create", Pitland.options(options), image, tree);
        assertThat(Peers.tool("uefi-udf", "--bs", options.contains("hd") ? 512 : 2048, image)
                        .out())
                .isEqualTo(Manifests.ofFolder(tree).replaceAll("\t[0-9a-f]{64}\t", "\t-\t"));
    }
}
