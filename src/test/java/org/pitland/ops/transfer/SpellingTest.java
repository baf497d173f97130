package org.pitland.ops.transfer;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.document.Document;
import org.pitland.io.Progress;
import org.pitland.testing.Manifests;
import org.pitland.testing.Masters;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

class SpellingTest {
    @TempDir
    Path folder;

    private Path image(String options) throws IOException {
        Trees.text(folder.resolve("tree/Autounattend.xml"), "old");
        Trees.text(folder.resolve("tree/Sources/Caf\u00e9.txt"), "old");
        return Masters.genisoimage(folder.resolve("tree"), options);
    }

    private Path sources() throws IOException {
        Trees.text(folder.resolve("new/autounattend.XML"), "new");
        Trees.text(folder.resolve("new/SOURCES/CAFE\u0301.TXT"), "new");
        Trees.text(folder.resolve("new/SOURCES/more.txt"), "new");
        return folder.resolve("new/.");
    }

    @ParameterizedTest
    @CsvSource({
        "-udf -J, udf, --ignore-case",
        "-udf -J -A OSCDIMG, udf, ''",
        "-J -p IMAPI2, iso, ''",
        "-J -R -A CDIMAGE, iso, ''"
    })
    void namesThatDifferInCaseOrNormalFormAreOne(String options, String type, String flag) throws IOException {
        Path image = image(options);
        Pitland.refuses(image, List.of("add", Pitland.options(flag), image, sources()), "already exists");
        Pitland.run("add", "--replace", Pitland.options(flag), image, sources());
        Pitland.run("add", "--to", "sources", Pitland.options(flag), image, Trees.text(folder.resolve("last"), "new"));
        for (String name : List.of("Autounattend.xml", "Sources/Caf\u00e9.txt", "Sources/more.txt", "Sources/last")) {
            Trees.text(folder.resolve("tree/" + name), "new");
        }
        assertThat(Masters.readBy7Zip(image, type)).isEqualTo(Manifests.ofFolder(folder.resolve("tree")));
    }

    @ParameterizedTest
    @CsvSource({"-udf -J -p cdimage.debian.org, ''", "-udf -J -A OSCDIMG, --no-ignore-case"})
    void otherwiseTheyStayApart(String options, String flag) throws IOException {
        Path image = image(options);
        Pitland.run("add", Pitland.options(flag), image, sources());
        assertThat(Pitland.run("ls", image).lines()).hasSize(4);
    }

    @Test
    void sourcesClashWithEachOtherAndTheWindowHearsOfIt() throws IOException {
        Path image = image("-udf -A OSCDIMG");
        Trees.text(folder.resolve("new/extra/a"), "one");
        Trees.text(folder.resolve("new/extra/A"), "two");
        try (Document document = Pitland.open(image)) {
            List<ImportNode> nodes =
                    HostScan.of(List.of(sources()), document, Progress.NONE).sources();
            assertThat(Importer.clashes(document.volume(), nodes, EntryPath.ROOT))
                    .map(clash -> clash.path().toString().toLowerCase(Locale.ROOT))
                    .containsExactlyInAnyOrder("/autounattend.xml", "/sources/caf\u00e9.txt", "/extra/a");
        }
        Pitland.run("add", "--replace", image, sources());
        assertThat(Pitland.run("ls", image, "extra").lines()).hasSize(1);
    }
}
