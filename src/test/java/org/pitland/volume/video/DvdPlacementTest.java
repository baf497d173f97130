package org.pitland.volume.video;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.Masters;
import org.pitland.testing.Outcome;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;

/** DVDs of dvdauthor, edited. genisoimage tells the right distances, and isoinfo and libdvdread where the files are. */
class DvdPlacementTest {
    private static final int SECTOR = 2048;
    private static final Pattern ISOINFO_ROW = Pattern.compile("\\[ *(\\d+) 00] +(\\w+\\.(?:IFO|VOB|BUP))");

    private static final String LIBDVDREAD = """
    import ctypes, sys
    library = ctypes.CDLL("libdvdread.so.8")
    library.DVDOpen.restype = ctypes.c_void_p
    disc = ctypes.c_void_p(library.DVDOpen(sys.argv[1].encode()))
    for name in sys.argv[2:]:
        size = ctypes.c_uint32()
        sector = library.UDFFindFile(disc, b"/VIDEO_TS/" + name.encode(), ctypes.byref(size)) if disc else 0
        print(f"{name}={sector}")
    """;

    private static final String LIBUDFREAD = """
    import ctypes, sys
    library = ctypes.CDLL("libudfread.so.0")
    library.udfread_init.restype = library.udfread_file_open.restype = ctypes.c_void_p
    disc = ctypes.c_void_p(library.udfread_init())
    opened = library.udfread_open(disc, sys.argv[1].encode()) == 0
    sys.exit(0 if opened and library.udfread_file_open(disc, b"/BDMV/index.bdmv") else 1)
    """;

    @TempDir
    static Path folder;

    /** Two DVDs of two title sets. The first title set is longer in {@code longer}. */
    private static Path dvd;

    private static Path longer;

    @BeforeAll
    static void author() throws IOException {
        for (int seconds : List.of(1, 3)) {
            Peers.program(
                    "ffmpeg",
                    Pitland.options(
                            "-loglevel error -f lavfi -i color=blue:s=352x288 -f lavfi -i anullsrc=r=48000 -target pal-dvd -s 352x288 -t "
                                    + seconds),
                    folder.resolve(seconds + ".mpg"));
        }
        dvd = authored("dvd", "1.mpg");
        longer = authored("longer", "3.mpg");
    }

    private static Path authored(String name, String firstTitle) throws IOException {
        Path tree = folder.resolve(name);
        for (List<?> step : List.of(
                List.of("-t", folder.resolve(firstTitle)), List.of("-t", folder.resolve("1.mpg")), List.of("-T"))) {
            Peers.program("env", "VIDEO_FORMAT=PAL", Peers.locate("dvdauthor"), "-o", tree, step);
        }
        Trees.file(tree.resolve("ZZ.BIN"), 30_000);
        return tree;
    }

    private static Path file(Path tree, String name) {
        return tree.resolve("VIDEO_TS").resolve(name);
    }

    private static Path imageOf(String maker) throws IOException {
        if (maker.startsWith("genisoimage")) {
            return Masters.genisoimage(dvd, maker.substring("genisoimage".length()));
        }
        Path image = Files.createTempDirectory(folder, "made").resolve("dvd.iso");
        Pitland.run(Pitland.options(maker), image, dvd);
        return image;
    }

    private static Map<String, Long> byIsoinfo(Path image) throws IOException {
        return ISOINFO_ROW
                .matcher(Peers.program("isoinfo", "-l", "-i", image).out())
                .results()
                .collect(Collectors.toMap(row -> row.group(2), row -> Long.valueOf(row.group(1))));
    }

    private static Map<String, Long> byLibdvdread(Path image, Collection<String> names) throws IOException {
        Map<String, Long> sectors = new HashMap<>();
        Peers.program("python3", "-c", LIBDVDREAD, image, names)
                .facts()
                .forEach((name, sector) -> sectors.put(name, Long.valueOf(sector)));
        return sectors;
    }

    private static void assertPlays(Path image, Path tree) throws IOException {
        Map<String, Long> reference = byIsoinfo(Masters.genisoimage(tree, "-dvd-video"));
        Map<String, Long> sectors = byIsoinfo(image);
        if (!Pitland.run("info", image).out().contains("format=iso9660")) {
            assertThat(byLibdvdread(image, reference.keySet())).isEqualTo(sectors);
        }
        byte[] bytes = Files.readAllBytes(image);
        assertThat(sectors).hasSize(8);
        for (String name : reference.keySet()) {
            assertThat(sectors.get(name) - sectors.get("VIDEO_TS.IFO"))
                    .as(name)
                    .isEqualTo(reference.get(name) - reference.get("VIDEO_TS.IFO"));
            int start = (int) (sectors.get(name) * SECTOR);
            assertThat(file(tree, name))
                    .hasBinaryContent(Arrays.copyOfRange(bytes, start, start + (int) Files.size(file(tree, name))));
        }
        Outcome check = Pitland.attempt("check", image);
        assertThat(check.status()).as(check.out()).isZero();
    }

    /** A plain ISO 9660 DVD: a bridge without the descriptors that announce UDF. */
    private static Path plain() throws IOException {
        Path image = imageOf("genisoimage -dvd-video");
        byte[] bytes = Files.readAllBytes(image);
        Arrays.fill(bytes, 18 * SECTOR, 257 * SECTOR, (byte) 0);
        return Files.write(image, bytes);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"genisoimage -dvd-video -J -R", "create", "create -m dvdram -r 1.02 --bridge --size 8M", "plain"
            })
    void theFilesKeepTheirDistancesThroughAHistoryOfEdits(String maker) throws IOException {
        Path image = maker.equals("plain") ? plain() : imageOf(maker);
        Map<String, Long> first = byIsoinfo(image);
        Pitland.run(
                "add", "--replace", "--to", "VIDEO_TS", image, file(dvd, "VTS_01_0.IFO"), file(dvd, "VTS_02_1.VOB"));
        Pitland.run("add", "--in-place", "--to", "VIDEO_TS", image, file(dvd, "VTS_01_0.BUP"));
        Pitland.run("add", "--replace", image, dvd.resolve("VIDEO_TS"));
        Pitland.run("rm", image, "VIDEO_TS/VIDEO_TS.IFO", "VIDEO_TS/VTS_01_1.VOB");
        Pitland.run("add", "--to", "VIDEO_TS", image, file(dvd, "VTS_01_1.VOB"));
        Pitland.run("add", "--to", "VIDEO_TS", image, file(dvd, "VIDEO_TS.IFO"));
        assertThat(byIsoinfo(image)).isEqualTo(first);
        assertPlays(image, dvd);

        // Another file takes the gap, and a file arrives while the folder has another name.
        Pitland.run("rm", image, "VIDEO_TS/VTS_01_1.VOB");
        Pitland.run("add", image, Trees.file(folder.resolve("filler"), 60_000), file(dvd, "VTS_01_1.VOB"));
        Pitland.run("mv", image, "VIDEO_TS", "FILM");
        Pitland.run("mv", image, "VTS_01_1.VOB", "FILM/VTS_01_1.VOB");
        Pitland.run("mv", image, "FILM", "VIDEO_TS");
        assertPlays(image, dvd);

        Pitland.refuses(
                image,
                List.of("add", "--replace", "--to", "VIDEO_TS", image, file(longer, "VTS_01_1.VOB")),
                "do not fit");
        Pitland.run("add", "--replace", image, longer.resolve("VIDEO_TS"));
        assertPlays(image, longer);
        Pitland.run("rm", image, "filler");
        Pitland.run("resize", image, "min");
        assertPlays(image, longer);
        assertThat(Peers.program("isoinfo", "-x", "/ZZ.BIN;1", "-i", image).bytes())
                .isEqualTo(Files.readAllBytes(dvd.resolve("ZZ.BIN")));

        Path copy = Files.createTempDirectory(folder, "copy").resolve("copy.iso");
        Pitland.run("convert", image, copy);
        assertPlays(copy, longer);
        Pitland.run("rm", "-r", image, "VIDEO_TS");
        Pitland.run("check", image);
    }

    @Test
    void aBackupCannotBeALinkToItsOriginal() throws IOException {
        Path image = imageOf("create");
        Pitland.run("rm", image, "VIDEO_TS/VTS_01_0.BUP");
        Pitland.refuses(
                image, List.of("ln", image, "VIDEO_TS/VTS_01_0.IFO", "VIDEO_TS/VTS_01_0.BUP"), "shares its data");
    }

    @ParameterizedTest
    @ValueSource(strings = {"genisoimage -udf -J", "genisoimage -R"})
    void checkFindsMisplacedFilesAndRepairMovesThem(String maker) throws IOException {
        Path image = imageOf(maker);
        Outcome check = Pitland.attempt("check", image);
        assertThat(check.status()).isEqualTo(4);
        assertThat(check.out()).containsOnlyOnce("dvd-file-misplaced");
        assertThat(Pitland.attempt("check", "--repair", image).status()).isEqualTo(1);
        assertPlays(image, dvd);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "-m dvd",
                "-m dvd -r 1.50",
                "-m dvd -r 2.01",
                "-m dvdr -r 1.50",
                "-m dvdrw -r 1.50",
                "-m dvdram -r 1.02",
                "-m dvdram -r 1.02 --bridge",
                "-m hd",
                "-m bd",
                "-m bdr",
                "-m bdre"
            })
    void aWarningComesExactlyWhereThePlayersLibrariesFail(String options) throws IOException {
        Path tree = Files.createTempDirectory(folder, "both");
        Trees.file(tree.resolve("VIDEO_TS/VTS_01_1.VOB"), 3 * SECTOR);
        Trees.file(tree.resolve("BDMV/index.bdmv"), 100);
        Path image = tree.resolveSibling(tree.getFileName() + ".img");
        String warnings =
                Pitland.run("create", Pitland.options(options), image, tree).err();
        assertThat(warnings.contains("libdvdread"))
                .isEqualTo(byLibdvdread(image, List.of("VTS_01_1.VOB")).containsValue(0L));
        assertThat(warnings.contains("libudfread"))
                .isEqualTo(Peers.attempt("python3", "-c", LIBUDFREAD, image).status() != 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"genisoimage -dvd-video", "plain"})
    void filesThatArriveOneByOneInOneSaveFindTheirPlaces(String maker) throws IOException {
        Path image = maker.equals("plain") ? plain() : imageOf(maker);
        EntryPath video = EntryPath.parse("VIDEO_TS");
        try (Document document = Pitland.open(image);
                Stream<Path> listing = Files.list(longer.resolve("VIDEO_TS"))) {
            Edits.delete(document, List.of(video));
            Edits.newFolder(document, video);
            List<Path> files = new ArrayList<>(listing.sorted().toList());
            Collections.shuffle(files, new Random(maker.length()));
            for (Path file : files) {
                Importer.add(
                        document,
                        HostScan.of(List.of(file), document, Progress.NONE).sources(),
                        video,
                        OnClash.REFUSE,
                        Progress.NONE);
            }
            document.save(Progress.NONE);
        }
        assertPlays(image, longer);
    }

    @Test
    void aFullVolumeTakesTheSameFilesAgain() throws IOException {
        Path image = imageOf("create -m dvdram -r 1.02 --bridge");
        int free = Integer.parseInt(Pitland.run("info", image).facts().get("freeblocks"));
        Pitland.run("add", image, Trees.file(folder.resolve("rest"), (free - 1) * SECTOR));
        Pitland.run("add", "--replace", image, dvd.resolve("VIDEO_TS"));
        assertPlays(image, dvd);
    }
}
