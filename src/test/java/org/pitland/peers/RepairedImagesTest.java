package org.pitland.peers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.testing.Damages;
import org.pitland.testing.Manifests;
import org.pitland.testing.Peers;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Surgery;

@Slow
class RepairedImagesTest {
    @TempDir
    Path folder;

    @Test
    void theLinuxDriverReadsEveryRepairedImageAsWeDo() throws IOException {
        Peers.shared("tools/linux-udf");
        List<Path> images = new ArrayList<>();
        for (Damages.Damage damage : Damages.all()) {
            if (damage.mending() != Damages.Mending.NONE) {
                Path image = Files.move(damage.sound(folder), folder.resolve(damage.code() + images.size()));
                damage.cause().apply(new Surgery(image));
                Pitland.attempt("check", "--repair", image).failed(1);
                images.add(image);
            }
        }
        for (Map.Entry<Path, String> read : Peers.linuxManifests(images).entrySet()) {
            assertThat(read.getValue()).as(read.getKey().toString()).isEqualTo(Manifests.ofImage(read.getKey()));
        }
    }
}
