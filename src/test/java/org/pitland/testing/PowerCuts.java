package org.pitland.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.pitland.commit.Commit;
import org.pitland.commit.Journal;
import org.pitland.document.Document;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.MemoryDevice;
import org.pitland.io.Progress;
import org.pitland.io.Segment;
import org.pitland.io.Slice;
import org.pitland.ops.maintain.Check;
import org.pitland.overlay.Overlay;

/** Saves through a device that notes every write, and tries each state in which a power cut could leave the image. */
public final class PowerCuts {
    /** What becomes of the writes since the last sync. */
    private enum Fate {
        KEPT,
        DROPPED,
        MIXED
    }

    /** A write, a change of size (no bytes) or a sync (no position), with the journal as it stood before. */
    private record Step(long position, Content bytes, Content journal) {
        boolean isSync() {
            return position < 0;
        }
    }

    /** Work on a device. */
    private interface Work {
        void on(BlockDevice device) throws IOException;
    }

    private interface Outcomes {
        void accept(MemoryDevice state, Content journal, boolean finished) throws IOException;
    }

    private static final int SECTOR = 512;

    private final Path image;
    private final Path journal;
    private final Random random = new Random(1);
    private final Map<String, Integer> seen = new HashMap<>();
    private List<Segment> surfaces;
    private String before;
    private String after;
    private long sizeAfter;

    private PowerCuts(Path image) throws IOException {
        this.image = image;
        journal = Journal.pathFor(image.toRealPath());
    }

    /** Asserts that whenever the power fails, in the save or in its recovery, the old tree or the new one opens. */
    public static void survives(Path image, Document.Edit edit) throws IOException {
        new PowerCuts(image).run(edit);
    }

    private void run(Document.Edit edit) throws IOException {
        MemoryDevice start;
        List<Step> save;
        try (Document document = Pitland.open(image)) {
            start = copy(document.bytes());
            surfaces = ((Overlay) document.bytes()).segments();
            before = Manifests.of(document.volume());
            document.edit("Edit", edit);
            after = Manifests.of(document.volume());
            sizeAfter = document.bytes().size();
            save = record(start, device -> commit(document, device));
        }
        assertThat(after).isNotEqualTo(before);
        cut(start, save, null, (state, left, finished) -> {
            String tree = reopen(state, left);
            assertThat(tree).isIn(finished && left == null ? List.of(after) : List.of(before, after));
            if (left != null && random.nextInt(8) == 0) {
                store(journal, left);
                cut(
                        state,
                        record(
                                state,
                                device -> assertThat(Journal.recover(journal, device))
                                        .isTrue()),
                        left,
                        (again, stillLeft, recovered) ->
                                assertThat(reopen(again, stillLeft)).isEqualTo(tree));
            }
        });
        assertThat(seen).containsOnlyKeys(before, after);
    }

    /** Commits a document's edits to another copy of its image. */
    public static void commit(Document document, BlockDevice device) throws IOException {
        new Commit(
                        (Overlay) document.bytes(),
                        device,
                        Journal.pathFor(document.path().orElseThrow()))
                .run(document.volume().commitRules(), Progress.NONE);
    }

    private List<Step> record(Content start, Work work) throws IOException {
        List<Step> steps = new ArrayList<>();
        work.on(new WatchedDevice(
                copy(start),
                (position, bytes) -> steps.add(new Step(
                        position, bytes, Files.exists(journal) ? Content.of(Files.readAllBytes(journal)) : null))));
        assertThat(journal).doesNotExist();
        return steps;
    }

    private void cut(Content start, List<Step> steps, Content firstJournal, Outcomes outcomes) throws IOException {
        MemoryDevice durable = copy(start);
        List<Step> pending = new ArrayList<>();
        Content last = firstJournal;
        for (Step step : steps) {
            if (last == null && step.journal != null) {
                Content half = Content.of(step.journal.read(0, (int) step.journal.size() / 2));
                outcomes.accept(applied(durable, pending, Fate.MIXED), half, false);
            }
            last = step.journal;
            if (step.isSync()) {
                outcomes.accept(applied(durable, pending, Fate.DROPPED), last, false);
                durable = applied(durable, pending, Fate.KEPT);
                pending.clear();
            } else {
                pending.add(step);
                outcomes.accept(applied(durable, pending, Fate.KEPT), last, false);
                outcomes.accept(applied(durable, pending, Fate.MIXED), last, false);
            }
        }
        assertThat(pending).as("writes that are never synced").isEmpty();
        outcomes.accept(durable, last, true);
        outcomes.accept(durable, null, true);
    }

    private MemoryDevice applied(Content durable, List<Step> pending, Fate fate) throws IOException {
        MemoryDevice state = copy(durable);
        for (Step step : fate == Fate.DROPPED ? List.<Step>of() : pending) {
            int luck = fate == Fate.KEPT ? 0 : random.nextInt(3);
            if (step.bytes == null && luck == 0) {
                state.resize(step.position);
            }
            for (int at = 0; step.bytes != null && luck < 2 && at < step.bytes.size(); at += SECTOR) {
                int length = (int) Math.min(SECTOR, step.bytes.size() - at);
                int arrived = luck == 0
                        ? length
                        : List.of(0, length, random.nextInt(length)).get(random.nextInt(3));
                if (arrived > 0) {
                    state.write(step.position + at, step.bytes.read(at, arrived));
                }
            }
        }
        return state;
    }

    /** The tree that opens, which must be sound, and the same whether it is recovered in memory or in the file. */
    private String reopen(Content state, Content left) throws IOException {
        store(image, state);
        store(journal, left);
        String inMemory = Manifests.ofImage(image);
        try (Document document = Pitland.open(image)) {
            assertThat(journal).doesNotExist();
            assertThat(Manifests.of(document.volume())).isEqualTo(inMemory);
            // The file is cut after the save has happened. Until then, the old closing anchors lie past the new end.
            assertThat(Check.findings(document, Progress.NONE))
                    .allMatch(finding -> finding.code().equals("save-interrupted")
                            || (finding.code().equals("anchors-differ")
                                    && left == null
                                    && finding.offset() >= sizeAfter));
        }
        seen.merge(inMemory, 1, Integer::sum);
        return inMemory;
    }

    private void store(Path file, Content content) throws IOException {
        if (Files.isDirectory(file)) {
            for (Segment member : surfaces) {
                store(file.resolve(member.name()), new Slice(content, member.range()));
            }
            return;
        }
        Files.deleteIfExists(file);
        if (content != null) {
            try (FileDevice device = FileDevice.createNew(file)) {
                device.place(new ByteRange(0, content.size()), content, 0);
            }
        }
    }

    private static MemoryDevice copy(Content content) throws IOException {
        MemoryDevice copy = new MemoryDevice(0);
        copy.place(new ByteRange(0, content.size()), content, 0);
        return copy;
    }
}
