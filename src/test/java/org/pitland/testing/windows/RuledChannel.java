package org.pitland.testing.windows;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.MappedByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** An open file. While it holds a lock, no other handle may read or write the locked bytes, even in this process. */
final class RuledChannel extends FileChannel {
    private static final Set<RuledChannel> OPEN = ConcurrentHashMap.newKeySet();

    private final Path file;
    private final FileChannel real;
    private volatile FileLock held;

    RuledChannel(Path file, FileChannel real) {
        this.file = file;
        this.real = real;
        OPEN.add(this);
    }

    static boolean isOpen(Path file) {
        return OPEN.stream().anyMatch(channel -> channel.file.equals(file));
    }

    private FileChannel unlocked(long position, long length) throws IOException {
        for (RuledChannel other : OPEN) {
            FileLock lock = other.held;
            if (!other.equals(this)
                    && lock != null
                    && lock.isValid()
                    && other.file.equals(file)
                    && lock.overlaps(position, Math.max(1, length))) {
                throw new FileSystemException(
                        file.toString(), null, "another process has locked a portion of the file");
            }
        }
        return real;
    }

    @Override
    protected void implCloseChannel() throws IOException {
        OPEN.remove(this);
        real.close();
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        return unlocked(position(), target.remaining()).read(target);
    }

    @Override
    public long read(ByteBuffer[] targets, int offset, int length) throws IOException {
        return unlocked(position(), 1).read(targets, offset, length);
    }

    @Override
    public int read(ByteBuffer target, long position) throws IOException {
        return unlocked(position, target.remaining()).read(target, position);
    }

    @Override
    public int write(ByteBuffer source) throws IOException {
        return unlocked(position(), source.remaining()).write(source);
    }

    @Override
    public long write(ByteBuffer[] sources, int offset, int length) throws IOException {
        return unlocked(position(), 1).write(sources, offset, length);
    }

    @Override
    public int write(ByteBuffer source, long position) throws IOException {
        return unlocked(position, source.remaining()).write(source, position);
    }

    @Override
    public long position() throws IOException {
        return real.position();
    }

    @Override
    public FileChannel position(long position) throws IOException {
        real.position(position);
        return this;
    }

    @Override
    public long size() throws IOException {
        return real.size();
    }

    @Override
    public FileChannel truncate(long size) throws IOException {
        real.truncate(size);
        return this;
    }

    @Override
    public void force(boolean metadata) throws IOException {
        real.force(metadata);
    }

    @Override
    public long transferTo(long position, long count, WritableByteChannel target) throws IOException {
        return unlocked(position, count).transferTo(position, count, target);
    }

    @Override
    public long transferFrom(ReadableByteChannel source, long position, long count) throws IOException {
        return unlocked(position, count).transferFrom(source, position, count);
    }

    @Override
    public MappedByteBuffer map(MapMode mode, long position, long size) throws IOException {
        return real.map(mode, position, size);
    }

    @Override
    public FileLock lock(long position, long size, boolean shared) throws IOException {
        held = real.lock(position, size, shared);
        return held;
    }

    @Override
    public FileLock tryLock(long position, long size, boolean shared) throws IOException {
        held = real.tryLock(position, size, shared);
        return held;
    }
}
