package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Progress;
import org.pitland.nio.Images;
import org.pitland.testing.Dumps;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;

/** However a dump tells of a lost sector, nothing passes that sector off as data. */
@ParameterizedClass
@EnumSource(LostSectorsTest.Evidence.class)
class LostSectorsTest {
    enum Evidence {
        DDRESCUE,
        MAP_OF_RAW_SECTORS,
        MAP_OF_A_COMPRESSED_IMAGE,
        DVDISASTER,
        EDC_OF_MODE_1,
        EDC_OF_MODE_2,
        CSO_BLOCK
    }

    private static final int SIZE = 1_300_000;
    private static final int LOST_AT = 600 * Dumps.SECTOR;

    private final Evidence evidence;

    @TempDir
    Path folder;

    private Path tree;
    private Path dump;

    LostSectorsTest(Evidence evidence) {
        this.evidence = evidence;
    }

    @BeforeEach
    void loseASector() throws IOException {
        tree = Trees.file(folder.resolve("tree/sound"), 5000).getParent();
        Path plain = Masters.genisoimage(Trees.file(tree.resolve("hurt"), SIZE).getParent(), "-udf -R -no-pad");
        byte[] image = Files.readAllBytes(plain);
        int lost = Dumps.offsetOf(image, tree.resolve("hurt")) + LOST_AT;
        int rawLost = lost / Dumps.SECTOR * Dumps.RAW;
        dump = folder.resolve("dump.iso");
        Path map = folder.resolve("dump.iso.map");
        switch (evidence) {
            case DDRESCUE -> {
                Path faults = Trees.text(folder.resolve("faults"), Dumps.map(image.length, lost, Dumps.SECTOR));
                Peers.program("ddrescue", "-q", "-b2048", "-H", faults, plain, dump, map);
                image = Files.readAllBytes(dump);
            }
            case MAP_OF_RAW_SECTORS -> {
                image = Dumps.raw(image, 1, 0);
                Trees.text(map, Dumps.map(image.length, rawLost + 100, 512));
            }
            case MAP_OF_A_COMPRESSED_IMAGE -> {
                Trees.text(map, Dumps.map(image.length, lost, Dumps.SECTOR).replace("\n", "\r\n"));
                image = Dumps.packed("gzip", plain);
                dump = folder.resolve("dump.iso.gz");
            }
            case DVDISASTER -> Dumps.mark(image, lost, lost / Dumps.SECTOR);
            case EDC_OF_MODE_1, EDC_OF_MODE_2 -> {
                image = Dumps.raw(image, evidence == Evidence.EDC_OF_MODE_1 ? 1 : 2, 0);
                image[rawLost + 1000] ^= 4;
            }
            case CSO_BLOCK -> {
                image = Dumps.cso(image, Dumps.SECTOR, 0);
                // The block was stored. Without its flag it is taken for a deflated one.
                image[24 + 4 * (lost / Dumps.SECTOR) + 3] &= 0x7F;
            }
        }
        Files.write(dump, image);
    }

    @Test
    void checkListsTheHurtFileWithItsLossAndNoOther() {
        assertThat(Pitland.attempt("check", dump).failed(4).lines())
                .filteredOn(line -> line.startsWith("error"))
                .singleElement()
                .asString()
                .contains("file-hurt", "/hurt: 2048 of its 1300000 bytes are lost");
    }

    @Test
    void noCommandAndNoProgramReadsItWithSuccess() throws IOException {
        Pitland.attempt("cat", dump, "hurt").failed(1, "is lost", "recover");
        Pitland.attempt("cat", "--tree=iso", dump, "hurt").failed(1, "is lost");
        Pitland.attempt("diff", dump, tree).failed(2, "is lost");
        Pitland.attempt("convert", dump, folder.resolve("new.iso")).failed(1, "is lost");
        Pitland.attempt("extract", dump, folder.resolve("out")).failed(1, "/hurt", "is lost");
        assertThat(folder.resolve("out/hurt")).doesNotExist();
        assertThat(folder.resolve("out/sound")).hasSameBinaryContentAs(tree.resolve("sound"));
        try (FileSystem disc = Images.open(dump)) {
            assertThatThrownBy(() -> Files.readAllBytes(disc.getPath("hurt"))).hasMessageContaining("is lost");
            assertThatThrownBy(() -> Files.copy(disc.getPath("hurt"), folder.resolve("copy")))
                    .hasMessageContaining("is lost");
        }
    }

    @Test
    void recoverGivesTheRestWithZerosInTheGap() throws IOException {
        assertThat(Pitland.attempt("recover", dump, folder.resolve("out"))
                        .failed(1, "2048 of its bytes")
                        .lines())
                .singleElement()
                .asString()
                .startsWith("partial");
        byte[] expected = Files.readAllBytes(tree.resolve("hurt"));
        Arrays.fill(expected, LOST_AT, LOST_AT + Dumps.SECTOR, (byte) 0);
        assertThat(folder.resolve("out/hurt")).hasBinaryContent(expected);
    }

    @Test
    void aCopyStillKnowsWhatIsLost() throws IOException {
        Path copy = folder.resolve("copy.iso");
        try (Document document = Document.open(dump, OpenOptions.READ, Clock.systemUTC())) {
            document.saveAs(copy, Progress.NONE);
        }
        Pitland.attempt("cat", copy, "hurt").failed(1, "is lost");
        assertThat(Pitland.run("cat", copy, "sound").bytes()).hasSize(5000);
    }
}
