package org.pitland.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.HostScan;
import org.pitland.ops.transfer.Importer;
import org.pitland.ops.transfer.OnClash;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;

class ChangedSourcesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"-m dvd --bridge", "--size=2M", "--size=8M -m cdr", "--size=16M -r 2.50"})
    void aFileThatIsLeftOutGivesWayToTheOneThatItReplaced(String options) throws IOException {
        Path tree = Trees.file(folder.resolve("tree/large"), 300_000).getParent();
        Trees.text(tree.resolve("small"), "saved");
        Path image = folder.resolve("test.img");
        Pitland.run("create", Pitland.options(options), image, tree);
        List<Path> sources = List.of(
                Trees.file(folder.resolve("large"), 9000),
                Trees.file(folder.resolve("small"), 7000),
                Trees.file(folder.resolve("new"), 5000));
        try (Document document = Pitland.open(image)) {
            Importer.add(
                    document,
                    HostScan.of(sources, document, Progress.NONE).sources(),
                    EntryPath.ROOT,
                    OnClash.REPLACE,
                    Progress.NONE);
            for (Path source : sources) {
                Files.writeString(source, "changed");
            }
            assertThat(ChangedSources.in(document)).hasSize(3);
            ChangedSources.resolve(document, ChangedSources.in(document), false);
            document.save(Progress.NONE);
        }
        assertThat(Manifests.ofImage(image)).isEqualTo(Manifests.ofFolder(tree));
    }
}
