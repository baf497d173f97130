package org.pitland.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.NonReadableChannelException;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.OpenOption;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.volume.entry.EntryKind;

/** An open file. All channels of a file see each other's writes at once, and follow it when it is moved or deleted. */
final class ImageChannel implements SeekableByteChannel {
    private final ImageFileSystem fileSystem;
    private final ImagePath path;
    private final PendingNode file;
    private final boolean readable;
    private final boolean writable;
    private final boolean appending;

    /** The saved content is cached, since finding the file's extents at each read would be slow. */
    private @Nullable Content saved;

    private long position;
    private volatile boolean open = true;

    /** Opens or creates the file. The caller must hold the file system's lock. */
    ImageChannel(FileOperations operations, ImagePath path, Set<? extends OpenOption> options, int mode)
            throws IOException {
        check(options);
        this.path = path;
        fileSystem = path.getFileSystem();
        appending = options.contains(APPEND);
        writable = appending || options.contains(WRITE);
        readable = options.contains(READ) || !writable;
        boolean mustBeNew = writable && options.contains(CREATE_NEW);
        boolean temporary = options.contains(DELETE_ON_CLOSE);
        if (writable || temporary) {
            operations.checks();
        }
        ResolvedPath resolved = operations.locate(path, !mustBeNew && !temporary && !options.contains(NOFOLLOW_LINKS));
        if (mustBeNew || (writable && options.contains(CREATE) && resolved.found() == null)) {
            file = operations.createFile(resolved, mode);
        } else {
            file = resolved.existing().node;
            if (file.kind == EntryKind.SYMBOLIC_LINK) {
                throw PathFailures.of(path, "it is a symbolic link, which was not to be followed");
            }
            // As on POSIX systems, a folder opens for reading and fails when it is read.
            if (writable || temporary || !file.isFolder()) {
                FileOperations.checkFile(file, path);
            }
            if (writable && options.contains(TRUNCATE_EXISTING)) {
                operations.truncate(file, path, 0);
            }
        }
        file.openChannels++;
        if (temporary) {
            operations.delete(path);
        }
    }

    private static void check(Set<? extends OpenOption> options) {
        for (OpenOption option : options) {
            if (!(requireNonNull(option) instanceof StandardOpenOption) && !option.equals(NOFOLLOW_LINKS)) {
                throw new UnsupportedOperationException(option + " does not apply to a file in an image");
            }
        }
        if (options.contains(APPEND) && (options.contains(READ) || options.contains(TRUNCATE_EXISTING))) {
            throw new IllegalArgumentException("APPEND cannot be combined with READ or TRUNCATE_EXISTING");
        }
    }

    private <T> T call(ImageFileSystem.Call<T> call) throws IOException {
        try {
            return fileSystem.call(operations -> {
                if (!open) {
                    throw new ClosedChannelException();
                }
                return call.on(operations);
            });
        } catch (ClosedFileSystemException e) {
            ClosedChannelException closed = new ClosedChannelException();
            closed.initCause(e);
            throw closed;
        }
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        return call(operations -> {
            if (!readable) {
                throw new NonReadableChannelException();
            }
            if (file.isFolder()) {
                throw PathFailures.of(path, "it is a folder");
            }
            if (target.isReadOnly()) {
                throw new IllegalArgumentException("the buffer is read-only");
            }
            if (position >= file.size()) {
                return target.hasRemaining() ? -1 : 0;
            }
            int length = (int) Math.min(target.remaining(), file.size() - position);
            Content content = content(operations);
            for (int done = 0; done < length; ) {
                int part = Math.min(length - done, Content.CHUNK);
                if (target.hasArray()) {
                    content.read(position, target.array(), target.arrayOffset() + target.position(), part);
                    target.position(target.position() + part);
                } else {
                    target.put(content.read(position, part));
                }
                position += part;
                done += part;
            }
            return length;
        });
    }

    private Content content(FileOperations operations) throws IOException {
        if (file.written != null) {
            return file.written;
        }
        if (saved == null) {
            saved = operations.tree().content(file);
        }
        return saved;
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        return call(operations -> {
            checkWritable();
            int length = source.remaining();
            position = appending ? file.size() : position;
            byte[] buffer = new byte[Math.min(length, Content.CHUNK)];
            while (source.hasRemaining()) {
                int part = Math.min(source.remaining(), buffer.length);
                source.get(source.position(), buffer, 0, part);
                operations.write(file, path, position, buffer, 0, part);
                source.position(source.position() + part);
                position += part;
            }
            return length;
        });
    }

    private void checkWritable() {
        if (!writable) {
            throw new NonWritableChannelException();
        }
    }

    @Override
    public long position() throws IOException {
        return call(operations -> appending ? file.size() : position);
    }

    @Override
    public SeekableByteChannel position(long newPosition) throws IOException {
        return call(operations -> {
            position = notNegative(newPosition);
            return this;
        });
    }

    private static long notNegative(long value) {
        if (value < 0) {
            throw new IllegalArgumentException("a position or size cannot be negative: " + value);
        }
        return value;
    }

    @Override
    public long size() throws IOException {
        return call(operations -> file.size());
    }

    @Override
    public SeekableByteChannel truncate(long size) throws IOException {
        return call(operations -> {
            notNegative(size);
            checkWritable();
            if (size < file.size()) {
                operations.truncate(file, path, size);
            }
            position = Math.min(position, size);
            return this;
        });
    }

    @Override
    public boolean isOpen() {
        return open && fileSystem.isOpen();
    }

    @Override
    public void close() throws IOException {
        try {
            fileSystem.run(operations -> {
                if (open) {
                    open = false;
                    file.openChannels--;
                    operations.dropIfUnused(file);
                }
            });
        } catch (ClosedFileSystemException closedWithIt) {
            open = false;
        }
    }
}
