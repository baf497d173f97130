package org.pitland.audit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.ExtentContent;
import org.pitland.io.ParallelTasks;
import org.pitland.io.Progress;
import org.pitland.io.Slice;
import org.pitland.iso9660.descriptor.IsoDescriptor;
import org.pitland.iso9660.read.ShortNames;
import org.pitland.overlay.Provenance;
import org.pitland.volume.TreeWalk;
import org.pitland.volume.Volume;
import org.pitland.volume.VolumeChoice;
import org.pitland.volume.edit.ChangeLog;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/** Proves that files hold the bytes that they should. It compares where bytes come from, and reads them only if that differs. */
final class FileAudit {
    /** A boot image's info table and GRUB's pointer are rewritten for its place, and both lie within this many bytes. */
    static final int PATCHED_BOOT_BYTES = 2556;

    private static final int PARALLEL_FROM = 2000;
    private static final int MOST_PARTS = 4;

    private final SaveAudit.State edited;
    private final Volume volume;
    private final ChangeLog log;
    private final Progress progress;

    FileAudit(SaveAudit.State edited, ChangeLog log, Progress progress) {
        this.edited = edited;
        this.log = log;
        this.progress = progress;
        volume = edited.volume();
    }

    /** A long log is split among the cores. Each part gets a volume of its own, since a volume is for one thread. */
    void checkAdded(SaveAudit.Opener opener) throws IOException {
        int count = log.changes().size();
        int parts = count >= PARALLEL_FROM && edited.device().isThreadSafe()
                ? Math.min(MOST_PARTS, Runtime.getRuntime().availableProcessors())
                : 1;
        Map<EntryPath, Content> renamed = Collections.synchronizedMap(new LinkedHashMap<>());
        try (ParallelTasks tasks = new ParallelTasks()) {
            for (int part = 1; part < parts; part++) {
                int from = (int) ((long) count * part / parts);
                int to = (int) ((long) count * (part + 1) / parts);
                SaveAudit.State own = new SaveAudit.State(edited.device(), volume.reopened(), edited.references());
                tasks.submit(() -> new FileAudit(own, log, Progress.NONE).checkAdded(opener, from, to, renamed));
            }
            checkAdded(opener, 0, count / parts, renamed);
            tasks.await();
        }
        checkRenamed(renamed);
    }

    /** Checks the changes between two indices, and collects the files that are not under their names. */
    private void checkAdded(SaveAudit.Opener opener, int from, int to, Map<EntryPath, Content> renamed)
            throws IOException {
        List<Volume> otherTrees = new ArrayList<>();
        if (edited.references().iso().isPresent()
                && log.ofKind(ChangeLog.Created.class).findAny().isPresent()) {
            for (VolumeChoice.Alternative other : volume.history().alternatives()) {
                Optional<VolumeChoice.Tree> tree = other.choice()
                        .tree()
                        .filter(kind -> kind == VolumeChoice.Tree.ISO || kind == VolumeChoice.Tree.JOLIET);
                (tree.isPresent() ? opener.open(edited.device(), tree) : Optional.<Volume>empty())
                        .ifPresent(otherTrees::add);
            }
        }
        FolderCache own = new FolderCache(volume);
        List<FolderCache> others = otherTrees.stream().map(FolderCache::new).toList();
        for (int i = from; i < to; i++) {
            if (log.changes().get(i) instanceof ChangeLog.Created created) {
                progress.update("Auditing", i, to);
                ChangeLog.Fate fate = log.fateOf(created.folder().child(created.name()), i);
                Entry file = fate.deleted() ? null : own.find(fate.path());
                List<ByteRange> data = file == null ? List.of() : volume.dataRanges(file);
                if (file != null && holds(file, data, created.content())) {
                    for (FolderCache other : others) {
                        checkOtherTree(other, file, data);
                    }
                } else if (!fate.deleted()) {
                    renamed.put(fate.path(), created.content());
                }
            }
        }
    }

    /** Looks files up. It keeps the folders on the way to the last one, since neighbours are added one after another. */
    private static final class FolderCache {
        /** A folder under the path by which it was asked for. Plain ISO 9660 may spell that otherwise. */
        private record Folder(EntryPath path, Entry entry) {}

        final Volume volume;

        /** Each folder stands at the index of its depth. */
        private final List<Folder> folders = new ArrayList<>();

        FolderCache(Volume volume) {
            this.volume = volume;
        }

        @Nullable
        Entry find(EntryPath path) throws IOException {
            if (path.isRoot()) {
                return volume.root();
            }
            Entry folder = folder(path.parent());
            return folder == null ? null : volume.child(folder, path.name()).orElse(null);
        }

        private @Nullable Entry folder(EntryPath path) throws IOException {
            int depth = path.depth();
            if (depth < folders.size() && folders.get(depth).path.equals(path)) {
                return folders.get(depth).entry;
            }
            Entry found = find(path);
            if (found == null || !found.isFolder()) {
                return null;
            }
            folders.subList(depth, folders.size()).clear();
            folders.add(new Folder(path, found));
            return found;
        }
    }

    /** Another tree may have changed the name, or be a stub that edits leave alone. What it did get must be the same data. */
    private void checkOtherTree(FolderCache tree, Entry file, List<ByteRange> data) throws IOException {
        Entry other = tree.find(file.path());
        if (other != null
                && other.name().equals(file.name())
                && other.size() == file.size()
                && !tree.volume.dataRanges(other).equals(data)
                && !standsForAnother(file, tree.volume.dataRanges(other))) {
            AuditException.check(
                    edited.device()
                            .changedRanges(tree.volume.layout().placeOf(other))
                            .isEmpty(),
                    "the trees disagree about where " + file.path() + " lies");
        }
    }

    /** Plain ISO 9660 changes names, so a file that is not under its name may be any file that has its bytes. */
    private void checkRenamed(Map<EntryPath, Content> files) throws IOException {
        Map<Long, List<Entry>> bySize = new HashMap<>();
        if (!files.isEmpty()) {
            TreeWalk.below(volume, volume.root(), TreeWalk.SKIP_DAMAGED, entry -> {
                if (entry.kind() == EntryKind.FILE
                        && !edited.device()
                                .changedRanges(volume.layout().placeOf(entry))
                                .isEmpty()) {
                    bySize.computeIfAbsent(entry.size(), any -> new ArrayList<>())
                            .add(entry);
                }
                return true;
            });
        }
        for (Map.Entry<EntryPath, Content> file : files.entrySet()) {
            Entry found = null;
            for (Entry candidate : bySize.getOrDefault(file.getValue().size(), List.of())) {
                if (holds(candidate, volume.dataRanges(candidate), file.getValue())) {
                    found = candidate;
                    break;
                }
            }
            AuditException.check(
                    found != null, file.getKey() + " is missing, or does not hold the bytes of its source");
            requireNonNull(bySize.get(file.getValue().size())).remove(found);
        }
    }

    private boolean holds(Entry file, List<ByteRange> data, Content source) throws IOException {
        Content stored = new ExtentContent(edited.device(), data);
        // A Commodore disk is small, so its files are read. It stores some kinds of file in another form than they came
        // in.
        if (volume.nativeListing().isPresent()) {
            return stored.size() != source.size() || file.size() != source.size() || stored.sameAs(source, progress);
        }
        List<Provenance.Run> runs = Provenance.of(stored);
        if (file.size() == source.size() && runs.size() == 1 && runs.get(0).isAllOf(source)) {
            return true;
        }
        // The bytes of a file that lies within its entry were copied, and refer to no source.
        if (file.size() == source.size()
                && file.size() < volume.blockSize()
                && runs.stream().allMatch(Provenance.Run::isCopied)) {
            return true;
        }
        return file.size() == source.size() && same(stored, source, skippedIn(data));
    }

    /** How many bytes at the start of a file's data the owner of the boot entries may have rewritten. */
    private long skippedIn(List<ByteRange> data) {
        long start = data.isEmpty() ? -1 : data.get(0).start();
        boolean boots = edited.references().entries().stream()
                .anyMatch(entry -> entry.infoTable() && entry.image().start() == start);
        return boots
                        || edited.references()
                                .catalog()
                                .filter(catalog -> catalog.sector() * IsoDescriptor.SECTOR == start)
                                .isPresent()
                ? PATCHED_BOOT_BYTES
                : 0;
    }

    /** Whether two contents have the same bytes from a position on. */
    boolean same(Content first, Content second, long from) throws IOException {
        if (first.size() != second.size()) {
            return false;
        }
        Deque<Provenance.Run> firsts = new ArrayDeque<>(Provenance.of(first));
        Deque<Provenance.Run> seconds = new ArrayDeque<>(Provenance.of(second));
        for (long at = 0; at < first.size(); ) {
            Provenance.Run one = firsts.pop();
            Provenance.Run other = seconds.pop();
            long length = Math.min(one.length(), other.length());
            ByteRange part = new ByteRange(at, length).intersect(ByteRange.between(from, first.size()));
            if ((!one.startsAs(other) || one.isCopied())
                    && !new Slice(first, part).sameAs(new Slice(second, part), progress)) {
                return false;
            }
            if (one.length() > length) {
                firsts.push(one.from(length));
            }
            if (other.length() > length) {
                seconds.push(other.from(length));
            }
            at += length;
        }
        return true;
    }

    /** Whether a file of the saved image was deleted, or still has its bytes wherever it lies now. */
    boolean isKept(SaveAudit.State saved, Entry file) throws IOException {
        ChangeLog.Fate fate = log.fateOf(file.path(), -1);
        Optional<Entry> now = fate.deleted() ? Optional.empty() : volume.find(fate.path());
        if (now.isEmpty()) {
            return fate.deleted();
        }
        List<ByteRange> data = volume.dataRanges(now.get());
        return same(
                new ExtentContent(edited.device(), data),
                new ExtentContent(saved.device(), saved.volume().dataRanges(file)),
                skippedIn(data));
    }

    /** After data has been moved, no write can be judged by its place, so every file is followed. */
    void checkAllKept(SaveAudit.State saved) throws IOException {
        // Plain ISO 9660 takes a name in any case, so its log may not spell a path as the listing does.
        Set<EntryPath> renamed = new HashSet<>();
        for (int i = 0; i < log.changes().size(); i++) {
            EntryPath gone = log.changes().get(i) instanceof ChangeLog.Deleted deleted
                    ? deleted.path()
                    : log.changes().get(i) instanceof ChangeLog.Moved moved ? moved.to() : null;
            if (gone != null && volume.layout().partitions().isEmpty()) {
                saved.volume().find(log.originOf(gone, i + 1)).ifPresent(entry -> renamed.add(entry.path()));
            }
        }
        TreeWalk.below(saved.volume(), saved.volume().root(), TreeWalk.SKIP_DAMAGED, entry -> {
            progress.update("Auditing", 0, 0);
            AuditException.check(
                    entry.kind() != EntryKind.FILE || renamed.contains(entry.path()) || isKept(saved, entry),
                    entry.path() + " has lost its bytes in being moved");
            return !renamed.contains(entry.path());
        });
    }

    /** Whether some data is that of a file beside this one, which another tree may call by this one's name: a:b for a_b. */
    private boolean standsForAnother(Entry file, List<ByteRange> data) throws IOException {
        for (Entry beside : volume.list(volume.find(file.path().parent()).orElseThrow())) {
            if (beside.kind() == EntryKind.FILE
                    && ShortNames.mayBeShortFor(file.name(), beside.name())
                    && volume.dataRanges(beside).equals(data)) {
                return true;
            }
        }
        return false;
    }
}
