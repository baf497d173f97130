package org.pitland.ops.transfer;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.pitland.document.Document;
import org.pitland.document.EditKind;
import org.pitland.document.RecordingEditor;
import org.pitland.io.CancelledException;
import org.pitland.io.Progress;
import org.pitland.text.NumberedName;
import org.pitland.volume.Lookup;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.FolderContents;
import org.pitland.volume.edit.InPlace;
import org.pitland.volume.edit.Limits;
import org.pitland.volume.edit.NoSpaceException;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;
import org.pitland.volume.video.DvdVideo;

/** Adds files, links and folders to a folder of a volume. */
public final class Importer {
    private static final String STEP = "Adding";

    private final RecordingEditor editor;
    private final Function<EntryPath, OnClash> onClash;

    /** Whether even the sources may clash with each other, within a folder. */
    private final boolean respelt;

    private final Progress progress;
    private final long total;
    private final Map<Object, EntryPath> firstNames = new HashMap<>();
    private long done;

    /** How many bytes less than their full size the sources need, because they replace something or are skipped. */
    private long sparedBytes;

    private Importer(
            RecordingEditor editor,
            List<ImportNode> sources,
            Function<EntryPath, OnClash> onClash,
            boolean respelt,
            Progress progress) {
        this.editor = editor;
        this.respelt = respelt;
        this.onClash = onClash;
        this.progress = progress;
        total = sources.stream().mapToLong(ImportNode::count).sum();
    }

    /** A source, and the entry that is in its way; none if that is an earlier source of the same name. */
    public record Clash(EntryPath path, ImportNode source, Optional<Entry> existing) {}

    /** Where adding these sources to a folder would find something in the way. */
    public static List<Clash> clashes(Volume volume, List<ImportNode> sources, EntryPath folder) throws IOException {
        return clashes(volume, sources, folder, volume.limits().ignoresCase());
    }

    public static List<Clash> clashes(Volume volume, List<ImportNode> sources, EntryPath folder, boolean ignoreCase)
            throws IOException {
        EntryPath parent = Lookup.folder(volume, ignoreCase ? new Spelling(volume).of(folder) : folder)
                .path();
        Map<EntryPath, EntryKind> added = new HashMap<>();
        List<Clash> clashes = new ArrayList<>();
        findClashes(
                volume,
                ignoreCase ? new Spelling(volume).of(sources, parent) : sources,
                parent,
                volume.find(parent),
                added,
                clashes);
        return clashes;
    }

    /** {@code entry} is empty for a folder that the sources bring, and {@code added} has what earlier sources bring. */
    private static void findClashes(
            Volume volume,
            List<ImportNode> sources,
            EntryPath folder,
            Optional<Entry> entry,
            Map<EntryPath, EntryKind> added,
            List<Clash> clashes)
            throws IOException {
        for (ImportNode source : sources) {
            EntryPath path = folder.child(source.name());
            Optional<Entry> existing = entry.isPresent() ? volume.child(entry.get(), source.name()) : Optional.empty();
            EntryKind inTheWay = existing.isPresent() ? existing.get().kind() : added.putIfAbsent(path, source.kind());
            if (inTheWay == null || (inTheWay == EntryKind.FOLDER && source.kind() == EntryKind.FOLDER)) {
                findClashes(volume, source.children(), path, existing, added, clashes);
            } else {
                clashes.add(new Clash(path, source, existing));
            }
        }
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
        add(document, sources, folder, new Options(onClash, grow, Optional.empty()), progress);
    }

    /**
     * How sources are added.
     *
     * @param grow whether a volume of fixed size grows, as a mastered one always does
     * @param ignoreCase whether names that differ only in case or normal form are one; empty for {@link Limits#ignoresCase}
     */
    public record Options(Function<EntryPath, OnClash> onClash, boolean grow, Optional<Boolean> ignoreCase) {
        public Options(OnClash onClash, boolean grow, Optional<Boolean> ignoreCase) {
            this(any -> onClash, grow, ignoreCase);
        }
    }

    /** Returns the paths that the sources have got, without those that were skipped. */
    public static List<EntryPath> add(
            Document document, List<ImportNode> sources, EntryPath folder, Options options, Progress progress)
            throws IOException {
        List<EntryPath> added = new ArrayList<>();
        String what = sources.size() == 1 ? sources.get(0).name() : sources.size() + " items";
        document.edit("Add " + what, adding(document, sources, folder, options, progress, added));
        return added;
    }

    /** The size that the image would have with the sources added. The document stays as it is. */
    public static long sizeAfter(
            Document document, List<ImportNode> sources, EntryPath folder, Options options, Progress progress)
            throws IOException {
        AtomicLong size = new AtomicLong(-1);
        try {
            document.change(STEP, EditKind.ORDINARY, transaction -> {
                transaction.edit(adding(document, sources, folder, options, progress, new ArrayList<>()));
                size.set(transaction.device().size());
                // A change that fails leaves no trace, not even something to redo.
                throw new CancelledException();
            });
        } catch (CancelledException e) {
            if (size.get() < 0) {
                throw e;
            }
        }
        return size.get();
    }

    private static Document.Edit adding(
            Document document,
            List<ImportNode> sources,
            EntryPath folder,
            Options options,
            Progress progress,
            List<EntryPath> added) {
        return editor -> {
            boolean ignoreCase = options.ignoreCase.orElse(editor.limits().ignoresCase());
            Spelling spelling = new Spelling(document.volume());
            EntryPath parent = Lookup.folder(document.volume(), ignoreCase ? spelling.of(folder) : folder)
                    .path();
            List<ImportNode> spelt = ignoreCase ? spelling.of(sources, parent) : sources;
            if (options.grow) {
                editor.size().setGrowth(true);
            }
            try {
                added.addAll(new Importer(editor, spelt, options.onClash, ignoreCase, progress)
                        .addAndFinish(spelt, parent, last -> {}));
            } catch (FileAlreadyExistsException e) {
                throw new RivalSources(editor, sources, parent, ignoreCase).explain(e);
            }
        };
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
        try {
            new Importer(editor, sources, any -> onClash, false, progress).addAndFinish(sources, folder, lastStep);
        } catch (FileAlreadyExistsException e) {
            throw new RivalSources(editor, sources, folder, editor.limits().ignoresCase()).explain(e);
        }
    }

    private List<EntryPath> addAndFinish(List<ImportNode> sources, EntryPath folder, Document.Edit lastStep)
            throws IOException {
        long free = editor.limits().freeBytes();
        checkNames(sources, folder);
        try {
            List<EntryPath> added = new ArrayList<>();
            for (ImportNode source : sources) {
                add(source, folder, true).ifPresent(added::add);
            }
            lastStep.apply(editor);
            editor.finish();
            return added;
        } catch (NoSpaceException first) {
            Set<Object> seen = new HashSet<>();
            long needed = sources.stream()
                    .mapToLong(source -> source.size(editor.limits().sizeEstimator(), seen))
                    .sum();
            long missing = needed - sparedBytes - free;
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

    /** Returns the path that the source has got; empty if it was skipped. */
    private Optional<EntryPath> add(ImportNode source, EntryPath folder, boolean mayClash) throws IOException {
        progress.update(STEP, done++, total);
        EntryPath path = folder.child(nameOf(source));
        Entry existing = mayClash ? editor.find(path).orElse(null) : null;
        boolean merges = existing != null && existing.isFolder() && source.kind() == EntryKind.FOLDER;
        if (onClash.apply(path) == OnClash.REPLACE_IN_PLACE && !merges) {
            if (existing == null || source.kind() != EntryKind.FILE) {
                throw InPlace.refusal(
                        path,
                        existing == null ? "the image has nothing of that name" : "what replaces it is not a file");
            }
            editor.replaceInPlace(path, source.content(), source.attributes());
            return Optional.of(path);
        }
        if (existing != null && !merges) {
            if (onClash.apply(path) == OnClash.SKIP) {
                sparedBytes += source.size(editor.limits().sizeEstimator());
                return Optional.empty();
            }
            path = makeRoom(existing);
        }
        // A DVD's backup files must have blocks of their own, even if the host has hard-linked them to the originals.
        boolean linkable = source.identity() != null
                && editor.limits().refusalOf(Limits.Feature.HARD_LINK).isEmpty()
                && !DvdVideo.isFolder(folder);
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
                add(child, path, merges || respelt);
            }
            // Last, since adding to a folder changes its time.
            editor.setAttributes(path, source.attributes());
        }
        return Optional.of(path);
    }

    /** Deals with an entry that is in the way, and returns the path at which the source can then be made. */
    private EntryPath makeRoom(Entry existing) throws IOException {
        EntryPath path = existing.path();
        if (onClash.apply(path) == OnClash.KEEP_BOTH) {
            return path.parent()
                    .child(NumberedName.firstFree(
                            path.name(),
                            name -> editor.find(path.parent().child(name)).isPresent()));
        }
        if (onClash.apply(path) == OnClash.REFUSE) {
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
