package org.pitland.host;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.FileDevice;
import org.pitland.io.TruncatedException;

/**
 * The content of a host file, as it was when its stamp was taken. It opens the file for each read and holds little
 * else, so an edit may refer to millions of files.
 */
public final class HostFile implements Content {
    // The types of file that stat(2) gives in the upper bits of a mode.
    private static final int TYPE_MASK = 0170000;
    private static final int PIPE = 0010000;
    private static final int SOCKET = 0140000;
    static final int BLOCK_DEVICE = 0060000;

    private final Path base;
    private final @Nullable String name;
    private final long size;
    private final long modified;
    private final int identity;

    public HostFile(Path path, FileStamp stamp) {
        this(path, null, stamp);
    }

    /**
     * The file called {@code name} in the folder {@code base}. The files of one folder share that folder's path, to
     * save memory.
     */
    public HostFile(Path base, @Nullable String name, FileStamp stamp) {
        this.base = base;
        this.name = name;
        size = stamp.size();
        modified = stamp.modified().to(TimeUnit.NANOSECONDS);
        identity = Objects.hashCode(stamp.identity());
    }

    /** The content of a file that the user has named, which must be a regular file. */
    public static HostFile of(Path path) throws IOException {
        checkNoStream(path);
        if (Files.isDirectory(path)) {
            throw new FileSystemException(path.toString(), null, "this is a folder, and a file is needed");
        }
        return new HostFile(path, FileStamp.of(path));
    }

    public Path path() {
        return name == null ? base : base.resolve(name);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }

    private FileDevice open(Path path) throws IOException {
        try {
            return FileDevice.openForReading(path, size);
        } catch (NoSuchFileException e) {
            throw changed(e);
        }
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        Path path = path();
        try (FileDevice file = open(path)) {
            try {
                file.read(position, target, start, length);
            } catch (TruncatedException e) {
                throw changed(e);
            } catch (IOException e) {
                throw new HostException(path + ": cannot be read: " + e.getMessage(), e);
            }
        }
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        try (FileDevice file = open(path())) {
            return file.sendTo(position, target, range);
        }
    }

    @Override
    public void verifyUnchanged() throws IOException {
        try {
            HostFile now = new HostFile(base, name, FileStamp.of(path()));
            if (now.size != size || now.modified != modified || now.identity != identity) {
                throw changed(null);
            }
        } catch (NoSuchFileException gone) {
            throw changed(gone);
        }
    }

    private IOException changed(@Nullable IOException cause) {
        return new HostException(
                path()
                        + ": this source has changed or gone since it was added; add it again, or delete it from the"
                        + " image",
                cause);
    }

    /** The type bits of a path's mode; 0 for a regular file, and on a system that has no such bits. */
    static int specialTypeOf(Path path) throws IOException {
        boolean special = !Files.isRegularFile(path)
                && path.getFileSystem().supportedFileAttributeViews().contains("unix");
        return special ? (Integer) Files.getAttribute(path, "unix:mode") & TYPE_MASK : 0;
    }

    /** Refuses a pipe or a socket, which can be read only once and only in order. */
    public static void checkNoStream(Path path) throws IOException {
        if (Files.exists(path) && (specialTypeOf(path) == PIPE || specialTypeOf(path) == SOCKET)) {
            throw new FileSystemException(path.toString(), null, "this is a pipe or socket; save it to a file first");
        }
    }
}
