package org.pitland.io;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.OptionalLong;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A device in a host file. */
public final class FileDevice implements OpenDevice {
    private static final Set<OpenOption> READ = Set.of(StandardOpenOption.READ);
    private static final Set<OpenOption> WRITE = Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE);
    private static final Set<OpenOption> CREATE =
            Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.CREATE_NEW);

    /** Runs after each read from the file, and fails if those bytes cannot be trusted. */
    @FunctionalInterface
    public interface ReadCheck {
        ReadCheck NONE = (position, length) -> {};

        void run(long position, long length) throws IOException;
    }

    private static final ThreadLocal<ByteBuffer> IN_TRANSIT =
            ThreadLocal.withInitial(() -> ByteBuffer.allocateDirect(256 << 10));

    private final Path path;
    private final FileChannel channel;
    private final boolean readsAhead;
    private final ReadCheck afterRead;
    private volatile long size;

    private FileDevice(Path path, Set<OpenOption> options, OptionalLong knownSize, @Nullable ReadCheck check)
            throws IOException {
        this.path = path;
        channel = FileChannel.open(path, options);
        size = knownSize.isPresent() ? knownSize.getAsLong() : channel.size();
        readsAhead = check != null;
        afterRead = check == null ? ReadCheck.NONE : check;
    }

    public static FileDevice openForReading(Path path) throws IOException {
        return new FileDevice(path, READ, OptionalLong.empty(), null);
    }

    public static FileDevice openForReading(Path path, long size) throws IOException {
        return new FileDevice(path, READ, OptionalLong.of(size), null);
    }

    /** Opens a file with read-ahead, which is only right while the file does not change. The check must see to that. */
    public static FileDevice openImage(Path path, ReadCheck check) throws IOException {
        return new FileDevice(path, READ, OptionalLong.empty(), check);
    }

    public static FileDevice openForWriting(Path path) throws IOException {
        return new FileDevice(path, WRITE, OptionalLong.empty(), null);
    }

    /** Makes a file that must not exist yet, not even as a symbolic link. */
    public static FileDevice createNew(Path path) throws IOException {
        return new FileDevice(path, CREATE, OptionalLong.of(0), null);
    }

    /** As {@link #createNew}. Windows leaves holes only in a file that is made this way, and other systems in any. */
    public static FileDevice createSparse(Path path) throws IOException {
        return new FileDevice(
                path,
                Set.of(
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.CREATE_NEW,
                        StandardOpenOption.SPARSE),
                OptionalLong.of(0),
                null);
    }

    /** Makes a file that is deleted when it is closed. */
    public static FileDevice createTemporary() throws IOException {
        return new FileDevice(
                Files.createTempFile("pitland", ".tmp"),
                Set.of(StandardOpenOption.READ, StandardOpenOption.WRITE, StandardOpenOption.DELETE_ON_CLOSE),
                OptionalLong.of(0),
                null);
    }

    @Override
    public long size() {
        return size;
    }

    @Override
    public void read(long position, byte[] target, int start, int length) throws IOException {
        TruncatedException.check(position, length, size);
        if (readsAhead
                && length <= ReadAhead.LARGEST_READ
                && ReadAhead.ofThread().read(channel, afterRead, position, target, start, length)) {
            return;
        }
        ByteBuffer buffer = ByteBuffer.wrap(target, start, length);
        while (buffer.hasRemaining()) {
            if (channel.read(buffer, position + buffer.position() - start) < 0) {
                afterRead.run(position, 0);
                throw new TruncatedException(position + length, channel.size());
            }
        }
        afterRead.run(position, length);
    }

    @Override
    public void write(long position, byte[] source, int start, int length) throws IOException {
        write(position, ByteBuffer.wrap(source, start, length));
    }

    private void write(long position, ByteBuffer buffer) throws IOException {
        int start = buffer.position();
        try {
            while (buffer.hasRemaining()) {
                int written = channel.write(buffer, position + buffer.position() - start);
                if (written > 0) {
                    reach(position + buffer.position() - start);
                }
            }
        } catch (IOException e) {
            throw DiskFullException.orElse(path, e);
        }
    }

    @Override
    public void resize(long newSize) throws IOException {
        if (newSize > size) {
            write(newSize - 1, new byte[1]);
        } else if (newSize < size) {
            channel.truncate(newSize);
        }
        size = newSize;
    }

    @Override
    public void sync() throws IOException {
        try {
            channel.force(true);
        } catch (IOException e) {
            throw DiskFullException.orElse(path, e);
        }
    }

    /** Locks the file from a byte on, until {@link #close}. Returns false if another program or handle holds the lock. */
    public boolean tryLock(long from) throws IOException {
        try {
            return channel.tryLock(from, Long.MAX_VALUE - from, false) != null;
        } catch (OverlappingFileLockException heldInThisProcess) {
            return false;
        }
    }

    @Override
    public void close() throws IOException {
        channel.close();
    }

    @Override
    public boolean isResizable() {
        return !Files.exists(path) || Files.isRegularFile(path);
    }

    private synchronized void reach(long end) {
        size = Math.max(size, end);
    }

    @Override
    public boolean isThreadSafe() {
        return true;
    }

    @Override
    public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
        boolean sent;
        try {
            sent = position + range.length() <= size && target.receive(channel, position, range);
        } catch (IOException e) {
            throw DiskFullException.orElse(target.path, e);
        }
        afterRead.run(position, range.length());
        return sent;
    }

    /** Looks at bytes on their way to another file, and returns whether they may go there. */
    @FunctionalInterface
    public interface Inspector {
        boolean passes(long position, ByteBuffer bytes) throws IOException;
    }

    /** As {@link #sendTo}, but through a buffer that stays in the processor's cache, where the bytes can be inspected. */
    public boolean sendInspected(long position, FileDevice target, ByteRange range, Inspector inspector)
            throws IOException {
        ByteBuffer buffer = IN_TRANSIT.get();
        for (long done = 0; done < range.length(); done += buffer.limit()) {
            buffer.clear().limit((int) Math.min(buffer.capacity(), range.length() - done));
            if (channel.read(buffer, position + done) != buffer.limit()) {
                return false;
            }
            afterRead.run(position + done, buffer.limit());
            if (!inspector.passes(position + done, buffer.flip())) {
                return false;
            }
            target.write(range.start() + done, buffer);
        }
        return true;
    }

    /** This is synchronized because transferTo writes at the position of the channel, which all threads share. */
    private synchronized boolean receive(FileChannel source, long position, ByteRange range) throws IOException {
        channel.position(range.start());
        for (long done = 0; done < range.length(); ) {
            long sent = source.transferTo(position + done, range.length() - done, channel);
            if (sent <= 0) {
                return false;
            }
            done += sent;
            reach(range.start() + done);
        }
        return true;
    }
}
