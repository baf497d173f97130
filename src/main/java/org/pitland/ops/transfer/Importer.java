package org.pitland.ops.transfer;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.pitland.document.Document;
import org.pitland.document.RecordingEditor;
import org.pitland.io.Progress;
import org.pitland.text.NumberedName;
import org.pitland.udf.video.VideoLayout;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.edit.VolumeEditor;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Adds files, links and folders to a folder of a volume. */
public final class Importer {
    private static final String STEP = "Adding";

    private final VolumeEditor editor;
    private final OnClash onClash;
    private final Progress progress;
    private final long total;
    private final Map<Object, EntryPath> firstNames = new HashMap<>();
    private long done;

    /** How many bytes less than their full size the sources need, because they replace something or are skipped. */
    private long sparedBytes;

    private Importer(VolumeEditor editor, List<ImportNode> sources, OnClash onClash, Progress progress) {
        this.editor = editor;
        this.onClash = onClash;
        this.progress = progress;
        total = sources.stream().mapToLong(ImportNode::count).sum();
    }

    /** The paths at which adding these sources to a folder would find something in the way. */
    public static List<EntryPath> clashes(Volume volume, List<ImportNode> sources, EntryPath folder)
            throws IOException {
        List<EntryPath> clashes = new ArrayList<>();
        Entry parent = Lookup.folder(volume, folder);
        Set<String> names = new HashSet<>();
        for (ImportNode source : sources) {
            Optional<Entry> existing = volume.child(parent, source.name());
            boolean repeated = !names.add(source.name());
            if (existing.isPresent() && existing.get().isFolder() && source.kind() == EntryKind.FOLDER) {
                clashes.addAll(clashes(volume, source.children(), existing.get().path()));
            } else if (existing.isPresent() || repeated) {
                clashes.add(parent.path().child(source.name()));
            }
        }
        return clashes;
    }

    /**
     * The sources under names that a folder does not have yet. Unlike {@link OnClash#KEEP_BOTH}, this also numbers
     * folders, which would otherwise be merged.
     */
    public static List<ImportNode> numbered(Volume volume, List<ImportNode> sources, EntryPath folder)
            throws IOException {
        Entry parent = Lookup.folder(volume, folder);
        Set<String> given = new HashSet<>();
        List<ImportNode> copies = new ArrayList<>();
        for (ImportNode source : sources) {
            copies.add(source.named(NumberedName.firstFree(
                    source.name(), name -> volume.child(parent, name).isPresent() || !given.add(name))));
        }
        return copies;
    }

    /** Adds sources to a folder, as one edit. */
    public static void add(
            Document document, List<ImportNode> sources, EntryPath folder, OnClash onClash, Progress progress)
            throws IOException {
        add(document, sources, folder, onClash, false, progress);
    }

    /** With {@code grow}, a volume of fixed size grows as a mastered one always does. */
    public static void add(
            Document document,
            List<ImportNode> sources,
            EntryPath folder,
            OnClash onClash,
            boolean grow,
            Progress progress)
            throws IOException {
        EntryPath parent = Lookup.folder(document.volume(), folder).path();
        String what = sources.size() == 1 ? sources.get(0).name() : sources.size() + " items";
        document.edit("Add " + what, editor -> {
            if (grow) {
                editor.size().setGrowth(true);
            }
            addAndFinish(editor, sources, parent, onClash, progress, last -> {});
        });
    }

    /**
     * Adds the sources, runs a last step and finishes the edit. If space runs out, the failure says how much is missing
     * for all the sources.
     */
    public static void addAndFinish(
            RecordingEditor editor,
            List<ImportNode> sources,
            EntryPath folder,
            OnClash onClash,
            Progress progress,
            Document.Edit lastStep)
            throws IOException {
        long free = editor.limits().freeBytes();
        Importer importer = new Importer(editor, sources, onClash, progress);
        importer.checkNames(sources, folder);
        try {
            for (ImportNode source : sources) {
                importer.add(source, folder, true);
            }
            lastStep.apply(editor);
            editor.finish();
        } catch (NoSpaceException first) {
            Set<Object> seen = new HashSet<>();
            long needed = sources.stream()
                    .mapToLong(source -> source.size(editor.limits().sizeEstimator(), seen))
                    .sum();
            long missing = needed - importer.sparedBytes - free;
            throw missing > first.shortBy() ? new NoSpaceException(missing) : first;
        }
    }

    /** Checks every name before anything is added, so that a bad name is reported at once and not after a long wait. */
    private void checkNames(List<ImportNode> sources, EntryPath folder) throws IOException {
        for (ImportNode source : sources) {
            EntryPath path = folder.child(nameOf(source));
            editor.limits().checkName(path);
            checkNames(source.children(), path);
        }
    }

    private String nameOf(ImportNode source) throws IOException {
        return source.kind() == EntryKind.FILE
                ? editor.limits().nameFor(source.name(), source.content())
                : source.name();
    }

    private void add(ImportNode source, EntryPath folder, boolean mayClash) throws IOException {
        progress.update(STEP, done++, total);
        EntryPath path = folder.child(nameOf(source));
        Entry existing = mayClash ? editor.find(path).orElse(null) : null;
        boolean merges = existing != null && existing.isFolder() && source.kind() == EntryKind.FOLDER;
        if (existing != null && !merges) {
            if (onClash == OnClash.SKIP) {
                sparedBytes += source.size(editor.limits().sizeEstimator());
                return;
            }
            path = makeRoom(existing);
        }
        // A DVD's backup files must have blocks of their own, even if the host has hard-linked them to the originals.
        boolean linkable = source.identity() != null
                && editor.limits().refusalOf(Limits.Feature.HARD_LINK).isEmpty()
                && !VideoLayout.isDvdFolder(folder);
        EntryPath firstName = linkable ? firstNames.putIfAbsent(source.identity(), path) : null;
        if (firstName != null) {
            editor.createHardLink(path, firstName);
        } else if (source.kind() == EntryKind.FILE) {
            editor.createFile(path, source.content(), source.attributes());
        } else if (source.kind() == EntryKind.SYMBOLIC_LINK) {
            editor.createSymbolicLink(path, source.target(), source.attributes());
        } else {
            if (!merges) {
                editor.createFolder(
                        path,
                        source.attributes(),
                        new FolderContents(source.files(), estimator -> source.size(estimator)));
            }
            for (ImportNode child : source.children()) {
                add(child, path, merges);
            }
            // Last, since adding to a folder changes its time.
            editor.setAttributes(path, source.attributes());
        }
    }

    /** Deals with an entry that is in the way, and returns the path at which the source can then be made. */
    private EntryPath makeRoom(Entry existing) throws IOException {
        EntryPath path = existing.path();
        if (onClash == OnClash.KEEP_BOTH) {
            return path.parent()
                    .child(NumberedName.firstFree(
                            path.name(),
                            name -> editor.find(path.parent().child(name)).isPresent()));
        }
        if (onClash == OnClash.REFUSE) {
            throw new NameTakenException(path.toString(), "already exists in the image");
        }
        if (existing.isFolder()) {
            throw path.refusal("a folder is not replaced by a file; delete it first");
        }
        editor.delete(path);
        firstNames.values().remove(path);
        sparedBytes +=
                existing.links() > 1 ? 0 : editor.limits().sizeEstimator().ofFile(existing.size());
        return path;
    }
}
