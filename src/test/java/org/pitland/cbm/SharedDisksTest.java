package org.pitland.cbm;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.cbm.descriptor.SideSector;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;

/** Images that drives, VICE and cc1541 wrote, with cbmimage's listings. */
class SharedDisksTest {
    private static final Pattern FILE_LINE = Pattern.compile(" *(\\d+) (\".*?) +(\\w{3}) +(?:- +)?(\\d+)/ *(\\d+).*");

    @TempDir
    Path folder;

    private Path image(String name) throws IOException {
        return Files.write(
                folder.resolve(name),
                Peers.program("xz", "-dc", Peers.shared("images/cbm/" + name + ".xz"))
                        .bytes());
    }

    private static byte[] payload(String name) throws IOException {
        return Files.readAllBytes(Peers.shared("images/cbm/payload/" + name + ".bin"));
    }

    static Stream<Arguments> index() throws IOException {
        return Files.readAllLines(Peers.shared("images/cbm/index.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(row -> Arguments.of(row[0], row[1]));
    }

    /** Headers, files and free blocks, without partition tables and without what only one of the listings says. */
    private static List<String> essence(List<String> listing) {
        return listing.stream()
                .filter(line -> line.matches(" *\\d+ .*") && !line.matches(".*(\" +(SYS|CNP|D81) .*|partition \\d+)"))
                .map(line -> FILE_LINE
                        .matcher(line)
                        .replaceAll("$1 $2 $3 $4/$5")
                        .replace(" NAT ", " DIR ")
                        .strip())
                .sorted()
                .toList();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("index")
    void givesItsListingAndVerdict(String name, String verdict) throws IOException {
        Path image = image(name);
        List<String> found = Disks.findings(image).stream()
                .filter(finding -> finding.severity() != Finding.Severity.NOTE)
                .map(Finding::message)
                .toList();
        List<String> expected = new ArrayList<>();
        Pattern.compile("\\d+/\\d+")
                .matcher(verdict)
                .results()
                .map(MatchResult::group)
                .forEach(place -> expected.add(
                        verdict.contains(place + " allocated")
                                ? place + " is allocated but unused"
                                : "loops at " + place));
        if (verdict.equals("three block counts one too low")) {
            expected.addAll(
                    List.of("63 blocks, but it has 64", "58 blocks, but it has 59", "55 blocks, but it has 56"));
        }
        assertThat(expected.isEmpty()).isEqualTo(verdict.equals("clean"));
        assertThat(found)
                .zipSatisfy(expected, (message, words) -> assertThat(message).contains(words));

        Path listing = Peers.shared("images/cbm").resolve(name + ".dir");
        if (Files.exists(listing)) {
            // cbmimage leaves out all of a native track 1, and counts a 1581 subdirectory's own directory track.
            String theirs = Files.readString(listing, ISO_8859_1).replace(" 790 BLOCKS", " 754 BLOCKS");
            if (name.matches("empty-.dn.*")) {
                theirs = Pattern.compile("(\\d+) BLOCKS")
                        .matcher(theirs)
                        .replaceAll(free -> (Integer.parseInt(free.group(1)) + 192) + " BLOCKS");
            }
            assertThat(essence(Pitland.run("ls", "--native", "-R", image).lines()))
                    .isEqualTo(essence(theirs.lines().toList()));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "vice-rel.d71, small.prg, small",
        "vice-rel.d71, text.seq, text",
        "vice-rel.d71, big.usr, big",
        "vice-rel.d82, relbig.rel200, rel-big",
        "vice-rel.d82, big2.usr, big",
        "vice-subdirs.d2m, partition 1/sub1/text.seq, text",
        "vice-subdirs.d2m, partition 1/relbig.rel200, rel-big",
        "carved-subdirs.dnp, sub1/sub2/deep.prg, small",
        "cc1541-speeddos40.d64, tail.prg, tail",
        "cc1541-speeddos40.d64, big.prg, big",
        "errorbytes35.d64, text.seq, text"
    })
    void givesItsPayload(String name, String path, String payload) throws IOException {
        assertThat(Pitland.run("cat", image(name), path).bytes()).isEqualTo(payload(payload));
    }

    @Test
    void aRelativeFileEndsWithTheBlankRecordThatFillsItsLastBlock() throws IOException {
        byte[] expected = Arrays.copyOf(payload("rel-small"), 35_050);
        expected[35_000] = (byte) 0xFF;

        assertThat(Pitland.run("cat", image("vice-rel.d71"), "relsmall.rel50").bytes())
                .isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "empty.d64, --id=64",
        "empty.d71, --id=71",
        "empty.d80, --id=80",
        "empty.d81, --id=81",
        "empty.d82, --id=82",
        "empty-ddn.d1m, --id=D1",
        "empty-hdn.d2m, --id=D2",
        "empty-edn.d4m, --id=D4",
        "empty-dd8.d1m, --id=D1 --partitions=1581"
    })
    void formatsByteForByteAsTheDriveDoes(String name, String options) throws IOException {
        Path ours = folder.resolve("our-" + name);
        Pitland.run("format", "--label=EMPTY", Pitland.options(options), ours);

        assertThat(ours).hasSameBinaryContentAs(image(name));
    }

    @ParameterizedTest
    @CsvSource({
        "vice-rel.d71, small.prg text.seq relsmall.rel50 big.usr",
        "vice-rel.d82, small.prg text.seq relbig.rel200 big.usr big2.usr",
        "relfiletest.d64, te.prg rel.rel150",
        "relfiletest.d81, te.prg rel.rel150",
        "carved-subdirs.dnp, small.prg relbig.rel200"
    })
    void choosesTheBlocksThatTheDriveChose(String name, String files) throws IOException {
        Path theirs = image(name);
        Path ours = folder.resolve("our-" + name);
        Pitland.run("extract", theirs, folder.resolve("files"));
        Pitland.run("format", ours);

        for (String file : Pitland.options(files)) {
            Pitland.run("add", ours, folder.resolve("files").resolve(file));
            // A real drive takes each later side sector one block after VICE does.
            List<String> chosen = Disks.links(theirs, file);
            assertThat(Disks.links(ours, file))
                    .as(file)
                    .hasSameSizeAs(chosen)
                    .startsWith(chosen.stream()
                            .limit(file.equals("rel.rel150") ? SideSector.LINKS : chosen.size())
                            .toArray(String[]::new));
        }
    }

    @Test
    void geosFilesComeOutAsCbmconvertWritesThemAndGoBackIn() throws IOException {
        Path theirs = image("geoutools.d81");
        Path copy = folder.resolve("copy.d71");
        Pitland.run("convert", theirs, copy);
        List<String> expected = Manifests.contents(Manifests.ofFolder(OtherToolsTest.unpack(theirs)));

        assertThat(Manifests.contents(Manifests.ofImage(theirs))).hasSize(5).isEqualTo(expected);
        assertThat(Manifests.contents(Manifests.ofFolder(OtherToolsTest.unpack(copy))))
                .isEqualTo(expected);
        assertThat(Disks.findings(copy)).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("index")
    void repairLeavesItCleanAndAnEditKeepsIt(String name) throws IOException {
        Path image = image(name);
        List<String> names = Pitland.run("ls", "-R", image).lines();
        assertThat(Pitland.attempt("check", "--repair", image).status()).isIn(0, 1);
        assertThat(Pitland.run("ls", "-R", image).lines()).isEqualTo(names);
        String before = Manifests.ofImage(image);

        Disks.edit(image, editor -> Disks.add(editor, "newcomer.rel20", 5000));
        assertThat(Pitland.run("cat", image, "newcomer.rel20").bytes()).isEqualTo(Trees.noise(5000, 5000));
        assertThat(Disks.findings(image)).allMatch(finding -> finding.severity() == Finding.Severity.NOTE);
        Pitland.run("rm", image, "newcomer");
        assertThat(Manifests.ofImage(image)).isEqualTo(before);
    }
}
