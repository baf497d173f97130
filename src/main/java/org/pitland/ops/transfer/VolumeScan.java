package org.pitland.ops.transfer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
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
import org.pitland.volume.check.Finding;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Reads entries of a volume as sources, to be added to the same image or another. */
public final class VolumeScan {
    private final Volume volume;
    private final Progress progress;
    private final @Nullable FileDevice temporaryFile;

    private final List<ImportNode> sources = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();

    private VolumeScan(Volume volume, @Nullable FileDevice temporaryFile, Progress progress) {
        this.volume = volume;
        this.temporaryFile = temporaryFile;
        this.progress = progress;
    }

    /**
     * Copies entries to a temporary file, which is deleted when nothing refers to it any more. The nodes stay valid
     * whatever becomes of the document, and any thread may read them.
     */
    public static VolumeScan copyOf(Document document, List<EntryPath> paths, Progress progress) throws IOException {
        VolumeScan scan = new VolumeScan(document.volume(), FileDevice.createTemporary(), progress);
        for (EntryPath path : paths) {
            Entry entry = Lookup.entry(document.volume(), path);
            scan.read(path.isRoot() ? document.volume().list(entry) : List.of(entry));
        }
        return scan;
    }

    /** The root as one node. Its content is read from the volume, so it is valid only while the volume is unchanged. */
    public static VolumeScan ofRoot(Volume volume, Progress progress) throws IOException {
        // A volume that is read afresh has not yet noticed any damage within its folders.
        Volume fresh = volume.reopened();
        Set<Finding> known = Set.copyOf(fresh.findings());
        VolumeScan scan = new VolumeScan(fresh, null, progress);
        scan.read(List.of(fresh.root()));
        scan.notices.addAll(MissingMembers.of(fresh));
        for (Finding finding : fresh.findings()) {
            if (finding.isError() && !known.contains(finding)) {
                scan.notices.add(new Notice(
                        "", finding.message() + "; files may be missing, and 'pitland recover' looks for them", true));
            }
        }
        return scan;
    }

    public List<ImportNode> sources() {
        return sources;
    }

    /** What was left out. */
    public List<Notice> notices() {
        return notices;
    }

    /** Adds entries to the sources, each with all that lies within it. */
    private void read(List<Entry> entries) throws IOException {
        TreeWalk<List<ImportNode>> walk = new TreeWalk<>(volume, found -> found, (folder, cause) -> {
            throw cause instanceof UnreadableException damage ? damage.about(folder.path()) : cause;
        });
        walk.enter(entries, sources);
        long count = 0;
        for (Entry entry; (entry = walk.next()) != null; ) {
            progress.update("Reading", ++count, 0);
            if (entry.kind() == EntryKind.SPECIAL) {
                notices.add(new Notice(entry.path().toString(), "a device, pipe or socket is left out", false));
                continue;
            }
            List<ImportNode> children = entry.isFolder() ? new ArrayList<>() : List.of();
            walk.context().add(nodeOf(entry, children));
            if (entry.isFolder()) {
                walk.enter(entry, children);
            }
        }
    }

    private ImportNode nodeOf(Entry entry, List<ImportNode> children) throws IOException {
        try {
            String target = entry.kind() == EntryKind.SYMBOLIC_LINK ? volume.linkTarget(entry) : "";
            Content content =
                    entry.isFolder() || !target.isEmpty() ? ImportNode.NO_CONTENT : copied(volume.content(entry));
            if (!volume.streams(entry).isEmpty()) {
                notices.add(new Notice(entry.path().toString(), "its named streams are left out", false));
            }
            Object identity = entry.links() > 1 && !entry.isFolder() ? Long.valueOf(entry.id()) : null;
            return new ImportNode(entry.name(), entry.kind(), entry.attributes(), content, target, identity, children);
        } catch (UnreadableException e) {
            throw e.about(entry.path());
        }
    }

    private Content copied(Content content) throws IOException {
        if (temporaryFile == null) {
            return content;
        }
        ByteRange range = new ByteRange(temporaryFile.size(), content.size());
        new Transfer(progress, "Copying", content.size()).copy(content, 0, temporaryFile, range);
        return new Slice(temporaryFile, range);
    }
}
