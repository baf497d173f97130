package org.pitland.ops.transfer;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.URLDecoder;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pitland.document.Document;
import org.pitland.host.Clocks;
import org.pitland.host.FileStamp;
import org.pitland.host.HostFile;
import org.pitland.io.Progress;
import org.pitland.ops.transfer.HostListing.Child;
import org.pitland.text.Text;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.ImportNode;

/** Reads what is to be added from the host, as {@code cp -a} would: no link is followed, and no content is read yet. */
public final class HostScan {
    private static final String STEP = "Reading";

    /** The image that is being made or edited. Windows gives files no key, so there a file of the same size is compared. */
    private record OwnFile(Path path, FileStamp stamp) {
        boolean is(Path other, HostStatus status) throws IOException {
            return stamp.identity() != null
                    ? stamp.identity().equals(status.stamp().identity())
                    : status.kind() == EntryKind.FILE
                            && stamp.size() == status.stamp().size()
                            && Files.isSameFile(path, other);
        }
    }

    /** So many folders that lie side by side are listed at once, for the cores to share. */
    private static final int FOLDERS_AT_ONCE = 32;

    private final List<ImportNode> sources = new ArrayList<>();
    private final List<Notice> notices = new ArrayList<>();
    private final @Nullable OwnFile image;
    private final boolean reproducible;
    private final Progress progress;
    private final Exclusions exclusions;
    private long count;

    /** The host folder from which the exclusions count the paths of the present source. */
    private Path top = Path.of("");

    private HostScan(@Nullable OwnFile image, boolean reproducible, Exclusions exclusions, Progress progress) {
        this.exclusions = exclusions;
        this.image = image;
        this.reproducible = reproducible;
        this.progress = progress;
    }

    /**
     * Scans files and folders that are to be added to a document, whose own file is left out. A path that ends in
     * {@code .} stands for the folder's content.
     */
    public static HostScan of(List<Path> paths, Document document, Progress progress) throws IOException {
        return of(paths, Set.of(), Exclusions.NONE, document.path(), document.clock(), progress);
    }

    /** As {@link #of}, for paths as a shell gives them. A link that ends in a slash is its folder, as it is for {@code cp -a}. */
    public static HostScan ofTyped(List<String> typed, Exclusions exclusions, Document document, Progress progress)
            throws IOException {
        Set<Path> followed = new HashSet<>();
        for (String text : typed) {
            Path path = Path.of(text);
            if (text.endsWith("/") || text.endsWith(path.getFileSystem().getSeparator())) {
                checkIsFolder(path);
                followed.add(path);
            } else if (text.matches("/dev/stdin|/dev/fd/\\d+|/proc/self/fd/\\d+")) {
                // These are links only as the system's way to name an open file.
                HostFile.checkNoStream(path);
                followed.add(path);
            }
        }
        return of(
                typed.stream().map(Path::of).toList(),
                followed,
                exclusions,
                document.path(),
                document.clock(),
                progress);
    }

    private static void checkIsFolder(Path path) throws IOException {
        if (!Files.readAttributes(path, BasicFileAttributes.class).isDirectory()) {
            throw new NotDirectoryException(path.toString());
        }
    }

    /** Scans a folder as one source. The file {@code image} is left out. */
    public static HostScan ofFolder(Path folder, Optional<Path> image, Clock clock, Progress progress)
            throws IOException {
        return ofFolder(folder, Exclusions.NONE, image, clock, progress);
    }

    public static HostScan ofFolder(
            Path folder, Exclusions exclusions, Optional<Path> image, Clock clock, Progress progress)
            throws IOException {
        checkIsFolder(folder);
        HostScan scan = start(exclusions, image, clock, progress);
        scan.top = folder.toRealPath();
        scan.sources.add(scan.read(scan.top).orElseThrow());
        return scan;
    }

    private static HostScan start(Exclusions exclusions, Optional<Path> image, Clock clock, Progress progress)
            throws IOException {
        OwnFile own = image.isPresent() && Files.exists(image.get())
                ? new OwnFile(image.get(), FileStamp.of(image.get()))
                : null;
        return new HostScan(own, Clocks.isReproducible(clock), exclusions, progress);
    }

    private static HostScan of(
            List<Path> paths,
            Set<Path> followed,
            Exclusions exclusions,
            Optional<Path> image,
            Clock clock,
            Progress progress)
            throws IOException {
        HostScan scan = start(exclusions, image, clock, progress);
        for (Path path : paths) {
            boolean content = path.getFileName() == null || path.endsWith(".") || path.endsWith("..");
            Path real = content || followed.contains(path) ? path.toRealPath() : path;
            scan.top = content ? real : requireNonNullElse(real.toAbsolutePath().getParent(), real);
            if (!content && exclusions.leaveOut(scan.top, real)) {
                continue;
            }
            Optional<ImportNode> source = scan.read(real);
            if (source.isEmpty()) {
                Notice refusal = scan.notices.get(scan.notices.size() - 1);
                throw new FileSystemException(refusal.subject(), null, refusal.message());
            }
            scan.sources.addAll(
                    content
                            ? source.get().children()
                            : List.of(
                                    followed.contains(path)
                                            ? source.get()
                                                    .named(scan.nameOf(
                                                            path, requireNonNullElse(path.getFileName(), path)))
                                            : source.get()));
        }
        return scan;
    }

    public List<ImportNode> sources() {
        return sources;
    }

    /** What was left out or renamed. */
    public List<Notice> notices() {
        return notices;
    }

    private Optional<ImportNode> read(Path path) throws IOException {
        HostStatus status = HostStatus.ofReadable(path);
        List<Child> within =
                status.kind() == EntryKind.FOLDER ? list(List.of(path)).get(0) : List.of();
        return read(null, new Child(path, requireNonNullElse(path.getFileName(), path), status), within, 0);
    }

    private List<List<Child>> list(List<Path> folders) throws IOException {
        return HostListing.of(folders, path -> exclusions.leaveOut(top, path));
    }

    private Optional<ImportNode> read(@Nullable Path folder, Child child, List<Child> within, int depth)
            throws IOException {
        Path path = child.path();
        HostStatus status = child.status();
        progress.update(STEP, ++count, 0);
        boolean isImage = image != null && image.is(path, status);
        if (isImage || status.kind() == EntryKind.SPECIAL) {
            String why = isImage
                    ? "the image cannot be added to itself"
                    : "a device, pipe or socket is left out, since only files, folders and links can be added";
            notices.add(new Notice(path.toString(), why, false));
            return Optional.empty();
        }
        if (depth > EntryPath.MAX_DEPTH) {
            throw new FileSystemException(
                    path.toString(), null, "folders can be nested at most " + EntryPath.MAX_DEPTH + " deep");
        }
        String name = nameOf(path, child.name());
        return Optional.of(new ImportNode(
                name,
                status.kind(),
                reproducible
                        ? status.attributes()
                                .withTimes(
                                        status.attributes().modified(),
                                        status.attributes().modified())
                        : status.attributes(),
                status.kind() != EntryKind.FILE
                        ? ImportNode.NO_CONTENT
                        : folder != null && Text.isPlainAscii(name)
                                ? new HostFile(folder, name, status.stamp())
                                : new HostFile(path, status.stamp()),
                status.kind() == EntryKind.SYMBOLIC_LINK
                        ? Files.readSymbolicLink(path)
                                .toString()
                                .replace(path.getFileSystem().getSeparator(), "/")
                        : "",
                status.linked() && status.kind() != EntryKind.FOLDER
                        ? status.stamp().identity()
                        : null,
                status.kind() == EntryKind.FOLDER ? childrenOf(path, within, depth + 1) : List.of()));
    }

    private List<ImportNode> childrenOf(Path folder, List<Child> listed, int depth) throws IOException {
        List<Path> folders = listed.stream()
                .filter(child -> child.status().kind() == EntryKind.FOLDER)
                .map(Child::path)
                .toList();
        Deque<List<Child>> ahead = new ArrayDeque<>();
        List<ImportNode> children = new ArrayList<>(listed.size());
        int next = 0;
        for (Child child : listed) {
            boolean isFolder = child.status().kind() == EntryKind.FOLDER;
            if (isFolder && ahead.isEmpty()) {
                ahead.addAll(list(folders.subList(next, Math.min(folders.size(), next + FOLDERS_AT_ONCE))));
                next += FOLDERS_AT_ONCE;
            }
            Optional<ImportNode> node = read(folder, child, isFolder ? ahead.pop() : List.of(), depth);
            if (node.isPresent()) {
                children.add(node.get());
            }
        }
        return children;
    }

    /** A name whose bytes are not UTF-8 is taken as Latin-1, which keeps every byte. */
    private String nameOf(Path path, Path fileName) {
        String name = fileName.toString();
        if (name.indexOf('\uFFFD') < 0) {
            return name;
        }
        // Only a URI shows a path's own bytes.
        String escaped = path.toUri().getRawPath().replaceFirst("/$", "").replace("+", "%2B");
        String latin = URLDecoder.decode(escaped.substring(escaped.lastIndexOf('/') + 1), ISO_8859_1);
        try {
            return UTF_8.newDecoder()
                    .decode(ByteBuffer.wrap(latin.getBytes(ISO_8859_1)))
                    .toString();
        } catch (CharacterCodingException e) {
            notices.add(new Notice(path.toString(), "the name is not UTF-8, and is stored as '" + latin + "'", false));
            return latin;
        }
    }
}
