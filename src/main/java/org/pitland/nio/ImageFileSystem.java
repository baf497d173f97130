package org.pitland.nio;

import java.io.IOException;
import java.nio.file.ClosedFileSystemException;
import java.nio.file.FileStore;
import java.nio.file.FileSystem;
import java.nio.file.Path;
import java.nio.file.PathMatcher;
import java.nio.file.WatchService;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.spi.FileSystemProvider;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pitland.nio.attribute.NamedAttributes;
import org.pitland.nio.attribute.Principals;
import org.pitland.text.Glob;

/** An open image. One lock guards its {@link FileOperations}, and closing saves it. */
final class ImageFileSystem extends FileSystem {
    @FunctionalInterface
    interface Call<T> {
        T on(FileOperations operations) throws IOException;
    }

    @FunctionalInterface
    interface Action {
        void on(FileOperations operations) throws IOException;
    }

    @FunctionalInterface
    interface JointAction {
        void on(FileOperations own, FileOperations other) throws IOException;
    }

    /** Taken before the locks of two file systems, so that two threads cannot take them in opposite orders. */
    private static final Object JOINT_LOCK = new Object();

    /** The open file systems, oldest first, for finding the file system that a URI names. */
    private static final List<ImageFileSystem> OPEN = new CopyOnWriteArrayList<>();

    private final ImageFileSystemProvider provider;
    private final Path image;
    private final boolean readOnly;
    private final FileStore store = new ImageFileStore(this);
    private final Object lock = new Object();

    /** Null once the file system is closed, so that a path which outlives it does not keep the tree in memory. */
    private volatile @Nullable FileOperations operations;

    private ImageFileSystem(ImageFileSystemProvider provider, Path image, FileOperations operations) {
        this.provider = provider;
        this.image = image;
        this.operations = operations;
        readOnly = operations.readOnlyReason().isPresent();
    }

    static ImageFileSystem open(ImageFileSystemProvider provider, Path image, ImageOptions options) throws IOException {
        BackingImage backing = new BackingImage(image, options);
        try {
            ImageFileSystem opened = new ImageFileSystem(provider, backing.path(), new FileOperations(backing));
            OPEN.add(opened);
            return opened;
        } catch (IOException | RuntimeException e) {
            backing.close();
            throw e;
        }
    }

    static Optional<ImageFileSystem> openOn(Path image) {
        try {
            Path located = BackingImage.locate(image);
            return OPEN.stream().filter(open -> open.image.equals(located)).findFirst();
        } catch (IOException noSuchFolder) {
            return Optional.empty();
        }
    }

    Path image() {
        return image;
    }

    <T> T call(Call<T> call) throws IOException {
        synchronized (lock) {
            FileOperations present = operations;
            if (present == null) {
                throw new ClosedFileSystemException();
            }
            // The interrupt is held back, since it would close the image's channel for every thread.
            boolean interrupted = Thread.interrupted();
            try {
                return call.on(present);
            } finally {
                if (interrupted) {
                    Thread.currentThread().interrupt();
                }
            }
        }
    }

    void run(Action action) throws IOException {
        call(present -> {
            action.on(present);
            return present;
        });
    }

    /** Runs an action under the locks of two file systems, which may be the same file system. */
    void runWith(ImageFileSystem other, JointAction action) throws IOException {
        synchronized (equals(other) ? lock : JOINT_LOCK) {
            run(own -> other.run(theirs -> action.on(own, theirs)));
        }
    }

    @Override
    public void close() throws IOException {
        close(true);
    }

    void close(boolean save) throws IOException {
        synchronized (lock) {
            if (isOpen()) {
                run(present -> {
                    try (present) {
                        if (save) {
                            present.save();
                        }
                    } finally {
                        operations = null;
                        OPEN.remove(this);
                    }
                });
            }
        }
    }

    @Override
    public boolean isOpen() {
        return operations != null;
    }

    @Override
    public boolean isReadOnly() {
        return readOnly;
    }

    @Override
    public FileSystemProvider provider() {
        return provider;
    }

    @Override
    public String getSeparator() {
        return "/";
    }

    @Override
    public Iterable<Path> getRootDirectories() {
        return List.of(getPath("/"));
    }

    FileStore store() {
        return store;
    }

    @Override
    public Iterable<FileStore> getFileStores() {
        return List.of(store);
    }

    @Override
    public Set<String> supportedFileAttributeViews() {
        return NamedAttributes.VIEWS;
    }

    @Override
    public ImagePath getPath(String first, String... more) {
        Stream<String> parts = Stream.concat(Stream.of(first), Stream.of(more)).filter(part -> !part.isEmpty());
        return ImagePath.parse(this, parts.collect(Collectors.joining("/")));
    }

    @Override
    public PathMatcher getPathMatcher(String syntaxAndPattern) {
        int colon = syntaxAndPattern.indexOf(':');
        if (colon <= 0) {
            throw new IllegalArgumentException("'" + syntaxAndPattern + "' must start with glob: or regex:");
        }
        String syntax = syntaxAndPattern.substring(0, colon).toLowerCase(Locale.ROOT);
        String text = syntaxAndPattern.substring(colon + 1);
        Pattern pattern = switch (syntax) {
            case "glob" -> Glob.compile(text);
            case "regex" -> Pattern.compile(text);
            default -> throw new UnsupportedOperationException("'" + syntax + "' is neither glob nor regex");
        };
        return path -> pattern.matcher(path.toString()).matches();
    }

    @Override
    public UserPrincipalLookupService getUserPrincipalLookupService() {
        return new Principals();
    }

    @Override
    public WatchService newWatchService() {
        throw new UnsupportedOperationException("an image cannot be watched");
    }

    @Override
    public String toString() {
        return image.toString();
    }
}
