package org.pitland.nio;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.ProviderMismatchException;
import java.nio.file.WatchEvent;
import java.nio.file.WatchKey;
import java.nio.file.WatchService;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A path in an image, spelled as on Unix. A relative path is resolved against the root. */
final class ImagePath implements Path {
    private final ImageFileSystem fileSystem;
    private final boolean absolute;

    /** None for the root and for the empty path. */
    private final List<String> names;

    private ImagePath(ImageFileSystem fileSystem, boolean absolute, List<String> names) {
        this.fileSystem = fileSystem;
        this.absolute = absolute;
        this.names = List.copyOf(names);
    }

    static ImagePath parse(ImageFileSystem fileSystem, String text) {
        if (text.indexOf(0) >= 0) {
            throw new InvalidPathException(text, "a path cannot hold a zero character", text.indexOf(0));
        }
        List<String> names = new ArrayList<>(Arrays.asList(text.split("/", -1)));
        names.removeIf(String::isEmpty);
        return new ImagePath(fileSystem, text.startsWith("/"), names);
    }

    static ImagePath of(Path path) {
        if (requireNonNull(path) instanceof ImagePath own) {
            return own;
        }
        throw new ProviderMismatchException(path + " is not a path in an image");
    }

    static boolean isDots(String name) {
        return name.equals(".") || name.equals("..");
    }

    List<String> names() {
        return names;
    }

    private boolean isEmpty() {
        return !absolute && names.isEmpty();
    }

    private ImagePath relative(List<String> newNames) {
        return new ImagePath(fileSystem, false, newNames);
    }

    @Override
    public ImageFileSystem getFileSystem() {
        return fileSystem;
    }

    @Override
    public boolean isAbsolute() {
        return absolute;
    }

    @Override
    public @Nullable Path getRoot() {
        return absolute ? new ImagePath(fileSystem, true, List.of()) : null;
    }

    @Override
    public @Nullable Path getFileName() {
        return getNameCount() == 0 ? null : getName(getNameCount() - 1);
    }

    @Override
    public @Nullable Path getParent() {
        return names.size() > (absolute ? 0 : 1)
                ? new ImagePath(fileSystem, absolute, names.subList(0, names.size() - 1))
                : null;
    }

    @Override
    public int getNameCount() {
        return isEmpty() ? 1 : names.size();
    }

    @Override
    public Path getName(int index) {
        return subpath(index, index + 1);
    }

    @Override
    public Path subpath(int begin, int end) {
        if (begin < 0 || end <= begin || end > getNameCount()) {
            throw new IllegalArgumentException("'" + this + "' has no names from " + begin + " to " + end);
        }
        return isEmpty() ? this : relative(names.subList(begin, end));
    }

    @Override
    public boolean startsWith(Path other) {
        return requireNonNull(other) instanceof ImagePath start
                && start.fileSystem.equals(fileSystem)
                && start.absolute == absolute
                && start.isEmpty() == isEmpty()
                && start.names.equals(names.subList(0, Math.min(names.size(), start.names.size())));
    }

    @Override
    public boolean endsWith(Path other) {
        if (!(requireNonNull(other) instanceof ImagePath end) || !end.fileSystem.equals(fileSystem)) {
            return false;
        }
        return (end.absolute || end.isEmpty())
                ? equals(end)
                : end.names.equals(names.subList(Math.max(0, names.size() - end.names.size()), names.size()));
    }

    @Override
    public ImagePath normalize() {
        List<String> kept = new ArrayList<>();
        for (String name : names) {
            boolean aboveRoot = absolute && name.equals("..") && kept.isEmpty();
            if (name.equals("..") && endsInName(kept)) {
                kept.remove(kept.size() - 1);
            } else if (!name.equals(".") && !aboveRoot) {
                kept.add(name);
            }
        }
        return new ImagePath(fileSystem, absolute, kept);
    }

    /** Whether a following {@code ..} has a name to cancel. */
    private static boolean endsInName(List<String> names) {
        return !names.isEmpty() && !names.get(names.size() - 1).equals("..");
    }

    @Override
    public Path resolve(Path other) {
        ImagePath rest = of(other);
        List<String> joined = new ArrayList<>(rest.absolute ? List.of() : names);
        joined.addAll(rest.names);
        return new ImagePath(fileSystem, absolute || rest.absolute, joined);
    }

    @Override
    public Path relativize(Path other) {
        ImagePath given = of(other);
        if (given.absolute != absolute) {
            throw new IllegalArgumentException("only one of '" + this + "' and '" + other + "' is absolute");
        }
        if (isEmpty()) {
            return relative(given.names);
        }
        List<String> from = normalize().names;
        List<String> to = given.normalize().names;
        int common = 0;
        while (common < Math.min(from.size(), to.size()) && from.get(common).equals(to.get(common))) {
            common++;
        }
        if (from.subList(common, from.size()).contains("..")) {
            throw new IllegalArgumentException("no path leads from '" + this + "' to '" + other + "'");
        }
        List<String> steps = new ArrayList<>(Collections.nCopies(from.size() - common, ".."));
        steps.addAll(to.subList(common, to.size()));
        return relative(steps);
    }

    @Override
    public URI toUri() {
        return new ImageUri(fileSystem.image(), toAbsolutePath().toString()).toUri();
    }

    @Override
    public ImagePath toAbsolutePath() {
        return new ImagePath(fileSystem, true, names);
    }

    @Override
    public Path toRealPath(LinkOption... options) throws IOException {
        boolean follow = !List.of(options).contains(NOFOLLOW_LINKS);
        return fileSystem.call(operations -> {
            PendingName found = operations.find(this, follow);
            if (!follow) {
                return withoutDots(operations);
            }
            List<String> real = new ArrayList<>();
            for (PendingName.Location location = found.location;
                    location != null;
                    location = location.folder().location) {
                real.add(0, location.shown());
            }
            return new ImagePath(fileSystem, true, real);
        });
    }

    /** Removes the dots from a path. A {@code ..} after a symbolic link stays, since it need not lead back. */
    private Path withoutDots(FileOperations operations) throws IOException {
        List<String> kept = new ArrayList<>();
        for (String name : names) {
            if (name.equals("..")
                    && endsInName(kept)
                    && operations.find(relative(kept), false).node.isFolder()) {
                kept.remove(kept.size() - 1);
            } else if (!name.equals(".") && !(name.equals("..") && kept.isEmpty())) {
                kept.add(name);
            }
        }
        return new ImagePath(fileSystem, true, kept);
    }

    @Override
    public WatchKey register(WatchService watcher, WatchEvent.Kind<?>[] events, WatchEvent.Modifier... modifiers) {
        throw new ProviderMismatchException("an image cannot be watched");
    }

    @Override
    public int compareTo(Path other) {
        return toString().compareTo(((ImagePath) other).toString());
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof ImagePath path
                && path.fileSystem.equals(fileSystem)
                && path.absolute == absolute
                && path.names.equals(names);
    }

    @Override
    public int hashCode() {
        return 31 * names.hashCode() + Boolean.hashCode(absolute);
    }

    @Override
    public String toString() {
        return (absolute ? "/" : "") + String.join("/", names);
    }
}
