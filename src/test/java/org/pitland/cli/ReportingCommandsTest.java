package org.pitland.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;
import org.pitland.udf.descriptor.FileEntry;

class ReportingCommandsTest {
    @TempDir
    Path folder;

    private Path image;

    @BeforeEach
    void addATree() throws IOException {
        image = Pitland.format(folder, "-b 2048 -l Example");
        Pitland.run("add", image, Trees.mixed(folder.resolve("tree")) + "/.");
    }

    /** Every value that a key has anywhere in a JSON text. */
    private static List<String> valuesOf(String key, Outcome outcome) throws IOException {
        List<String> values = new ArrayList<>();
        try (JsonParser parser = new JsonFactory().createParser(outcome.bytes())) {
            while (parser.nextToken() != null) {
                if (parser.currentToken().isScalarValue() && key.equals(parser.currentName())) {
                    values.add(parser.getText());
                }
            }
        }
        return values;
    }

    @Test
    void listingShowsNamesOrPathsFromTheRoot() {
        assertThat(Pitland.run("ls", image, "/docs").lines()).containsExactly("deep", "empty", "hard");
        assertThat(Pitland.run("ls", "-R", image, "link").lines()).containsExactly("docs/deep/Привет.txt");
        assertThat(Pitland.run("ls", "-l", image).out())
                .containsPattern("(?m)^-rw.* 2 .* 70001 .* big.bin$")
                .contains("link -> docs/deep");
    }

    @Test
    void namesStayTextInATerminalAndInJson() throws IOException {
        String name = "a\033[2J\n\"\u202Eb";
        Pitland.run("mkdir", image, "docs/deep/" + name);
        assertThat(Pitland.run("ls", image, "docs/deep").lines()).first().isEqualTo("a\\x1b[2J\\n\"\\u202eb");
        Outcome json = Pitland.run("ls", "--json", image, "docs/deep");
        assertThat(valuesOf("name", json)).containsExactly(name, "Привет.txt");
        assertThat(json.out().strip()).matches("[ -~]+");
    }

    @Test
    void inspectShowsTheTreeAndADescriptorsFields() throws IOException {
        assertThat(Pitland.run("inspect", image).out())
                .containsSubsequence(
                        "Volume Recognition Sequence",
                        "NSR03",
                        "Anchor",
                        "Logical Volume Descriptor: Example",
                        "Space Bitmap",
                        "File Set Descriptor",
                        "File Identifier Descriptor: a.txt",
                        "Extended File Entry");
        assertThat(Pitland.run("inspect", image, "--block", 256).out())
                .containsPattern("Descriptor CRC +\\d+ +holds")
                .contains("32768 bytes at sector 96");
        assertThat(Pitland.run("inspect", image, "--path", "big.bin").out())
                .containsPattern("56 +8 +Information Length +70001");
        assertThat(valuesOf("title", Pitland.run("inspect", "--json", image)))
                .contains("Primary Volume Descriptor", "Pathname");
    }

    @Test
    void inspectSaysWhenACrcDoesNotHold() throws IOException {
        Surgery surgery = new Surgery(image);
        surgery.spoil(surgery.entry("a.txt"), bytes -> FileEntry.EXTENDED.uid.set(bytes, 99));
        assertThat(valuesOf("valid", Pitland.attempt("inspect", "--json", image, "--path", "a.txt")))
                .containsExactly("true", "false");
    }

    @Test
    void bitmapTellsWhereABlocksBitIsAndWhoOwnsTheBlock() throws IOException {
        Surgery surgery = new Surgery(image);
        long block = surgery.firstExtent("docs/deep/Привет.txt").start().block() + 1;
        long offset = surgery.first("Space Bitmap Descriptor") + 24 + block / 8;
        assertThat(Pitland.run("bitmap", image, "--block", surgery.partitionStart() + block)
                        .lines())
                .contains("state=used", "byte=" + offset, "bit=" + block % 8, "owner=Data of /docs/deep/Привет.txt");
        assertThat(surgery.read(offset).byteAt(0) >> (block % 8) & 1).isZero();
        assertThat(Pitland.run("bitmap", image, "--partition", 0, "--block", 3000)
                        .lines())
                .contains("state=free", "owner=none");
        assertThat(valuesOf("free", Pitland.run("bitmap", "--json", image)))
                .isEqualTo(valuesOf("freeblocks", Pitland.run("info", "--json", image)));
        Pitland.attempt("bitmap", image, "--block", 4096).failed(1, "blocks 0 to 4095");
    }

    @Test
    void identifiersArePrintedInTheEncodingAskedFor() {
        Pitland.run("label", image, "é");
        assertThat(Pitland.run("label", "--u8", image).bytes()).containsExactly(0xE9, '\n');
        assertThat(Pitland.run("label", "--u16", image).bytes()).containsExactly(0, 0xE9, '\n');
    }

    @Test
    void misuseExitsWith2() {
        Pitland.attempt("lss", image).failed(2, "neither a command nor a file");
        Pitland.attempt("cat", image).failed(2, "PATH");
        Pitland.attempt("ls", "--wrong", image).failed(2, "--wrong");
    }

    @Test
    void everyCommandHasHelpAndTheLauncherKnowsIt() {
        List<String> launcher = List.of(InstalledHelp.commandNames().split(" \\| ", -1));

        for (String name : Cli.COMMANDS) {
            assertThat(Pitland.run(Pitland.options(name), "--help").out()).contains("Usage: pitland " + name);
            assertThat(launcher).contains(Pitland.options(name).get(0));
        }
    }
}
