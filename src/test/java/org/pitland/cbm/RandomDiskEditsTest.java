package org.pitland.cbm;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pitland.cbm.descriptor.CbmName;
import org.pitland.document.Document;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.Bytes;
import org.pitland.ops.edit.Edits;
import org.pitland.ops.maintain.Check;
import org.pitland.testing.Manifests;
import org.pitland.testing.Pitland;
import org.pitland.testing.Slow;
import org.pitland.testing.Trees;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.BlockUse;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** Seeded edits, after each of which the disk must match a model of its files and check clean. */
@Slow
class RandomDiskEditsTest {
    private static final int STEPS = Integer.getInteger("pitland.steps", 60);
    private static final Bytes FOLDER = Bytes.zeroed(0);

    @TempDir
    Path folder;

    private Random random;
    private Document document;
    private boolean folders;
    private Map<EntryPath, Bytes> model = new LinkedHashMap<>();
    private EntryPath home;

    static List<String> kinds() {
        return Disks.KINDS;
    }

    @ParameterizedTest
    @MethodSource("kinds")
    void theDiskMatchesItsModel(String options) throws IOException {
        random = new Random(options.hashCode() + Long.getLong("pitland.seed", 0));
        folders = Disks.hasFolders(options);
        Path image = Disks.empty(folder, options);
        int applied = 0;
        try (Document opened = Pitland.open(image)) {
            document = opened;
            List<Entry> partitions = document.volume().list(document.volume().root());
            partitions.forEach(partition -> model.put(partition.path(), FOLDER));
            home = partitions.isEmpty() ? EntryPath.ROOT : partitions.get(0).path();
            long free = document.volume().summary().free();
            for (int step = 0; step < STEPS; step++) {
                applied += attempt(step) ? 1 : 0;
                assertThat(Check.findings(document, Progress.NONE)).isEmpty();
                if (step % 10 == 9) {
                    document.save(Progress.NONE);
                    assertThat(Manifests.ofImage(image)).isEqualTo(manifest());
                }
            }
            assertTreeOwnsWhatIsAllocated(document.volume());
            Edits.delete(
                    document,
                    List.copyOf(model.keySet().stream()
                            .filter(path -> path.depth() > home.depth())
                            .toList()));
            assertThat(Check.findings(document, Progress.NONE)).isEmpty();
            // A native root keeps the blocks that it has grown by outside its own, but these runs do not get so far.
            assertThat(document.volume().summary().free()).isEqualTo(free);
        }
        assertThat(applied).isGreaterThan(STEPS / 2);
    }

    /** An edit may only be refused for lack of room, and a refusal or an undo must restore every byte. */
    private boolean attempt(int step) throws IOException {
        byte[] before = bytes();
        Map<EntryPath, Bytes> old = new LinkedHashMap<>(model);
        try {
            document.edit("Step", editor -> edit(editor, step));
            if (random.nextInt(10) > 0) {
                return true;
            }
            document.undo();
        } catch (FileSystemException refusal) {
            assertThat(refusal.getReason()).containsAnyOf("no space", "another partition", "720 blocks");
        }
        assertThat(Arrays.equals(bytes(), before)).isTrue();
        model = old;
        return false;
    }

    private byte[] bytes() throws IOException {
        return document.bytes().read(0, (int) document.bytes().size());
    }

    private void edit(VolumeEditor editor, int step) throws IOException {
        for (int i = random.nextInt(3); i >= 0; i--) {
            List<EntryPath> entries = model.keySet().stream()
                    .filter(path -> path.depth() > home.depth())
                    .toList();
            List<EntryPath> parents = Stream.concat(
                            Stream.of(home), model.keySet().stream().filter(path -> model.get(path) == FOLDER))
                    .toList();
            EntryPath parent = parents.get(random.nextInt(parents.size()));
            String stem = List.of("n", "N ", "%2F", "%FF.").get(random.nextInt(4)) + step + "-" + i;
            int choice = entries.isEmpty() ? 9 : random.nextInt(10);
            EntryPath victim = entries.isEmpty() ? home : entries.get(random.nextInt(entries.size()));
            if (choice < 2) {
                editor.delete(victim);
                model.keySet().removeIf(path -> path.startsWith(victim));
            } else if (choice == 2 && model.get(victim) != FOLDER) {
                editor.delete(victim);
                create(editor, victim);
            } else if (choice == 3
                    && !parent.startsWith(victim)
                    && !victim.name().endsWith("cvt")) {
                move(
                        editor,
                        victim,
                        parent.child(stem
                                + (model.get(victim) == FOLDER
                                        ? ""
                                        : victim.name().substring(victim.name().lastIndexOf('.')))));
            } else if (choice == 4 && folders) {
                editor.createFolder(parent.child(stem), Disks.PLAIN);
                model.put(parent.child(stem), FOLDER);
            } else {
                String extension = List.of(".prg", ".seq", ".usr", ".del", ".rel7", ".rel254", ".cvt")
                        .get(random.nextInt(7));
                create(editor, parent.child(stem + extension));
            }
        }
    }

    private void create(VolumeEditor editor, EntryPath path) throws IOException {
        int size = random.nextInt(8) == 0
                ? random.nextInt(200_000)
                : Math.max(0, 254 * random.nextInt(4) + random.nextInt(3) - 1);
        byte[] bytes = Trees.noise(size, random.nextLong());
        if (path.name().endsWith("cvt")) {
            boolean vlir = random.nextBoolean();
            bytes = Disks.geos(
                    CbmName.parse(path.name()).rawOfFile(),
                    vlir ? List.of(-1, size % 60_000, 0, 254) : List.of(size),
                    vlir);
        }
        editor.createFile(path, Content.of(bytes), Disks.PLAIN);
        model.put(path, Bytes.of(bytes));
    }

    private void move(VolumeEditor editor, EntryPath from, EntryPath to) throws IOException {
        editor.move(from, to);
        for (EntryPath path : List.copyOf(model.keySet())) {
            if (path.startsWith(from)) {
                model.put(
                        EntryPath.of(Stream.concat(
                                        to.names().stream(),
                                        path.names().stream().skip(from.depth()))
                                .toList()),
                        model.remove(path));
            }
        }
    }

    private String manifest() throws IOException {
        Map<String, String> rows = new HashMap<>();
        for (Map.Entry<EntryPath, Bytes> entry : model.entrySet()) {
            rows.put(
                    entry.getKey().toString().substring(1),
                    entry.getValue() == FOLDER
                            ? "d\t-\t-"
                            : Manifests.file(Content.of(entry.getValue().array())));
        }
        return Manifests.join(rows);
    }

    private static void assertTreeOwnsWhatIsAllocated(Volume volume) throws IOException {
        StructureIndex index = StructureIndex.complete(volume.layout());
        for (SpaceMap map : volume.layout().spaceMaps()) {
            for (long block = 0; block < map.blocks(); block++) {
                Optional<BlockUse> use =
                        index.ownerAt(map.offsetOf(block).orElseThrow()).map(Structure::use);
                if (!use.equals(Optional.of(BlockUse.RESERVED))) {
                    assertThat(use.isEmpty())
                            .as("block %d of %s is free", block, map.name())
                            .isEqualTo(map.freeSpace().isFree(block));
                }
            }
        }
    }
}
