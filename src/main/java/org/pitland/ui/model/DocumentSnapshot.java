package org.pitland.ui.model;

import static org.pitland.ui.kit.Messages.text;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.document.UnsavedEntries;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.LruCache;
import org.pitland.io.Progress;
import org.pitland.layout.FieldValue;
import org.pitland.ops.maintain.LostSectors;
import org.pitland.text.Text;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.report.Summary;
import org.pitland.volume.structure.Addressing;
import org.pitland.volume.structure.SpaceMap;
import org.pitland.volume.structure.Structure;
import org.pitland.volume.structure.StructureIndex;

/**
 * A document in one state, with caches of what has been read from that state. Each edit makes a new snapshot. Only the
 * worker thread may use a snapshot.
 */
public final class DocumentSnapshot {
    /** The nodes that one step indexes. A small image takes one step, and so never shows half indexed. */
    static final int INDEX_STEP = 2000;

    private static final int KEPT = 64;
    /** An image up to this size is searched for lost sectors as it opens. In a larger one, Check finds them. */
    private static final long SEARCHED_AT_ONCE = 64 << 20;

    private final Document document;
    private final Volume volume;
    private final long revision;
    private final Summary summary;
    private final List<ByteRange> lost;
    private final StructureIndex index;
    private final UnsavedEntries unsaved;
    private final LruCache<EntryPath, List<Entry>> listings = new LruCache<>(8);
    private final LruCache<Structure, List<Structure>> children = new LruCache<>(KEPT);
    private final LruCache<Structure, List<FieldValue>> fields = new LruCache<>(KEPT);
    private @Nullable List<SpaceMap> spaceMaps;

    /** If damage has made the summary unreadable, the summary of the snapshot {@code before} is kept. */
    DocumentSnapshot(Document document, @Nullable DocumentSnapshot before) {
        this.document = document;
        volume = document.volume();
        unsaved = new UnsavedEntries(document);
        revision = before == null ? 0 : before.revision + 1;
        summary = summaryOf(volume, before);
        if (before == null && document.path().isPresent() && whole().length() <= SEARCHED_AT_ONCE) {
            searchForLosses(document);
        }
        lost = document.lostIn(whole());
        index = new StructureIndex(top());
        if (before != null) {
            index.step(INDEX_STEP);
        }
    }

    private static Summary summaryOf(Volume volume, @Nullable DocumentSnapshot before) {
        try {
            return volume.summary();
        } catch (IOException damage) {
            return before != null
                    ? before.summary
                    : new Summary("", text("image.no-volume"), Summary.USUAL_EXTENSION, volume.blockSize(), 0, 0);
        }
    }

    private static void searchForLosses(Document document) {
        try {
            LostSectors.search(document, Progress.NONE);
        } catch (IOException e) {
            // Whatever reads these bytes for the user will report the failure.
        }
    }

    public boolean hasLostSectors() {
        return !lost.isEmpty();
    }

    /** Whether more lost sectors have been found since the views read this snapshot. */
    public boolean hasNewLosses() {
        return !lost.equals(document.lostIn(whole()));
    }

    public Document document() {
        return document;
    }

    public Volume volume() {
        return volume;
    }

    /** Whether an entry is new or changed since the last save. */
    public boolean isUnsaved(Entry entry) throws IOException {
        return unsaved.contains(entry);
    }

    boolean isStale() {
        return !volume.equals(document.volume());
    }

    long revision() {
        return revision;
    }

    public Summary summary() {
        return summary;
    }

    public int blockSize() {
        return summary.blockSize();
    }

    public Addressing addressing() {
        return volume.layout().addressing();
    }

    public ByteRange whole() {
        return new ByteRange(0, document.bytes().size());
    }

    /** The index of the blocks' owners. The worker extends the index between other jobs until it is complete. */
    public StructureIndex index() {
        return index;
    }

    /** The top of the descriptor tree, or one node that says why there is none. */
    public List<Structure> top() {
        try {
            return document.volume().layout().structures();
        } catch (IOException damage) {
            return List.of(new Structure(null, Structure.UNREADABLE).withDetail(Text.of(damage)));
        }
    }

    public List<Structure> childrenOf(Structure node) {
        return children.get(node, node::children);
    }

    /** A node's fields, or none if the fields cannot be read, as beyond the end of a truncated image. */
    public List<FieldValue> fieldsOf(Structure node) {
        return fields.get(node, () -> {
            try {
                return node.fields();
            } catch (IOException unreadable) {
                return List.of();
            }
        });
    }

    public List<Entry> list(EntryPath folder) throws IOException {
        return listings.get(folder, () -> volume.list(Lookup.entry(volume, folder)));
    }

    /** The records of free space, or none if the records are unreadable. */
    public List<SpaceMap> spaceMaps() {
        if (spaceMaps == null) {
            try {
                spaceMaps = volume().layout().spaceMaps();
            } catch (IOException damage) {
                spaceMaps = List.of();
            }
        }
        return spaceMaps;
    }

    /**
     * Reads a range, with zeros for any part beyond the content's end: an image may be truncated, or may have grown.
     */
    public static byte[] padded(Content content, ByteRange range) throws IOException {
        byte[] bytes = new byte[(int) range.length()];
        int present = (int) range.intersect(new ByteRange(0, content.size())).length();
        if (present > 0) {
            content.read(range.start(), bytes, 0, present);
        }
        return bytes;
    }
}
