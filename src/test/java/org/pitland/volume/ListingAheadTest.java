package org.pitland.volume;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.FileDevice;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

class ListingAheadTest {
    @TempDir
    Path folder;

    private static List<String> told(Path image, boolean parallel) throws IOException {
        List<String> told = new ArrayList<>();
        try (Document document = Pitland.open(image)) {
            Volume volume = document.volume();
            TreeWalk.Failures failures = (entry, cause) -> told.add("failed " + entry.path());
            TreeWalk.Visitor visitor = entry -> told.add(entry.toString());
            if (parallel) {
                TreeWalk.belowInParallel(volume, volume.root(), failures, visitor);
            } else {
                TreeWalk.below(volume, volume.root(), failures, visitor);
            }
            volume.findings().stream().map(Finding::message).sorted().forEach(told::add);
        }
        return told;
    }

    @Test
    void aParallelWalkTellsTheSameEntriesAndDamage() throws IOException {
        for (int i = 0; i < 120; i++) {
            Trees.file(folder.resolve("tree/a" + i % 12 + "/b" + i + "/file"), 10);
        }
        Path image = folder.resolve("image");
        Pitland.run("create", "-m", "dvd", image, folder.resolve("tree"));
        List<ByteRange> places = new ArrayList<>();
        try (Document document = Pitland.open(image)) {
            for (int i = 0; i < 120; i += 7) {
                Entry file = Lookup.entry(document.volume(), EntryPath.parse("a" + i % 12 + "/b" + i + "/file"));
                places.add(document.volume().layout().placeOf(file));
            }
        }
        try (FileDevice file = FileDevice.openForWriting(image)) {
            for (ByteRange place : places) {
                file.write(place.start(), new byte[16]);
            }
        }

        assertThat(told(image, true)).isEqualTo(told(image, false)).hasSize(12 + 2 * 120 + places.size());
    }
}
