package org.pitland.ops.transfer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.io.Transfer;
import org.pitland.io.UnreadableException;
import org.pitland.volume.Lookup;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Reads entries of a volume as sources, to be added to the same image or another. */
public final class VolumeScan {
    private final Volume volume;
    private final Progress progress;
    private final @Nullable FileDevice stage;
    private final Set<Long> entered = new HashSet<>();
    private final List<ImportNode> sources = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private long count;

    private VolumeScan(Volume volume, @Nullable FileDevice stage, Progress progress) {
        this.volume = volume;
        this.stage = stage;
        this.progress = progress;
    }

    /**
     * Copies entries to a temporary file, which goes when nothing refers to it. The sources stay good whatever becomes
     * of the document, and any thread may read them.
     */
    public static VolumeScan copyOf(Document document, List<EntryPath> paths, Progress progress) throws IOException {
        VolumeScan scan = new VolumeScan(document.volume(), FileDevice.createTemporary(), progress);
        for (EntryPath path : paths) {
            scan.read(Lookup.entry(document.volume(), path))
                    .ifPresent(source -> scan.sources.addAll(path.isRoot() ? source.children() : List.of(source)));
        }
        return scan;
    }

    /** The root as one source, which reads from the volume and is good only while that stays as it is. */
    public static VolumeScan ofRoot(Volume volume, Progress progress) throws IOException {
        VolumeScan scan = new VolumeScan(volume, null, progress);
        scan.sources.add(scan.read(volume.root()).orElseThrow());
        return scan;
    }

    public List<ImportNode> sources() {
        return sources;
    }

    /** What was left out. */
    public List<Notice> notices() {
        return notices;
    }

    private Optional<ImportNode> read(Entry entry) throws IOException {
        progress.update("Reading", ++count, 0);
        if (entry.kind() == EntryKind.SPECIAL) {
            notices.add(new Notice(entry.path().toString(), "a device, pipe or socket is left out", false));
            return Optional.empty();
        }
        List<Entry> children;
        Content content;
        String target;
        try {
            children = entry.isFolder() ? TreeWalk.listOnce(volume, entry, entered) : List.of();
            target = entry.kind() == EntryKind.SYMBOLIC_LINK ? volume.linkTarget(entry) : "";
            content = entry.isFolder() || !target.isEmpty() ? ImportNode.NO_CONTENT : staged(volume.content(entry));
            if (!volume.streams(entry).isEmpty()) {
                notices.add(new Notice(entry.path().toString(), "its named streams are left out", false));
            }
        } catch (UnreadableException e) {
            throw e.about(entry.path());
        }
        List<ImportNode> within = new ArrayList<>();
        for (Entry child : children) {
            read(child).ifPresent(within::add);
        }
        Object identity = entry.links() > 1 && !entry.isFolder() ? Long.valueOf(entry.id()) : null;
        return Optional.of(
                new ImportNode(entry.name(), entry.kind(), entry.attributes(), content, target, identity, within));
    }

    private Content staged(Content content) throws IOException {
        if (stage == null) {
            return content;
        }
        ByteRange range = new ByteRange(stage.size(), content.size());
        new Transfer(progress, "Copying", content.size()).copy(content, 0, stage, range);
        return new Slice(stage, range);
    }
}
