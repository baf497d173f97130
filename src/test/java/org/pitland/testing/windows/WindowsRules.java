package org.pitland.testing.windows;

import static org.pitland.testing.windows.RuledPath.real;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.LinkOption;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributeView;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.FileTime;
import java.nio.file.spi.FileSystemProvider;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The host's files under the rules of Windows that Wine does not enforce: locks are mandatory, an open file can be neither
 * renamed, replaced nor deleted, and there are no POSIX attributes, file keys or links. The build makes this the default
 * provider for a second run of some tests, which leaves out those that are tagged {@link #POSIX}.
 */
public final class WindowsRules extends FileSystemProvider {
    public static final String POSIX = "posix";

    private record KeylessAttributes(
            FileTime lastModifiedTime,
            FileTime lastAccessTime,
            FileTime creationTime,
            boolean isRegularFile,
            boolean isDirectory,
            boolean isSymbolicLink,
            boolean isOther,
            long size,
            Object fileKey)
            implements BasicFileAttributes {}

    private final FileSystemProvider host;
    private final RuledFileSystem system;

    public WindowsRules(FileSystemProvider host) {
        this.host = host;
        system = new RuledFileSystem(this, host.getFileSystem(URI.create("file:///")));
    }

    public static boolean apply() {
        return FileSystems.getDefault() instanceof RuledFileSystem;
    }

    private static Path identityOf(Path path) {
        return real(path).toAbsolutePath().normalize();
    }

    private static Path closed(Path path) throws IOException {
        if (RuledChannel.isOpen(identityOf(path))) {
            throw new AccessDeniedException(path.toString(), null, "the file is being used by another process");
        }
        return real(path);
    }

    private static String basic(String attributes) {
        if (attributes.contains(":") && !attributes.startsWith("basic:")) {
            throw new UnsupportedOperationException(attributes);
        }
        return attributes;
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path folder, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        List<Path> paths = new ArrayList<>();
        try (DirectoryStream<Path> all =
                host.newDirectoryStream(real(folder), path -> filter.accept(system.wrap(path)))) {
            all.forEach(path -> paths.add(system.wrap(path)));
        }
        return new DirectoryStream<>() {
            @Override
            public Iterator<Path> iterator() {
                return paths.iterator();
            }

            @Override
            public void close() {}
        };
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        if (type != BasicFileAttributes.class) {
            throw new UnsupportedOperationException(type.getName());
        }
        A all = host.readAttributes(real(path), type, options);
        return type.cast(new KeylessAttributes(
                all.lastModifiedTime(),
                all.lastAccessTime(),
                all.creationTime(),
                all.isRegularFile(),
                all.isDirectory(),
                all.isSymbolicLink(),
                all.isOther(),
                all.size(),
                null));
    }

    @Override
    public String getScheme() {
        return host.getScheme();
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> options) throws IOException {
        return host.newFileSystem(uri, options);
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        return system;
    }

    @Override
    public Path getPath(URI uri) {
        return system.wrap(host.getPath(uri));
    }

    @Override
    public FileChannel newFileChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
            throws IOException {
        return new RuledChannel(identityOf(path), host.newFileChannel(real(path), options, attributes));
    }

    @Override
    public SeekableByteChannel newByteChannel(
            Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes) throws IOException {
        return newFileChannel(path, options, attributes);
    }

    @Override
    public void createDirectory(Path folder, FileAttribute<?>... attributes) throws IOException {
        host.createDirectory(real(folder), attributes);
    }

    @Override
    public void createSymbolicLink(Path link, Path target, FileAttribute<?>... attributes) throws IOException {
        throw new FileSystemException(link.toString(), null, "a required privilege is not held by the client");
    }

    @Override
    public void createLink(Path link, Path existing) throws IOException {
        throw new FileSystemException(link.toString(), null, "the file system has no hard links");
    }

    @Override
    public void delete(Path path) throws IOException {
        host.delete(closed(path));
    }

    @Override
    public void copy(Path from, Path to, CopyOption... options) throws IOException {
        host.copy(real(from), closed(to), options);
    }

    @Override
    public void move(Path from, Path to, CopyOption... options) throws IOException {
        host.move(closed(from), closed(to), options);
    }

    @Override
    public boolean isSameFile(Path one, Path other) throws IOException {
        return host.isSameFile(real(one), real(other));
    }

    @Override
    public boolean isHidden(Path path) {
        return false;
    }

    @Override
    public FileStore getFileStore(Path path) throws IOException {
        return host.getFileStore(real(path));
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        host.checkAccess(real(path), modes);
    }

    @Override
    public <V extends FileAttributeView> V getFileAttributeView(Path path, Class<V> type, LinkOption... options) {
        return type == BasicFileAttributeView.class ? host.getFileAttributeView(real(path), type, options) : null;
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) throws IOException {
        return host.readAttributes(real(path), basic(attributes), options);
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) throws IOException {
        host.setAttribute(real(path), basic(attribute), value, options);
    }
}
