package org.pitland.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.edit.RawEdits;
import org.pitland.ops.maintain.Check;
import org.pitland.ops.maintain.Recovery;
import org.pitland.space.Extent;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/** A sound image whose fields are changed in memory, and everything that Pitland can then be asked to do with it. */
public final class Specimen implements Closeable {
    /** A field and where it lies. */
    public record Spot(String name, ByteRange range) {}

    interface Work {
        void run() throws IOException;
    }

    /** Which field, whether tags are sealed again, where in the field, and up to four bytes. */
    private static final int MUTATION = 8;

    private static final int MOST_MUTATIONS = 6;

    private final Document document;
    private final StructureIndex index;
    private final List<Spot> spots = new ArrayList<>();

    public Specimen(Path image) throws IOException {
        document = Document.open(image, OpenOptions.READ, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC));
        index = StructureIndex.complete(document.volume().layout());
        for (Structure descriptor :
                index.descriptorsIn(new ByteRange(0, document.bytes().size()))) {
            List<FieldValue> fields = descriptor.fields();
            for (int i = 0; i < Math.min(fields.size(), 300); i++) {
                boolean group = i + 1 < fields.size()
                        && fields.get(i + 1).depth() > fields.get(i).depth();
                List<ByteRange> place = descriptor.bytesOf(fields.get(i));
                if (!group && !place.isEmpty()) {
                    spots.add(new Spot(
                            descriptor.describe() + ": " + fields.get(i).name(), place.get(0)));
                }
            }
        }
    }

    public List<Spot> spots() {
        return spots;
    }

    public Document document() {
        return document;
    }

    public void change(long offset, byte[] bytes, boolean sealed) throws IOException {
        RawEdits.overtype(document, offset, bytes, sealed ? index : null);
    }

    /** Applies the mutations that an input stands for, tries everything, and takes them back. */
    public void fuzz(ByteBuffer input) throws IOException {
        for (int i = 0; i < MOST_MUTATIONS && input.remaining() >= MUTATION; i++) {
            ByteRange field = spots.get(input.getChar() % spots.size()).range();
            int style = input.get() & 0xFF;
            long within = (input.get() & 0xFF) % field.length();
            byte[] value = new byte[Integer.BYTES];
            input.get(value);
            attempt(() -> change(
                    field.start() + within,
                    Arrays.copyOf(value, (int) Math.min(1 + style % 4, field.length() - within)),
                    style < 224));
        }
        try {
            exercise();
        } finally {
            while (document.isModified()) {
                document.undo();
            }
        }
    }

    /** Only an {@link IOException} is an answer to damage. */
    static void attempt(Work work) {
        try {
            work.run();
        } catch (IOException refused) {
            assertThat(refused.getMessage()).isNotBlank();
        }
    }

    public void exercise() {
        Volume volume = document.volume();
        attempt(volume::summary);
        attempt(volume::report);
        attempt(volume::bootEntries);
        attempt(() -> readFiles(volume));
        attempt(() -> {
            for (Structure descriptor : StructureIndex.complete(volume.layout())
                    .descriptorsIn(new ByteRange(0, document.bytes().size()))) {
                attempt(descriptor::fields);
            }
        });
        attempt(() -> {
            for (SpaceMap map : volume.layout().spaceMaps()) {
                map.freeSpace().freeRuns(new Extent(0, map.blocks()));
            }
        });
        attempt(() -> Recovery.search(document, Progress.NONE));
        attempt(() -> {
            document.edit("Edit", editor -> {
                editor.createFile(
                        EntryPath.parse("new"), Content.of(new byte[3000]), Attributes.of(0644, Instant.EPOCH));
                editor.delete(volume.list(volume.root()).stream()
                        .findFirst()
                        .map(Entry::path)
                        .orElse(EntryPath.parse("new")));
            });
            document.undo();
        });
        attempt(() -> Check.repair(document, Progress.NONE));
    }

    static void readFiles(Volume volume) throws IOException {
        TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
            if (entry.kind() == EntryKind.FILE) {
                attempt(() -> volume.content(entry).read(0, (int) Math.min(entry.size(), 10_000)));
            } else if (entry.kind() == EntryKind.SYMBOLIC_LINK) {
                attempt(() -> volume.linkTarget(entry));
            }
            return true;
        });
    }

    @Override
    public void close() throws IOException {
        document.close();
    }
}
