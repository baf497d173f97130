package org.pitland.commit;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.host.WriteLock;
import org.pitland.io.BlockDevice;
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
    private final OpenDevice file;
    private final Overlay recovered;
    private List<FileStamp> stamps;
    private Recovery recovery = Recovery.NONE;

    private ImageFile(Path path, List<Path> members) throws IOException {
        this.path = path;
        this.members = members;
        stamps = stampsOf(filesOf(path, members));
        file = members.isEmpty()
                ? FileDevice.openImage(path)
                : new MultiFileDevice(members, FileDevice::openForReading);
        recovered = new Overlay(file);
    }

    /**
     * Opens an image. With {@code readOnly}, or without the right to write, an interrupted save is undone only in
     * memory.
     */
    public static ImageFile open(Path given, boolean readOnly) throws IOException {
        HostFile.checkNoStream(given);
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

    private static List<Path> filesOf(Path path, List<Path> members) {
        return members.isEmpty() ? List.of(path) : members;
    }

    private static List<FileStamp> stampsOf(List<Path> files) throws IOException {
        List<FileStamp> stamps = new ArrayList<>();
        for (Path file : files) {
            stamps.add(FileStamp.of(file));
        }
        return stamps;
    }

    private static OpenDevice acquire(Path path, List<Path> members) throws IOException {
        for (Path member : members) {
            WriteLock.checkWritable(member);
        }
        return members.isEmpty() ? WriteLock.acquire(path) : new MultiFileDevice(members, WriteLock::acquire);
    }

    private static ImageFile open(Path path, List<Path> members, boolean readOnly) throws IOException {
        Path journal = Journal.pathFor(path);
        boolean rolledBack = false;
        if (Files.exists(journal) && !readOnly && !WriteLock.isReadOnly(path)) {
            try (OpenDevice locked = acquire(path, members)) {
                rolledBack = Files.exists(journal) && Journal.recover(journal, locked);
            }
        }
        ImageFile image = new ImageFile(path, members);
        try {
            image.recovery = rolledBack ? Recovery.ROLLED_BACK : image.recoverInMemory();
            return image;
        } catch (IOException | RuntimeException e) {
            image.close();
            throw e;
        }
    }

    private Recovery recoverInMemory() throws IOException {
        Optional<Journal> journal = Files.exists(journalPath()) ? Journal.open(journalPath()) : Optional.empty();
        if (journal.isEmpty()) {
            return Recovery.NONE;
        }
        if (!journal.get().belongsTo(file)) {
            return Recovery.FOREIGN_JOURNAL;
        }
        journal.get().rollBack(recovered);
        return Recovery.ROLLED_BACK_IN_MEMORY;
    }

    public Path path() {
        return path;
    }

    public Path journalPath() {
        return Journal.pathFor(path);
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
        List<Path> files = filesOf(path, members);
        for (int i = 0; i < files.size(); i++) {
            if (!stamps.get(i).matches(files.get(i))) {
                throw new FileSystemException(
                        files.get(i).toString(),
                        null,
                        "another program has changed the image since it was opened; open it again");
            }
        }
    }

    @Override
    public void commit(Overlay overlay, CommitRules rules, boolean verify, Progress progress) throws IOException {
        try (OpenDevice locked = lock()) {
            try {
                new Commit(overlay, verify ? new VerifyingDevice(locked) : locked, journalPath()).run(rules, progress);
            } catch (IOException | RuntimeException e) {
                // The failed save may have written to unused blocks. A second try must not take that for a change by
                // another program.
                stamps = stampsOf(filesOf(path, members));
                throw e;
            }
        }
    }

    @Override
    public void close() throws IOException {
        try (file) {
            recovered.close();
        }
    }
}
