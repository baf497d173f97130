package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.AccessMode;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.CopyOption;
import java.nio.file.DirectoryStream;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.FileSystemAlreadyExistsException;
import java.nio.file.FileSystemNotFoundException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NotLinkException;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileAttribute;
import java.nio.file.attribute.FileAttributeView;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.spi.FileSystemProvider;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.nio.attribute.NamedAttributes;
import org.pitland.volume.NotAnImageException;
import org.pitland.volume.entry.EntryKind;

/**
 * The provider behind {@link FileSystems#newFileSystem(Path)} for disc images, and for URIs such as {@code
 * pitland:file:///discs/a.iso!/folder/name}. Its environment takes the keys of {@link Images#open(Path, Map)}.
 *
 * <p>It is public for {@link java.util.ServiceLoader}; programs use {@link Images}, {@link FileSystems} and {@link
 * Files}.
 */
public final class ImageFileSystemProvider extends FileSystemProvider {
    private static final byte[] ZIP_SIGNATURE = {'P', 'K', 3, 4};
    private static final Object OPENING_BY_URI = new Object();

    /** Makes a provider. All of them know the same open file systems. */
    public ImageFileSystemProvider() {}

    @Override
    public String getScheme() {
        return ImageUri.SCHEME;
    }

    /**
     * Opens or creates the image at a path.
     *
     * @throws UnsupportedOperationException if the path holds no image, so that the next provider is asked
     */
    @Override
    public FileSystem newFileSystem(Path path, Map<String, ?> env) throws IOException {
        if (!path.getFileSystem().equals(FileSystems.getDefault())
                || (Files.exists(path) ? isZip(path) : !env.containsKey("createAs"))) {
            throw new UnsupportedOperationException(path + " is no image on the default file system");
        }
        try {
            return ImageFileSystem.open(this, path, ImageOptions.of(env));
        } catch (NotAnImageException e) {
            throw new UnsupportedOperationException(e.getMessage(), e);
        }
    }

    /** A zip file is left to the JDK's provider, even if the archive holds an image whose volume could be found. */
    private static boolean isZip(Path path) throws IOException {
        if (!Files.isRegularFile(path)) {
            return false;
        }
        try (InputStream in = Files.newInputStream(path)) {
            return Arrays.equals(in.readNBytes(ZIP_SIGNATURE.length), ZIP_SIGNATURE);
        }
    }

    @Override
    public FileSystem newFileSystem(URI uri, Map<String, ?> env) throws IOException {
        Path image = ImageUri.parse(uri).image();
        synchronized (OPENING_BY_URI) {
            if (ImageFileSystem.openOn(image).isPresent()) {
                throw new FileSystemAlreadyExistsException(image + " is open already");
            }
            return ImageFileSystem.open(this, image, ImageOptions.of(env));
        }
    }

    @Override
    public FileSystem getFileSystem(URI uri) {
        Path image = ImageUri.parse(uri).image();
        return ImageFileSystem.openOn(image).orElseThrow(() -> new FileSystemNotFoundException(image + " is not open"));
    }

    @Override
    public Path getPath(URI uri) {
        return getFileSystem(uri).getPath(ImageUri.parse(uri).path());
    }

    @Override
    public SeekableByteChannel newByteChannel(Path path, Set<? extends OpenOption> options, FileAttribute<?>... attrs)
            throws IOException {
        ImagePath file = ImagePath.of(path);
        int mode = NamedAttributes.initialMode(attrs, 0644);
        return file.getFileSystem().call(operations -> new ImageChannel(operations, file, options, mode));
    }

    @Override
    public DirectoryStream<Path> newDirectoryStream(Path dir, DirectoryStream.Filter<? super Path> filter)
            throws IOException {
        ImagePath folder = ImagePath.of(dir);
        return folder.getFileSystem().call(operations -> new FolderStream(operations.tree(), folder, filter));
    }

    @Override
    public void createDirectory(Path dir, FileAttribute<?>... attrs) throws IOException {
        ImagePath folder = ImagePath.of(dir);
        int mode = NamedAttributes.initialMode(attrs, 0755);
        folder.getFileSystem().run(operations -> operations.createFolder(folder, mode));
    }

    @Override
    public void createSymbolicLink(Path link, Path target, FileAttribute<?>... attrs) throws IOException {
        if (attrs.length > 0) {
            throw new UnsupportedOperationException("a symbolic link takes no attributes on creation");
        }
        ImagePath path = ImagePath.of(link);
        path.getFileSystem().run(operations -> operations.createSymbolicLink(path, ImagePath.of(target)));
    }

    @Override
    public void createLink(Path link, Path existing) throws IOException {
        ImagePath path = ImagePath.of(link);
        ImagePath file = ImagePath.of(existing);
        if (!file.getFileSystem().equals(path.getFileSystem())) {
            throw PathFailures.of(link, "a hard link cannot lead into another image");
        }
        path.getFileSystem().run(operations -> operations.createHardLink(path, file));
    }

    @Override
    public Path readSymbolicLink(Path link) throws IOException {
        ImagePath path = ImagePath.of(link);
        return path.getFileSystem().call(operations -> {
            PendingNode node = operations.find(path, false).node;
            if (node.kind != EntryKind.SYMBOLIC_LINK) {
                throw new NotLinkException(path.toString());
            }
            return ImagePath.parse(path.getFileSystem(), operations.tree().linkTarget(node));
        });
    }

    @Override
    public void delete(Path path) throws IOException {
        ImagePath entry = ImagePath.of(path);
        entry.getFileSystem().run(operations -> operations.delete(entry));
    }

    @Override
    public void copy(Path source, Path target, CopyOption... options) throws IOException {
        ImagePath from = ImagePath.of(source);
        ImagePath to = ImagePath.of(target);
        TransferOptions asked = TransferOptions.ofCopy(options);
        from.getFileSystem()
                .runWith(
                        to.getFileSystem(),
                        (origin, destination) ->
                                destination.copy(origin.original(from, asked.followLinks()), to, asked));
    }

    @Override
    public void move(Path source, Path target, CopyOption... options) throws IOException {
        ImagePath from = ImagePath.of(source);
        ImagePath to = ImagePath.of(target);
        TransferOptions asked = TransferOptions.ofMove(options);
        if (from.getFileSystem().equals(to.getFileSystem())) {
            from.getFileSystem().run(operations -> operations.move(from, to, asked));
        } else if (asked.atomic()) {
            throw new AtomicMoveNotSupportedException(from.toString(), to.toString(), "they lie in different images");
        } else {
            from.getFileSystem().runWith(to.getFileSystem(), (origin, destination) -> {
                origin.checkDeletable(from);
                destination.copy(
                        origin.original(from, false), to, new TransferOptions(asked.replace(), true, false, false));
                origin.delete(from);
            });
        }
    }

    @Override
    public boolean isSameFile(Path path, Path other) throws IOException {
        ImagePath one = ImagePath.of(path);
        if (one.equals(requireNonNull(other))) {
            return true;
        }
        return other.getFileSystem().equals(one.getFileSystem())
                && one.getFileSystem()
                        .call(operations -> operations
                                .find(one, true)
                                .node
                                .equals(operations.find(ImagePath.of(other), true).node));
    }

    @Override
    public boolean isHidden(Path path) throws IOException {
        ImagePath entry = ImagePath.of(path);
        return String.valueOf(entry.getFileName()).startsWith(".")
                || entry.getFileSystem().call(operations -> {
                    PendingName name = operations.locate(entry, false).found();
                    return name != null && name.hidden;
                });
    }

    @Override
    public FileStore getFileStore(Path path) throws IOException {
        checkAccess(path);
        return ImagePath.of(path).getFileSystem().store();
    }

    @Override
    public void checkAccess(Path path, AccessMode... modes) throws IOException {
        ImagePath entry = ImagePath.of(path);
        List<AccessMode> wanted = List.of(modes);
        entry.getFileSystem().run(operations -> {
            PendingNode node = operations.find(entry, true).node;
            if (wanted.contains(AccessMode.WRITE) && operations.readOnlyReason().isPresent()) {
                throw new AccessDeniedException(entry.toString(), null, "the image cannot be changed");
            }
            if (wanted.contains(AccessMode.EXECUTE) && !node.isFolder() && (node.attributes.mode() & 0111) == 0) {
                throw new AccessDeniedException(entry.toString(), null, "nobody may execute it");
            }
        });
    }

    @Override
    public <V extends FileAttributeView> @Nullable V getFileAttributeView(
            Path path, Class<V> type, LinkOption... options) {
        return ImageAttributeView.offers(type) ? type.cast(ImageAttributeView.of(type, path, options)) : null;
    }

    @Override
    public <A extends BasicFileAttributes> A readAttributes(Path path, Class<A> type, LinkOption... options)
            throws IOException {
        if (!type.isAssignableFrom(PosixFileAttributes.class)) {
            throw new UnsupportedOperationException("an image has no " + type.getSimpleName());
        }
        return type.cast(view(path, options).readAttributes());
    }

    @Override
    public Map<String, Object> readAttributes(Path path, String attributes, LinkOption... options) throws IOException {
        return NamedAttributes.read(view(path, options), attributes);
    }

    @Override
    public void setAttribute(Path path, String attribute, Object value, LinkOption... options) throws IOException {
        NamedAttributes.write(view(path, options), attribute, value);
    }

    private static ImageAttributeView view(Path path, LinkOption... options) {
        return ImageAttributeView.of(PosixFileAttributeView.class, path, options);
    }
}
