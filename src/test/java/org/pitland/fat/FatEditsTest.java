package org.pitland.fat;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.testing.FatJudge;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Trees;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;

/** Edits volumes that mkfs.vfat and mtools made, and has those tools judge the result. */
class FatEditsTest {
    private static final Attributes PLAIN = Attributes.of(0644, Instant.parse("2021-03-27T14:05:00Z"));
    private static final List<String> NAMES = List.of(
            "A.TXT",
            "lower.txt",
            "Mixed Case with spaces.conf",
            "Grüße ü.cfg",
            ".hidden",
            "a.b.c.d",
            "exactly13char",
            "x+y[1].efi",
            "n".repeat(200));

    @TempDir
    Path folder;

    private final NavigableMap<String, String> model = new TreeMap<>();

    private Path master(String options, int kilobytes) throws IOException {
        Trees.file(folder.resolve("tree/EFI/BOOT/BOOTX64.EFI"), 30_000);
        Trees.file(folder.resolve("tree/EFI/BOOT/grub.cfg"), 100);
        Trees.file(folder.resolve("tree/A rather long name, größer.txt"), 0);
        Path image = FatJudge.master(folder.resolve("fat.img"), options, kilobytes, folder.resolve("tree"));
        model.putAll(FatJudge.read(image));
        return image;
    }

    private static Map<String, String> listed(Volume volume) throws IOException {
        Map<String, String> found = new TreeMap<>();
        TreeWalk.below(
                volume,
                volume.root(),
                (folder, cause) -> {
                    throw cause;
                },
                entry -> {
                    found.put(entry.path().toString(), entry.isFolder() ? "" : Manifests.hash(volume.content(entry)));
                    return true;
                });
        return found;
    }

    private void addFile(VolumeEditor editor, String path, int size, int seed) throws IOException {
        Content content = Content.of(Trees.noise(size, seed));
        editor.createFile(EntryPath.parse(path), content, PLAIN);
        model.put(path, Manifests.hash(content));
    }

    private void editAtRandom(VolumeEditor editor, Random random) throws IOException {
        List<String> all = List.copyOf(model.keySet());
        List<String> folders = Stream.concat(
                        Stream.of(""),
                        all.stream().filter(path -> model.get(path).isEmpty() && path.length() < 500))
                .toList();
        String fresh = folders.get(random.nextInt(folders.size())) + "/"
                + (random.nextBoolean() ? "" : random.nextInt(1000)) + NAMES.get(random.nextInt(NAMES.size()));
        String old = all.get(random.nextInt(all.size()));
        Map<String, String> within = new TreeMap<>(model.subMap(old + "/", old + "0"));
        within.put(old, model.get(old));
        int kind = random.nextInt(10);
        if (model.containsKey(fresh)) {
            editor.changeLabels(Map.of("label", kind < 3 ? "" : "ESP " + kind));
        } else if (kind < 5) {
            addFile(editor, fresh, random.nextInt(1 << random.nextInt(19)), random.nextInt());
        } else if (kind < 7) {
            editor.createFolder(EntryPath.parse(fresh), PLAIN);
            model.put(fresh, "");
        } else if (kind == 7 && within.size() < all.size()) {
            editor.delete(EntryPath.parse(old));
            model.keySet().removeAll(within.keySet());
        } else if (!fresh.startsWith(old + "/")) {
            editor.move(EntryPath.parse(old), EntryPath.parse(fresh));
            model.keySet().removeAll(within.keySet());
            within.forEach((path, hash) -> model.put(fresh + path.substring(old.length()), hash));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "-F 12, 160",
        "-F 12 -s 1 -r 16 -f 1, 1900",
        "-F 16 -s 1 -n ESP, 2200",
        "-F 32 -s 1, 34000",
        "-S 2048, 400"
    })
    void randomEditsLeaveWhatTheToolsAccept(String options, int kilobytes) throws IOException {
        Path image = master(options, kilobytes);
        Random random = new Random(options.hashCode() + Long.getLong("pitland.seed", 0));
        try (Document document = Pitland.open(image)) {
            assertThat(listed(document.volume())).isEqualTo(model);
            for (int save = 0; save < 3; save++) {
                for (int edits = 0; edits < 4; edits++) {
                    document.edit("Edit", editor -> {
                        editor.setGrowth(true);
                        for (int i = 0; i < 10; i++) {
                            editAtRandom(editor, random);
                        }
                    });
                }
                document.save(Progress.NONE);
                assertThat(FatJudge.read(image)).isEqualTo(model);
                assertThat(listed(document.volume())).isEqualTo(model);
                assertThat(document.check(Progress.NONE).findings()).isEmpty();
            }
        }
    }

    @Test
    void aVolumeGrowsThroughAllThreeTypes() throws IOException {
        Path image = master("-F 12 -s 1 -n ESP", 200);
        for (String step : List.of("fat12 500000", "fat16 2000000", "fat32 32000000", "fat32 1000000")) {
            String[] words = step.split(" ", -1);
            try (Document document = Pitland.open(image)) {
                document.edit("Add", editor -> {
                    editor.setGrowth(true);
                    addFile(editor, "/" + step, Integer.parseInt(words[1]), 1);
                });
                document.save(Progress.NONE);
            }
            assertThat(Pitland.run("info", image).facts())
                    .containsEntry("format", words[0])
                    .containsEntry("label", "ESP");
            assertThat(FatJudge.read(image)).isEqualTo(model);
        }
    }

    @Test
    void namesAreOneInAnyCaseAndUnfitOnesAreRefused() throws IOException {
        Path image = master("", 200);

        Pitland.refuses(image, List.of("mkdir", image, "efi"), "already exists");
        Pitland.refuses(image, List.of("mkdir", image, "what?"), "a name on FAT");
        Pitland.refuses(image, List.of("mv", image, "EFI", "efi/boot/deep"), "into itself");
        Pitland.refuses(image, List.of("add", image, Trees.file(folder.resolve("large"), 300_000)), "no space left");
        Pitland.run("mv", image, "efi/boot/GRUB.CFG", "EFI/BOOT/Grub.cfg");
        assertThat(FatJudge.read(image)).containsKey("/EFI/BOOT/Grub.cfg").doesNotContainKey("/EFI/BOOT/grub.cfg");
    }

    @Test
    void aFatImageIsNotOverwrittenUnasked() throws IOException {
        Path image = master("", 200);
        byte[] before = Files.readAllBytes(image);

        Pitland.run("create", image, folder.resolve("tree"));

        assertThat(folder.resolve("fat.img~")).hasBinaryContent(before);
    }
}
