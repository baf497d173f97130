package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;

/** Every image that another program wrote takes an added file and a deletion. */
@Slow
class SharedImageEditsTest {
    @TempDir
    Path folder;

    @Test
    void theLinuxDriverThenReadsTheExpectedTree() throws IOException {
        Path added = Trees.file(folder.resolve("added.bin"), 300_000);
        Map<Path, String> expected = new LinkedHashMap<>();
        for (List<String> row : Peers.imageIndex()) {
            String name = row.get(0);
            Path image = Peers.image(name, folder);
            Path tree = folder.resolve(name);
            Pitland.run("extract", image, tree);
            Files.copy(added, tree.resolve("added.bin"));
            Pitland.run("add", image, added, Trees.text(folder.resolve("doomed"), "x"));
            String victim = Pitland.run("ls", image).lines().stream()
                    .filter(entry -> !entry.equals("added.bin") && !entry.equals("doomed"))
                    .findFirst()
                    .orElse("doomed");
            Pitland.run("rm", "-r", image, victim, "doomed");
            if (!victim.equals("doomed")) {
                Trees.delete(tree.resolve(victim));
            }
            assertThat(Manifests.ofImage(image)).as(name).isEqualTo(Manifests.ofFolder(tree));
            // The driver reads neither mkudfiso's original, nor a later session unless it is told where that starts.
            if (name.contains("multi-0")) {
                String start = Pitland.run("info", image).facts().get("startblock");
                assertThat(Peers.tool("linux-udf", "manifest", "-o", "session=" + start, image)
                                .out())
                        .as(name)
                        .isEqualTo(Manifests.ofFolder(tree));
            } else if (!name.contains("mkudfiso")) {
                expected.put(image, Manifests.ofFolder(tree));
            }
        }
        assertThat(Peers.linuxManifests(List.copyOf(expected.keySet())))
                .allSatisfy((image, manifest) ->
                        assertThat(manifest).as(image.toString()).isEqualTo(expected.get(image)));
    }
}
