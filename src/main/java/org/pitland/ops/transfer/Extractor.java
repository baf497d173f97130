package org.pitland.ops.transfer;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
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
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import org.pitland.document.Document;
import org.pitland.host.Exit;
import org.pitland.host.HostException;
import org.pitland.host.ImageChangedException;
import org.pitland.io.CancelledException;
import org.pitland.io.Content;
import org.pitland.io.DiskFullException;
import org.pitland.io.ParallelTasks;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.ExtractionPlan.HostState;
import org.pitland.ops.transfer.ExtractionPlan.Item;
import org.pitland.text.Text;
import org.pitland.volume.Volume;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Copies entries of a volume into a host folder. It never writes outside that folder, whatever names and links the
 * image or the folder hold. An entry that fails is reported, and the rest are still extracted.
 */
public final class Extractor {
    private static final String STEP = "Extracting";

    /** Where a chosen entry goes in the target. */
    public enum Placement {
        /** Under its whole path in the image. */
        FULL_PATH,
        OWN_NAME
    }

    private static final int FILES_PER_TASK = 256;
    private static final int BYTES_PER_TASK = 4 << 20;

    private final Document document;
    private final Volume volume;
    private final Path target;
    private final ExtractionPlan plan;
    private final HostWriter writer;
    private final Map<Path, Entry> clashes = new LinkedHashMap<>();
    private final List<Notice> notices = Collections.synchronizedList(new ArrayList<>());
    private final Map<Long, Path> firstNames = new HashMap<>();
    private final List<EntryPath> linksLeftOut = new ArrayList<>();
    private final Set<Path> replaced = new HashSet<>();
    private final Deque<Item> folders = new ArrayDeque<>();
    private final AtomicLong doneBytes = new AtomicLong();
    private final List<ParallelTasks.Task> batch = new ArrayList<>();
    private long batchBytes;
    private long totalBytes;

    private Extractor(Document document, ExtractionPlan plan, Path target) {
        this.document = document;
        this.plan = plan;
        this.target = target;
        volume = document.volume();
        writer = new HostWriter(target);
    }

    /** Finds out what is in the way, and writes nothing. Choosing the root chooses all its content. */
    public static Extractor plan(
            Document document, List<EntryPath> paths, Path target, Placement placement, Progress progress)
            throws IOException {
        if (Files.exists(target) && !Files.isDirectory(target)) {
            throw new NotDirectoryException(target.toString());
        }
        Extractor extractor =
                new Extractor(document, new ExtractionPlan(document.volume(), paths, target, placement), target);
        // The total takes a walk of the whole tree, so it is worked out only if progress is shown.
        boolean watched = !progress.equals(Progress.NONE);
        extractor.plan.walk(Files.exists(target), item -> {
            progress.update("Reading", 0, 0);
            if (item.hostState() == HostState.DIFFERENT) {
                extractor.clashes.put(item.path(), item.entry());
            }
            extractor.totalBytes += item.hostState() != HostState.SAME
                            && item.entry().kind() == EntryKind.FILE
                    ? item.entry().size()
                    : 0;
            return watched || item.hostState() == HostState.SAME ? Optional.of(item.path()) : Optional.empty();
        });
        return extractor;
    }

    /** The host paths that hold something else than the entry that belongs there, each with that entry. */
    public Map<Path, Entry> clashes() {
        return clashes;
    }

    /** Extracts, and returns what was renamed or could not be extracted. */
    public List<Notice> run(OnClash onClash, Progress progress) throws IOException {
        if (onClash == OnClash.REFUSE && !clashes.isEmpty()) {
            String more = clashes.size() > 1 ? ", as do " + (clashes.size() - 1) + " more" : "";
            throw new NameTakenException(
                    clashes.keySet().iterator().next().toString(), "already exists with other content" + more);
        }
        return run(any -> onClash, progress);
    }

    /** As {@link #run(OnClash, Progress)}, with a decision for each host path. */
    public List<Notice> run(Function<Path, OnClash> onClash, Progress progress) throws IOException {
        Exit.waitsFor(progress, watched -> extractAll(onClash, watched));
        if (plan.hasFolder) {
            notices.addAll(MissingMembers.of(volume));
        }
        if (!linksLeftOut.isEmpty()) {
            notices.add(new Notice(
                    target.toString(),
                    "symbolic links cannot be made here (on Windows that takes Developer Mode), so "
                            + linksLeftOut.get(0)
                            + (linksLeftOut.size() == 1 ? " is" : " and " + (linksLeftOut.size() - 1) + " more are")
                            + " left out",
                    false));
        }
        return notices;
    }

    private void extractAll(Function<Path, OnClash> onClash, Progress progress) throws IOException {
        boolean existed = Files.isDirectory(target);
        if (!existed) {
            Files.createDirectories(target);
        }
        try (ParallelTasks workers = new ParallelTasks()) {
            Thread own = Thread.currentThread();
            Progress shown = (step, done, total) -> {
                if (Thread.currentThread().equals(own)) {
                    progress.update(STEP, doneBytes.get() + done, totalBytes);
                } else if (workers.isStopped()) {
                    throw new CancelledException();
                }
            };
            plan.walk(existed, new ExtractionPlan.Visitor() {
                @Override
                public Optional<Path> visit(Item item) throws IOException {
                    return extract(item, onClash.apply(item.path()), workers, shown);
                }

                @Override
                public void notice(Notice notice) {
                    notices.add(notice);
                }
            });
            submitBatch(workers);
            workers.await();
        }
        // Folders get their attributes last, innermost first, since a folder's mode may forbid writing and any
        // writing changes its time.
        for (Item folder : folders) {
            setAttributes(folder, folder.path());
        }
    }

    /**
     * Extracts one entry. For a folder that this run has made or found to be a real folder, it returns where the
     * content goes.
     */
    private Optional<Path> extract(Item item, OnClash onClash, ParallelTasks workers, Progress progress)
            throws IOException {
        progress.update(STEP, 0, 0);
        Entry entry = item.entry();
        try {
            if (entry.kind() == EntryKind.SYMBOLIC_LINK
                    && item.hostState() != HostState.SAME
                    && !plan.names.allowsSymbolicLinks()) {
                linksLeftOut.add(entry.path());
            } else if (item.hostState() == HostState.ABSENT && entry.kind() == EntryKind.FILE && entry.links() == 1) {
                queue(item, workers, progress);
            } else if (item.hostState() != HostState.SAME || entry.isFolder()) {
                // Threads that make files in the same folder wait for each other, so a batch ends where a folder does.
                if (entry.isFolder() && batch.size() >= FILES_PER_TASK / 8) {
                    submitBatch(workers);
                }
                Optional<Path> path = makeWayFor(item.path(), item, onClash);
                if (path.isPresent() && write(item, path.get(), progress)) {
                    folders.push(new Item(entry, item.folder(), path.get(), HostState.SAME));
                    return path;
                }
            } else if (entry.links() > 1) {
                // An earlier run has written this name, and the names that it did not reach are links to it.
                firstNames.putIfAbsent(entry.id(), item.path());
            }
        } catch (CancelledException | DiskFullException | ImageChangedException e) {
            throw e;
        } catch (IOException e) {
            notices.add(loss(entry, e));
        }
        return Optional.empty();
    }

    /**
     * A new file without hard links depends on nothing but its folder, so any core may write it. Such files go out in
     * batches.
     */
    private void queue(Item item, ParallelTasks workers, Progress progress) throws IOException {
        Content content = volume.content(item.entry());
        ParallelTasks.Task task = () -> {
            try {
                // The whole extraction is waited for at the program's end, and a short file needs no wait of its own.
                if (content.size() <= Content.CHUNK) {
                    HostWriter.writeNew(item.path(), content, progress);
                } else {
                    writer.writeFile(item.path(), content, progress);
                }
                setAttributes(item, item.path());
                doneBytes.addAndGet(content.size());
            } catch (CancelledException | DiskFullException | ImageChangedException e) {
                throw e;
            } catch (IOException e) {
                notices.add(loss(item.entry(), e));
            }
        };
        if (!content.isThreadSafe()) {
            task.run();
            return;
        }
        batch.add(task);
        batchBytes += content.size();
        if (batch.size() == FILES_PER_TASK || batchBytes >= BYTES_PER_TASK) {
            submitBatch(workers);
        }
    }

    private void submitBatch(ParallelTasks workers) throws IOException {
        List<ParallelTasks.Task> tasks = List.copyOf(batch);
        batch.clear();
        batchBytes = 0;
        workers.submit(() -> {
            for (ParallelTasks.Task task : tasks) {
                task.run();
            }
        });
    }

    /** Deals with what is in the way, and returns the path to write to; empty if the entry is skipped. */
    private Optional<Path> makeWayFor(Path path, Item item, OnClash onClash) throws IOException {
        boolean taken = item.hostState() == HostState.DIFFERENT;
        // What has come into the way since the plan was made is not replaced unasked.
        if (taken && onClash == OnClash.REFUSE) {
            throw new NameTakenException(path.toString(), "already exists with other content");
        }
        if (!taken || onClash == OnClash.SKIP) {
            return taken ? Optional.empty() : Optional.of(path);
        }
        Path free = path;
        if (onClash == OnClash.KEEP_BOTH) {
            free = path.resolveSibling(plan.names.mapToFree(
                    item.entry().name(), name -> Files.exists(path.resolveSibling(name), NOFOLLOW_LINKS)));
        } else if (!Files.isSymbolicLink(path) && document.isAt(path)) {
            throw new FileSystemException(path.toString(), null, "this is the image itself, and is not replaced");
        } else if (item.entry().kind() == EntryKind.FILE && !Files.isDirectory(path, NOFOLLOW_LINKS)) {
            replaced.add(path);
        } else if (item.entry().kind() != EntryKind.DAMAGED && item.entry().kind() != EntryKind.SPECIAL) {
            Files.delete(path);
        }
        return Optional.of(free);
    }

    /** Writes one entry, and returns whether it is a folder. */
    private boolean write(Item item, Path path, Progress progress) throws IOException {
        Entry entry = item.entry();
        switch (entry.kind()) {
            case FOLDER -> {
                try {
                    Files.createDirectory(path);
                } catch (FileAlreadyExistsException e) {
                    if (!Files.isDirectory(path, NOFOLLOW_LINKS)) {
                        throw e;
                    }
                }
                return true;
            }
            case FILE -> writeFile(item, path, progress);
            case SYMBOLIC_LINK -> {
                try {
                    Files.createSymbolicLink(path, path.getFileSystem().getPath(volume.linkTarget(entry)));
                } catch (InvalidPathException e) {
                    throw new HostException("the link's target cannot be stored here", e);
                }
                setAttributes(item, path);
            }
            case SPECIAL ->
                notices.add(new Notice(entry.path().toString(), "a device, pipe or socket is not extracted", false));
            case DAMAGED -> volume.content(entry);
        }
        return false;
    }

    private void writeFile(Item item, Path path, Progress progress) throws IOException {
        Entry entry = item.entry();
        // A file that is replaced stays until the new file is whole, so the new file is written under another name.
        Path written = replaced.remove(path) ? HostWriter.partialFor(path) : path;
        Path firstName = entry.links() > 1 ? firstNames.get(entry.id()) : null;
        if (firstName == null || !tryLink(written, firstName)) {
            writer.writeFile(written, volume.content(entry), progress);
            setAttributes(item, written);
        }
        if (!written.equals(path)) {
            Files.move(written, path, StandardCopyOption.ATOMIC_MOVE);
        }
        if (entry.links() > 1) {
            firstNames.putIfAbsent(entry.id(), path);
        }
        doneBytes.addAndGet(entry.size());
    }

    private static boolean tryLink(Path link, Path existing) {
        try {
            Files.createLink(link, existing);
            return true;
        } catch (IOException | UnsupportedOperationException noHardLinksHere) {
            return false;
        }
    }

    private void setAttributes(Item item, Path path) {
        Entry entry = item.entry();
        try {
            writer.setAttributes(item.folder(), path, entry);
        } catch (IOException e) {
            notices.add(new Notice(
                    entry.path().toString(), "its times or permissions could not be set: " + Text.of(e), false));
        }
    }

    static Notice loss(Entry entry, IOException cause) {
        return new Notice(entry.path().toString(), "not extracted: " + Text.of(cause), true);
    }
}
