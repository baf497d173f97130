package org.pitland.udf.edit;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Fill;
import org.pitland.io.Progress;
import org.pitland.space.Extent;
import org.pitland.testing.Audit;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Report;
import org.pitland.volume.structure.SpaceMap;

/** Random edits, undo, redo, save and reopening, against a simple model, on every kind of partition. */
@Slow
class RandomEditsTest {
    private static final int STEPS = 120;

    /** What a path holds: its manifest row, and which file it is a name of. */
    private record Item(String row, int identity) {
        boolean isFolder() {
            return row.startsWith("d");
        }
    }

    @TempDir
    Path folder;

    private Random random;
    private Document document;
    private TreeMap<String, Item> model = new TreeMap<>();
    private final Deque<TreeMap<String, Item>> past = new ArrayDeque<>();
    private final Deque<TreeMap<String, Item>> future = new ArrayDeque<>();
    private int refusals;

    static Stream<Arguments> volumes() {
        return Stream.of(
                        "-r 1.02",
                        "-r 2.01",
                        "-b 2048 -r 1.50",
                        "-b 4096 --space=freedbitmap",
                        "--space=unalloctable",
                        "--space=freedtable --ad=long",
                        "--strategy=4096",
                        "-m cdrw",
                        "-m cdr -r 1.50",
                        "-m dvdr",
                        "-m bdr",
                        "-m worm",
                        "-m mo",
                        "-m dvd",
                        "-r 2.50",
                        "-r 2.60 --duplicate-metadata --spartable",
                        "-m bd",
                        "-m bdre")
                .flatMap(options -> Stream.of(1, 2).map(seed -> Arguments.of(options, seed)));
    }

    @ParameterizedTest
    @MethodSource("volumes")
    void theVolumeFollowsTheModelAndAccountsForEveryBlock(String options, int seed) throws IOException {
        random = new Random(options.hashCode() * 31L + seed);
        // The second volume is small, so that it fills up and fragments.
        boolean narrow = !options.contains("-m") && !options.contains("-b");
        Path image = Pitland.format(
                folder,
                options + " --size=" + (seed == 1 ? "3M" : narrow ? "600K" : "2M")
                        + (options.contains("spar") ? " --sparspace=32" : ""));
        document = Pitland.open(image);
        int saves = 0;
        for (int step = 0; step < STEPS; step++) {
            int choice = random.nextInt(20);
            if (choice < 2 && !past.isEmpty()) {
                document.undo();
                future.push(model);
                model = past.pop();
            } else if (choice < 4 && !future.isEmpty()) {
                document.redo();
                past.push(model);
                model = future.pop();
            } else if (choice == 4 || step == STEPS - 1) {
                save(image);
                saves++;
            } else {
                edit();
            }
            Map<String, String> rows = new HashMap<>();
            model.forEach((path, item) -> rows.put(path, item.row));
            assertThat(Manifests.of(document.volume())).as("step %d", step).isEqualTo(Manifests.join(rows));
            if (step % 4 == 3) {
                Audit.blocks(document.volume());
                checkCounts();
            }
        }
        document.close();
        assertThat(saves).isPositive();
        assertThat(refusals).isLessThan(STEPS * 3 / 4);
    }

    private void save(Path image) throws IOException {
        byte[] before = Files.readAllBytes(image);
        byte[] promised = document.bytes().read(0, (int) document.bytes().size());
        boolean modified = document.isModified();
        document.save(Progress.NONE);
        assertThat(Arrays.mismatch(Files.readAllBytes(image), promised))
                .as("where the file differs from what was shown")
                .isEqualTo(-1);
        int size = document.volume().summary().blockSize();
        for (int at = 0; document.volume().writeStatus().isWriteOnce() && at < before.length; at += size) {
            if (!Fill.isZero(before, at, size) && !Arrays.equals(before, at, at + size, promised, at, at + size)) {
                throw new AssertionError("block " + at / size + " of a write-once volume was rewritten");
            }
        }
        if (modified) {
            document.close();
            document = Pitland.open(image);
            past.clear();
            future.clear();
        }
    }

    private void checkCounts() throws IOException {
        Volume volume = document.volume();
        long folders = model.values().stream().filter(Item::isFolder).count();
        assertThat(volume.report().facts())
                .contains(new Report.Fact("numfiles", model.size() - folders), new Report.Fact("numdirs", folders + 1));
        long free = 0;
        for (SpaceMap map : volume.layout().spaceMaps()) {
            free += map.partition() == 0 ? map.freeSpace().countFree(new Extent(0, map.blocks())) : 0;
        }
        assertThat(volume.summary().free() / volume.summary().blockSize()).isEqualTo(free);
        for (Map.Entry<String, Item> entry : model.entrySet()) {
            Item item = entry.getValue();
            long links = item.isFolder()
                    ? 1
                            + model.entrySet().stream()
                                    .filter(other -> other.getValue().isFolder()
                                            && EntryPath.parse(other.getKey())
                                                    .parent()
                                                    .equals(EntryPath.parse(entry.getKey())))
                                    .count()
                    : model.values().stream().filter(item::equals).count();
            assertThat(volume.find(EntryPath.parse(entry.getKey()))
                            .orElseThrow()
                            .links())
                    .as(entry.getKey())
                    .isEqualTo(links);
        }
    }

    private void edit() throws IOException {
        TreeMap<String, Item> next = new TreeMap<>(model);
        int operations = random.nextInt(6) == 0 ? 25 : 1;
        try {
            document.edit("random", editor -> {
                for (int i = 0; i < operations; i++) {
                    operate(editor, next, operations == 1);
                }
            });
        } catch (NoSpaceException full) {
            refusals++;
            return;
        }
        if (document.history().size() > past.size()) {
            past.push(model);
            future.clear();
            model = next;
        }
    }

    private void operate(VolumeEditor editor, Map<String, Item> tree, boolean large) throws IOException {
        Attributes attributes = Attributes.of(0644, document.now());
        String fresh = freshPath(tree);
        EntryPath path = EntryPath.parse(fresh);
        String old = tree.isEmpty() ? "" : new ArrayList<>(tree.keySet()).get(random.nextInt(tree.size()));
        int choice = old.isEmpty() ? 0 : random.nextInt(12);
        if (choice < 2) {
            editor.createFolder(path, attributes);
            tree.put(fresh, new Item("d\t-\t-", random.nextInt()));
        } else if (choice < 6) {
            Content content = Content.of(
                    Trees.noise(random.nextInt(large && random.nextBoolean() ? 90_000 : 2500), random.nextLong()));
            editor.createFile(path, content, attributes);
            tree.put(fresh, new Item(Manifests.file(content), random.nextInt()));
        } else if (choice == 6) {
            editor.createSymbolicLink(path, "../" + path.name(), attributes);
            tree.put(fresh, new Item("l\t-\t../" + path.name(), random.nextInt()));
        } else if (choice == 7 && !tree.get(old).isFolder()) {
            editor.createHardLink(path, EntryPath.parse(old));
            tree.put(fresh, tree.get(old));
        } else if (choice == 8 && !fresh.startsWith(old + "/")) {
            editor.move(EntryPath.parse(old), path);
            below(tree, old).forEach(moved -> tree.put(fresh + moved.substring(old.length()), tree.remove(moved)));
        } else {
            editor.delete(EntryPath.parse(old));
            below(tree, old).forEach(tree::remove);
        }
    }

    private static List<String> below(Map<String, Item> tree, String path) {
        return tree.keySet().stream()
                .filter(other -> other.equals(path) || other.startsWith(path + "/"))
                .toList();
    }

    private String freshPath(Map<String, Item> tree) {
        List<String> folders =
                tree.keySet().stream().filter(path -> tree.get(path).isFolder()).toList();
        String parent =
                folders.isEmpty() || random.nextInt(3) == 0 ? "" : folders.get(random.nextInt(folders.size())) + "/";
        return parent
                + (random.nextBoolean() ? "n" : "Ж").repeat(random.nextInt(100))
                + Integer.toHexString(random.nextInt());
    }
}
