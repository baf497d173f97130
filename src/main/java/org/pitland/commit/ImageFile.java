package org.pitland.commit;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.host.HostFile;
import org.pitland.host.HostSystem;
import org.pitland.host.WriteLock;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.CancelledException;
import org.pitland.io.DiskFullException;
import org.pitland.io.FileDevice;
import org.pitland.io.MultiFileDevice;
import org.pitland.io.OpenDevice;
import org.pitland.io.Progress;
import org.pitland.overlay.Overlay;

/**
 * An image in a file, a device or the files of a volume set. It is open for reading, and is locked only while it is
 * written. Opening first undoes a save that was interrupted.
 */
public final class ImageFile implements Committer, Closeable {
    /** What opening found beside the image. */
    public enum Recovery {
        NONE,
        /** An interrupted save was undone in the file. */
        ROLLED_BACK,
        /** An interrupted save is undone in memory; the file and its journal are untouched. */
        ROLLED_BACK_IN_MEMORY,
        /** There is a journal that does not fit this image. */
        FOREIGN_JOURNAL
    }

    private final Path path;
    private final List<Path> members;
    private final Path journal;
    private final OpenDevice file;
    private final Overlay recovered;
    private final Map<Path, ChangeDetector> detectors = new LinkedHashMap<>();
    private Recovery recovery = Recovery.NONE;

    private ImageFile(Path path, List<Path> members, Path journal) throws IOException {
        this.journal = journal;
        this.path = path;
        this.members = members;
        for (Path each : files()) {
            detectors.put(each, new ChangeDetector(each));
        }
        file = members.isEmpty() ? openWatched(path) : new MultiFileDevice(members, this::openWatched);
        recovered = new Overlay(file);
    }

    /**
     * Opens an image. With {@code readOnly}, or without the right to write, an interrupted save is undone only in
     * memory.
     */
    public static ImageFile open(Path given, boolean readOnly) throws IOException {
        HostFile.checkNoStream(given);
        HostSystem.checkUsable(given);
        Path path = given.toRealPath();
        if (Files.isDirectory(path)) {
            throw new FileSystemException(given.toString(), null, "this is a folder, not an image");
        }

        return open(path, List.of(), readOnly);
    }

    /** Opens the members of a volume set, which lie in a folder, as the segments of one device. */
    public static ImageFile openSet(Path folder, List<Path> members, boolean readOnly) throws IOException {
        return open(folder.toRealPath(), members, readOnly);
    }

    private FileDevice openWatched(Path member) throws IOException {
        return FileDevice.openImage(member, requireNonNull(detectors.get(member)));
    }

    private static Path journalOf(Path path) throws IOException {
        return Files.isRegularFile(path) || Files.isDirectory(path) ? Journal.pathFor(path) : DeviceJournals.find(path);
    }

    /** The host's files that hold the image. */
    public List<Path> files() {
        return members.isEmpty() ? List.of(path) : members;
    }

    private static OpenDevice acquire(Path path, List<Path> members) throws IOException {
        for (Path member : members) {
            WriteLock.checkWritable(member);
        }
        return members.isEmpty() ? WriteLock.acquire(path) : new MultiFileDevice(members, WriteLock::acquire);
    }

    private static ImageFile open(Path path, List<Path> members, boolean readOnly) throws IOException {
        Path journal = journalOf(path);
        boolean rolledBack = false;
        if (Files.exists(journal) && !readOnly && !WriteLock.isReadOnly(path)) {
            try (OpenDevice locked = acquire(path, members)) {
                rolledBack = Files.exists(journal) && Journal.recover(journal, locked);
            }
        }
        ImageFile image = new ImageFile(path, members, journal);
        try {
            image.recovery = rolledBack ? Recovery.ROLLED_BACK : image.recoverInMemory();
            return image;
        } catch (IOException | RuntimeException e) {
            image.close();
            throw e;
        }
    }

    private Recovery recoverInMemory() throws IOException {
        Optional<Journal> left = Files.exists(journal) ? Journal.open(journal) : Optional.empty();
        if (left.isEmpty()) {
            return Recovery.NONE;
        }
        if (!left.get().belongsTo(file)) {
            return Recovery.FOREIGN_JOURNAL;
        }
        left.get().rollBack(recovered);
        return Recovery.ROLLED_BACK_IN_MEMORY;
    }

    public Path path() {
        return path;
    }

    public Path journalPath() {
        return journal;
    }

    public Recovery recovery() {
        return recovery;
    }

    /** The image's bytes, for reading. */
    public BlockDevice device() {
        return recovery == Recovery.ROLLED_BACK_IN_MEMORY ? recovered : file;
    }

    @Override
    public Closeable exclusively() throws IOException {
        return lock();
    }

    private OpenDevice lock() throws IOException {
        OpenDevice locked = acquire(path, members);
        try {
            verifyUnchanged();
            if (Files.exists(journalPath())) {
                throw new FileSystemException(
                        journalPath().toString(),
                        null,
                        recovery == Recovery.FOREIGN_JOURNAL
                                ? "this journal does not belong to the image; move it away"
                                : "an earlier save was interrupted; open the image again to recover it");
            }
            return locked;
        } catch (IOException e) {
            locked.close();
            throw e;
        }
    }

    public void verifyUnchanged() throws IOException {
        for (ChangeDetector detector : detectors.values()) {
            detector.verifyUnchanged();
        }
    }

    @Override
    public void commit(Overlay overlay, CommitRules rules, boolean verify, Progress progress) throws IOException {
        ChangeDetector.whileSaving(files(), progress, watched -> {
            try (OpenDevice locked = lock()) {
                Commit commit = new Commit(overlay, verify ? new VerifyingDevice(locked) : locked, journal);
                try {
                    commit.run(rules, watched);
                } catch (IOException | RuntimeException e) {
                    if ((e instanceof DiskFullException || e instanceof CancelledException) && members.isEmpty()) {
                        giveRoomBack(commit.unusedButWritten(), locked);
                    }
                    // A second try must not take this one's writes to unused blocks for a change by another program.
                    for (ChangeDetector detector : detectors.values()) {
                        detector.acceptOwnWrites();
                    }
                    throw e;
                }
            }
        });
    }

    /** A save that has filled the holes of a sparse image would leave the disk full, perhaps too full even to roll back. */
    private void giveRoomBack(List<ByteRange> written, BlockDevice locked) throws IOException {
        HostSystem.CURRENT.makeHoles(path, written);
        if (Files.exists(journal)) {
            Journal.recover(journal, locked);
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            recovered.close();
            for (ChangeDetector detector : detectors.values()) {
                detector.close();
            }
        }
    }
}
