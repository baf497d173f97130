package org.pitland.ops.maintain;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.testing.Installer;
import org.pitland.testing.Masters;
import org.pitland.testing.Media;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** After a wipe, no byte of the image tells a name or a content. */
class WipeTest {
    @TempDir
    Path folder;

    private Path tree;

    @BeforeEach
    void makeATree() throws IOException {
        tree = folder.resolve("tree");
        Trees.text(tree.resolve("secretdir/secretname.txt"), "secretword");
        for (int i = 0; i < 30; i++) {
            Trees.text(tree.resolve("secret-with-a-long-name-" + i), "secret".repeat(17 * i));
        }
        Files.createSymbolicLink(tree.resolve("link"), Path.of("secrettarget"));
    }

    private static String textOf(Path image) throws IOException {
        return new String(Files.readAllBytes(image), StandardCharsets.ISO_8859_1)
                .replace("\0", "")
                .toLowerCase(Locale.ROOT);
    }

    private static void assertWiped(Path image) throws IOException {
        assertThat(textOf(image).contains("secret")).isTrue();
        Pitland.run("wipe", "--files", image);
        assertThat(textOf(image).indexOf("secret")).isEqualTo(-1);
        assertThat(Pitland.run("check", image).out()).doesNotContain("error ");
        assertThat(Pitland.run("ls", image).out()).isEmpty();
    }

    @ParameterizedTest
    @MethodSource(Media.ALL)
    @ValueSource(strings = {"--size=20M -m bdre", "--size=2M -m mo"})
    void onEveryMedium(String options) throws IOException {
        Path image = folder.resolve("test.img");
        Pitland.run("create", Pitland.options(options), image, tree);
        if (options.matches(".*-m (cdr|worm)")) {
            Pitland.refuses(image, List.of("wipe", "--files", image), "write-once");
            return;
        }
        Pitland.run("mv", image, "secretdir", "secret-renamed");
        assertWiped(image);
        Pitland.run("add", image, tree.resolve("secretdir"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"-R -J", "-R -J -udf -b secret-with-a-long-name-29 -no-emul-boot"})
    void onMasteredImagesWithTheirBootImages(String options) throws IOException {
        assertWiped(Masters.genisoimage(tree, options));
    }

    @Test
    void inEarlierSessions() throws IOException {
        Path udf = folder.resolve("sessions.img");
        Pitland.run("create", "-b", 2048, udf, tree);
        Pitland.run("create", "-b", 2048, "--startblock", 2048, udf, tree);
        assertWiped(udf);

        Path iso = folder.resolve("sessions.iso");
        Peers.program("xorriso", "-outdev", iso, "-map", tree, "/");
        Peers.program("xorriso", "-dev", iso, "-map", tree, "/more");
        assertWiped(iso);
    }

    @ParameterizedTest
    @EnumSource(names = {"DEBIAN", "UBUNTU"})
    void onHybrids(Installer.Layout layout) throws IOException {
        Path image = new Installer(folder.resolve("installer"), layout, Installer.Place.FIRST).image;
        Pitland.run("add", image, tree);
        assertWiped(image);
        Peers.program("xorriso", "-indev", image, "-ls", "/");
    }
}
