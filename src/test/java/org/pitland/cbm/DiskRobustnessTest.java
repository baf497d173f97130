package org.pitland.cbm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pitland.cbm.descriptor.ChainBlock;
import org.pitland.document.Document;
import org.pitland.fuzz.Specimen;
import org.pitland.io.Progress;
import org.pitland.ops.maintain.Check;
import org.pitland.testing.PowerCuts;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.volume.entry.EntryPath;

/** Power cuts during a save, and fields that hold anything at all. */
@Slow
class DiskRobustnessTest {
    private static final int MUTANTS = Integer.getInteger("pitland.mutants", 40);

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"--commodore=d64", "--commodore=d81", "--commodore=dnp --tracks=1"})
    void aPowerCutLeavesTheOldDiskOrTheNew(String options) throws IOException {
        PowerCuts.survives(Disks.sound(folder, options), editor -> {
            editor.delete(EntryPath.parse("a.prg"));
            Disks.add(editor, Disks.hasFolders(options) ? "d/new.seq" : "new.seq", 300);
            Disks.add(editor, "a.prg", 1100);
        });
    }

    /** Small numbers make links that lead somewhere, which random bytes seldom do. */
    @ParameterizedTest
    @ValueSource(
            strings = {
                "--commodore=d64 --tracks=42",
                "--commodore=d71",
                "--commodore=d80",
                "--commodore=d81",
                "--commodore=d1m",
                "--commodore=dnp --tracks=1"
            })
    void anyLinkIsAnsweredAndOneRepairMendsAllThatHasAFix(String options) throws IOException {
        Random random = new Random(Long.getLong("pitland.seed", 0));
        try (Specimen specimen = new Specimen(Disks.sound(folder, options))) {
            Document document = specimen.document();
            List<Long> places = specimen.spots().stream()
                    .filter(spot -> spot.name().endsWith(": Track"))
                    .map(spot -> spot.range().start())
                    .filter(offset -> offset % ChainBlock.SIZE < 24 || offset % 32 == 3)
                    .toList();
            for (int mutant = 0; mutant < MUTANTS; mutant++) {
                for (int i = random.nextInt(4); i >= 0; i--) {
                    byte[] link = document.bytes().read(places.get(random.nextInt(places.size())), 2);
                    boolean anywhere = random.nextInt(3) == 0;
                    specimen.change(
                            anywhere
                                    ? specimen.spots()
                                            .get(random.nextInt(specimen.spots().size()))
                                            .range()
                                            .start()
                                    : places.get(random.nextInt(places.size())),
                            random.nextInt(4) == 0 ? Trees.noise(2, random.nextLong()) : link,
                            false);
                }
                specimen.exercise();
                if (document.volume().writeStatus().repairRefusal().isEmpty()) {
                    assertThat(Check.findings(document, Progress.NONE))
                            .as("mutant %d", mutant)
                            .noneMatch(finding -> finding.fix().isPresent());
                }
                while (document.isModified()) {
                    document.undo();
                }
            }
        }
    }
}
