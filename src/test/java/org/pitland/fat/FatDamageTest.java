package org.pitland.fat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.Fill;
import org.pitland.io.MemoryDevice;
import org.pitland.layout.Bytes;
import org.pitland.overlay.Overlay;
import org.pitland.testing.FatJudge;
import org.pitland.testing.Outcome;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.StructureWalk;

class FatDamageTest {
    /** Where the first table starts, in the volumes of this test. */
    private static final int TABLE = 512;

    @TempDir
    Path folder;

    private Path master(String options, int kilobytes) throws IOException {
        Trees.file(folder.resolve("tree/A.BIN"), 2000);
        Trees.file(folder.resolve("tree/B.BIN"), 2000);
        Trees.file(folder.resolve("tree/EFI/BOOT/a long name of a loader.efi"), 700);
        return FatJudge.master(folder.resolve("fat.img"), options, kilobytes, folder.resolve("tree"));
    }

    /** A.BIN has the clusters 2 to 5, and B.BIN 6 to 9. */
    @ParameterizedTest
    @CsvSource({
        "3, 2, fat-chain, loop",
        "3, 0, fat-chain, marked as free",
        "3, 60000, fat-chain, outside the volume",
        "3, 65535, fat-chain, hold only 1024",
        "4, 9, fat-cross-link, shares clusters"
    })
    void aDamagedChainIsNamedAndStopsEdits(int cluster, int successor, String code, String words) throws IOException {
        Path image = master("-F 16 -s 1 -R 1", 2200);
        Bytes bytes = Bytes.of(Files.readAllBytes(image));
        bytes.putNumber(TABLE + 2 * cluster, 2, successor);
        Files.write(image, bytes.array());

        Outcome check = Pitland.attempt("check", "--json", image);
        assertThat(check.status()).isEqualTo(4);
        assertThat(check.out()).contains(code, words, "fat-copies-differ");
        Pitland.refuses(image, List.of("mkdir", image, "new"), "damaged", words);
        Pitland.attempt("create", "--uefi", "fat.img", folder.resolve("x.iso"), folder)
                .failed(1, "fat.img is a damaged FAT image", words);
        assertThat(folder.resolve("x.iso")).doesNotExist();
    }

    /** Whatever the structures hold, reading ends with a result or an {@link IOException}, and an edit that is allowed leaves no error. */
    @ParameterizedTest
    @CsvSource({"-F 12 -s 1 -r 16, 64, 300", "-F 16 -s 1 -r 16, 2200, 60", "-F 32 -s 1, 34000, 40"})
    void randomDamageFailsOnlyCleanly(String options, int kilobytes, int usualRounds) throws IOException {
        byte[] sound = Files.readAllBytes(master(options, kilobytes));
        MemoryDevice base = new MemoryDevice(0);
        base.write(0, sound);
        // The rows of 32 bytes that hold structures. Unlike the files' noise, those have several zeros.
        int[] rows = IntStream.range(0, Math.min(sound.length, 1 << 20) / 32)
                .filter(row -> !Fill.isZero(sound, row * 32, 32))
                .filter(row -> IntStream.range(0, 32)
                                .filter(i -> sound[row * 32 + i] == 0)
                                .count()
                        > 3)
                .toArray();
        int refused = 0;
        int rounds = Integer.getInteger("pitland.rounds", usualRounds);
        for (int seed = 0; seed < rounds; seed++) {
            Random random = new Random(seed * 7919L);
            try (Overlay device = new Overlay(base)) {
                for (int i = random.nextInt(6); i >= 0; i--) {
                    int value = List.of(0, 255, random.nextInt(16), random.nextInt(256))
                            .get(random.nextInt(4));
                    device.write(
                            rows[random.nextInt(rows.length)] * 32L + random.nextInt(32), new byte[] {(byte) value});
                }
                device.resize(random.nextInt(20) == 0 ? random.nextInt(40_000) : sound.length);
                refused += survives(device) ? 0 : 1;
            } catch (RuntimeException | AssertionError e) {
                throw new AssertionError("seed " + seed, e);
            }
        }
        assertThat(refused).isBetween(rounds / 20, rounds - rounds / 20);
    }

    private static boolean survives(Overlay device) throws IOException {
        FatVolume volume;
        try {
            volume = FatVolume.open(device, device.whole()).orElseThrow(() -> new DamageException("no FAT"));
            volume.report();
            volume.layout().spaceMaps();
            for (StructureWalk walk = new StructureWalk(volume.layout().structures(), true); walk.pending() > 0; ) {
                walk.next().node().fields();
            }
            TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
                if (!entry.isFolder()) {
                    volume.content(entry).writeTo(OutputStream.nullOutputStream());
                }
                return true;
            });
        } catch (IOException damaged) {
            return false;
        }
        if (volume.damage().isPresent()) {
            return false;
        }
        VolumeEditor editor = volume.edit(Instant.EPOCH);
        editor.size().setGrowth(true);
        editor.createFile(
                EntryPath.parse("added file"), Content.of(new byte[70_000]), Attributes.of(0644, Instant.EPOCH));
        editor.finish();
        assertThat(volume.reopened().damage()).isEmpty();
        return true;
    }
}
