package org.pitland.container;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.Progress;
import org.pitland.testing.Dumps;
import org.pitland.testing.Masters;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Surgery;
import org.pitland.testing.Trees;

class RescueMapsTest {
    @TempDir
    Path folder;

    private Path image;
    private byte[] bytes;
    private int data;

    @BeforeEach
    void makeAnImage() throws IOException {
        Path file = Trees.file(folder.resolve("tree/d/f"), 9000);
        image = Files.move(Masters.genisoimage(folder.resolve("tree"), "-udf -R"), folder.resolve("disc.iso"));
        bytes = Files.readAllBytes(image);
        data = Dumps.offsetOf(bytes, file);
    }

    private Path map(String name, long start) throws IOException {
        return Trees.text(folder.resolve(name), Dumps.map(bytes.length, start, 2048));
    }

    @Test
    void aMapMayBeNamedAndMustThenBeOne() throws IOException {
        Pitland.attempt("cat", "--map", map("rescue.log", data), image, "d/f")
                .failed(1, "rescue.log lists it as unread");
        Pitland.attempt("ls", "--map", Trees.text(folder.resolve("notes"), "0 + 1\nhello"), image)
                .failed(1, "not a ddrescue map", "line 2");
        Pitland.attempt("ls", "--map", folder.resolve("absent"), image).failed(1, "absent: no such file");
    }

    @Test
    void aMapThatSharesOnlyTheStemCountsWhereItFits() throws IOException {
        map("disc.map", data);
        Pitland.run("cat", image, "d/f");
        Arrays.fill(bytes, data, data + 2048, (byte) 0);
        Pitland.attempt("cat", Files.write(image, bytes), "d/f").failed(1, "is lost");
    }

    @Test
    void aLostSpareHurtsNoFileAndTheDumpIsNotEdited() throws IOException {
        Arrays.fill(bytes, 256 * 2048, 257 * 2048, (byte) 0);
        Files.write(image, bytes);
        map("disc.iso.map", 256 * 2048);
        assertThat(Pitland.run("check", image).out()).contains("anchor-missing", "sectors-lost");
        assertThat(Pitland.run("cat", image, "d/f").bytes()).hasSize(9000);
        Pitland.refuses(image, List.of("mkdir", image, "x"), "finish the rescue");
    }

    @Test
    void aLostSectorInAnIsoDirectoryDoesNotPassForItsEnd() throws IOException {
        map("disc.iso.map", new Surgery(image).isoRecord("d/f") / 2048 * 2048);
        Pitland.attempt("ls", "--tree=iso", image, "d").failed(1, "is lost");
    }

    @Test
    void aMarkerOfAnotherSectorIsAFilesOwnContent() throws IOException {
        Dumps.mark(bytes, data, 7);
        assertThat(Pitland.run("cat", Files.write(image, bytes), "d/f").out()).startsWith("dvdisaster");
    }

    private Path saveAs(String name) throws IOException {
        try (Document document = Document.open(image, OpenOptions.READ, Clock.systemUTC())) {
            document.saveAs(folder.resolve(name), Progress.NONE);
        }
        return folder.resolve(name);
    }

    @Test
    void aCopysMapIsOneForDdrescueAndGoesWhenASoundCopyReplacesIt() throws IOException {
        Path map = map("disc.iso.map", data);
        saveAs("copy.iso");
        assertThat(Peers.program("ddrescuelog", "-b2048", "-l-", folder.resolve("copy.iso.map"))
                        .out()
                        .strip())
                .isEqualTo(Integer.toString(data / 2048));
        Files.delete(map);
        Pitland.run("cat", saveAs("copy.iso"), "d/f");
        assertThat(folder.resolve("copy.iso.map")).doesNotExist();
    }

    @Test
    void aCopyNeitherOverwritesNorAdoptsAnotherFilesMap() throws IOException {
        map("old.iso.map", data);
        assertThatThrownBy(() -> saveAs("old.iso")).hasMessageContaining("old.iso.map lists lost sectors");
        map("blank.map", 0);
        assertThatThrownBy(() -> saveAs("blank.iso")).hasMessageContaining("blank.map lists lost sectors");
        map("disc.iso.map", data);
        Path notes = Trees.text(folder.resolve("copy.iso.map"), "notes");
        assertThatThrownBy(() -> saveAs("copy.iso")).hasMessageContaining("that file exists");
        assertThat(notes).hasContent("notes");
        assertThat(folder.resolve("copy.iso")).doesNotExist();
    }
}
