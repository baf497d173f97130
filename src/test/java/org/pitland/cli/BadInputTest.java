package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.IntegrityDescriptor;

class BadInputTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({
        "'',file is empty",
        "504b0304,zip archive",
        "4d436f6d70724844, CHD",
        "455646090d0aff00, E01",
        "4d454449412044455343524950544f52, MDS",
        "377abcaf271c,7z",
        "68656c6c6f,no UDF anchor"
    })
    void whatIsNoImageIsNamed(String hex, String words) throws IOException {
        Path file = Files.write(folder.resolve("file.iso"), HexFormat.of().parseHex(hex));
        Pitland.refuses(file, List.of("mkdir", file, "x"), "not a UDF image", words);
    }

    @Test
    void aMissingFileOrAFolderIsNamed() {
        Pitland.attempt("ls", folder.resolve("absent.img")).failed(1, "absent.img: no such file");
        Pitland.attempt("ls", folder).failed(1, "a folder, and neither an image nor a volume set");
    }

    @Test
    void aTruncatedImageOpensAsFarAsItGoesAndIsNotEdited() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.run("add", image, Trees.text(folder.resolve("a"), "early"), Trees.file(folder.resolve("b"), 3_000_000));
        byte[] whole = Files.readAllBytes(image);
        Files.write(image, Arrays.copyOf(whole, 1 << 20));
        Pitland.attempt("extract", image, folder.resolve("out")).failed(1, "/b: not extracted", "truncated", "MiB");
        assertThat(Manifests.ofFolder(folder.resolve("out")).lines())
                .singleElement()
                .asString()
                .endsWith("\ta");
        Pitland.refuses(image, List.of("mkdir", image, "x"), "truncated");
        Files.write(image, Arrays.copyOf(whole, 100_000));
        Pitland.attempt("ls", image).failed(1, "truncated");
    }

    @Test
    void aMissingSourceIsNamed() throws IOException {
        Path image = Pitland.format(folder, "");
        Pitland.refuses(
                image,
                List.of("add", image, Trees.text(folder.resolve("here"), ""), folder.resolve("gone")),
                "gone: no such file");
    }

    @Test
    void aReadOnlyFileIsNotChanged() throws IOException {
        Path image = Pitland.format(folder, "");
        Files.setPosixFilePermissions(image, PosixFilePermissions.fromString("r--r--r--"));
        Pitland.refuses(image, List.of("mkdir", image, "x"), "read-only");
    }

    @Test
    void aLockedFileIsNotChanged() throws IOException {
        Path image = Pitland.format(folder, "");
        try (FileChannel channel = FileChannel.open(image, StandardOpenOption.WRITE)) {
            assertThat(channel.lock().isValid()).isTrue();
            Pitland.refuses(image, List.of("mkdir", image, "x"), "locked");
        }
    }

    @Test
    void aFileHeldWithFlockIsNotChanged() throws IOException {
        Path image = Pitland.format(folder, "");
        Process holder = new ProcessBuilder(Peers.locate("flock"), image.toString(), "sh", "-c", "echo; cat").start();
        try {
            assertThat(holder.getInputStream().read()).isEqualTo('\n');
            Pitland.refuses(image, List.of("mkdir", image, "x"), "locked");
        } finally {
            holder.getOutputStream().close();
        }
    }

    @Test
    void anOpenVolumeIsReadButNotEdited() throws IOException {
        Path image = Pitland.format(folder, "");
        Surgery surgery = new Surgery(image);
        surgery.change(
                surgery.first("Logical Volume Integrity Descriptor"),
                bytes -> IntegrityDescriptor.TYPE.set(bytes, IntegrityDescriptor.OPEN));
        assertThat(Pitland.run("info", image).facts()).containsEntry("integrity", "opened");
        Pitland.refuses(image, List.of("mkdir", image, "x"), "marked open");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "protect x.img firm | 'firm' is not one of none, soft, hard",
                "ls --tree=hfs x.img | --tree: 'hfs' is not one of udf, iso",
                "ls -b big x.img | --blocksize: 'big' is not a whole number",
                "ls -b 99999999999 x.img | --blocksize: '99999999999' is out of range",
                "format x.img many | BLOCKS: 'many' is not a whole number"
            })
    void aWrongValueIsExplainedInEverydayWords(String typed, String words) {
        Pitland.attempt(Pitland.options(typed)).failed(2, words);
    }
}
