package org.pitland.container;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.pitland.commit.Committer;
import org.pitland.io.BlockDevice;
import org.pitland.io.ByteRange;
import org.pitland.io.Content;
import org.pitland.io.DamageException;
import org.pitland.io.FileDevice;
import org.pitland.io.Progress;
import org.pitland.io.RefusedException;
import org.pitland.text.Sizes;
import org.pitland.text.Text;

/**
 * Joins a dump to the map of what ddrescue could not read of it. An instance serves the opening of one image, and gives
 * each file its map once, so that the map counts the bytes of the file and not those that a container finds in it.
 */
public final class RescueMaps implements ContainerFormat {
    public static final String NOTE = "sectors-unread";

    private static final String EXTENSION = ".map";

    private final Set<Path> met = new HashSet<>();
    private Optional<Path> given;

    /** {@code given} is the map that the user named. It belongs to the first file that holds data. */
    public RescueMaps(Optional<Path> given) {
        this.given = given;
    }

    @Override
    public List<ImageSource> open(ImageSource source, Progress progress) throws IOException {
        Path path = source.path().orElse(null);
        if (path == null || !met.add(path)) {
            return List.of();
        }
        Optional<Path> named = given;
        given = Optional.empty();
        if (named.isPresent()) {
            if (!source.bytes().segments().isEmpty()) {
                throw new RefusedException("a map describes one file, and not a volume set; open the member alone");
            }
            return join(source, named.get(), read(named.get()));
        }
        for (String name : new LinkedHashSet<>(List.of(String.valueOf(path.getFileName()), source.name()))) {
            Path own = path.resolveSibling(name + EXTENSION);
            if (Files.isRegularFile(own)) {
                return joinIfReadable(source, own);
            }
        }
        Path shared = sharedMapOf(path, source.name());
        return fitting(shared, source.bytes())
                .filter(map -> !shared.equals(path))
                .map(map -> join(source, shared, map))
                .orElse(List.of());
    }

    private static MapFile read(Path map) throws IOException {
        if (!Files.isRegularFile(map) || Files.size(map) > MapFile.MAX_BYTES) {
            throw Files.exists(map)
                    ? new DamageException(map + " is not a ddrescue map: it is no file, or has more than "
                            + Sizes.rounded(MapFile.MAX_BYTES))
                    : new NoSuchFileException(map.toString());
        }
        try {
            return MapFile.parse(TextFiles.read(Content.of(Files.readAllBytes(map))));
        } catch (DamageException e) {
            throw new DamageException(map + " is not a ddrescue map: " + e.getMessage());
        }
    }

    private static List<ImageSource> joinIfReadable(ImageSource source, Path path) {
        try {
            return join(source, path, read(path));
        } catch (IOException e) {
            return List.of(new Mapped(
                    source, source.bytes(), new ImageSource.Note("map-ignored", true, Text.of(e) + "; it is ignored")));
        }
    }

    /** disc.map may be the map of disc.iso or of disc.img, so it counts only where what it calls unread is blank. */
    static Optional<MapFile> fitting(Path path, Content bytes) {
        try {
            MapFile map = read(path);
            List<ByteRange> unread = ByteRange.common(map.unread(), List.of(bytes.whole()));
            for (ByteRange range : unread.subList(0, Math.min(unread.size(), 100))) {
                int length = (int) Math.min(range.length(), RawSectors.DATA);
                if (!Arrays.equals(bytes.read(range.start(), length), new byte[length])) {
                    return Optional.empty();
                }
            }
            return map.end() >= bytes.size() ? Optional.of(map) : Optional.empty();
        } catch (IOException absentOrAnotherKindOfMap) {
            return Optional.empty();
        }
    }

    /** Whether a file is a map that calls some of these bytes unread. */
    static boolean listsUnread(Path map, Content bytes) {
        try {
            return !ByteRange.common(read(map).unread(), List.of(bytes.whole())).isEmpty();
        } catch (IOException anotherKindOfMap) {
            return false;
        }
    }

    static Path ownMapOf(Path file) {
        return file.resolveSibling(file.getFileName() + EXTENSION);
    }

    static Path sharedMapOf(Path file, String name) {
        return file.resolveSibling(name.replaceFirst("\\.[^.]*$", "") + EXTENSION);
    }

    private static List<ImageSource> join(ImageSource source, Path path, MapFile map) {
        List<ByteRange> unread =
                ByteRange.common(map.unread(), List.of(source.bytes().whole()));
        String message = path.getFileName() + " lists " + Sizes.exact(ByteRange.totalLength(unread)) + " as unread";
        return unread.isEmpty()
                ? List.of()
                : List.of(new Mapped(
                        source,
                        new Unread(source.bytes(), unread, path.getFileName() + " lists it as unread"),
                        new ImageSource.Note(NOTE, true, message)));
    }

    private static final class Unread extends LossyDevice {
        private final String evidence;

        Unread(BlockDevice device, List<ByteRange> unread, String evidence) {
            super(device);
            this.evidence = evidence;
            unread.forEach(lost::add);
        }

        @Override
        public void readIntact(long position, byte[] target, int start, int length) throws IOException {
            device.readIntact(position, target, start, length);
            lost.refuse(new ByteRange(position, length), evidence);
        }

        @Override
        public boolean sendTo(long position, FileDevice target, ByteRange range) throws IOException {
            return lost.within(new ByteRange(position, range.length())).isEmpty()
                    && device.sendTo(position, target, range);
        }
    }

    /** A source that is the same but for knowing its lost sectors. */
    private record Mapped(ImageSource source, BlockDevice bytes, Note note) implements ImageSource {
        @Override
        public Optional<Path> path() {
            return source.path();
        }

        @Override
        public List<Path> files() {
            return source.files();
        }

        @Override
        public String name() {
            return source.name();
        }

        @Override
        public Optional<ImageSource> sibling(String name) throws IOException {
            return source.sibling(name);
        }

        @Override
        public void verifyUnchanged() throws IOException {
            source.verifyUnchanged();
        }

        @Override
        public Optional<Committer> committer() {
            return source.committer();
        }

        @Override
        public Optional<ImageSource> outer() throws IOException {
            return source.outer();
        }

        @Override
        public List<Note> notes() {
            return Stream.concat(source.notes().stream(), Stream.of(note)).toList();
        }

        @Override
        public void close() throws IOException {
            source.close();
        }
    }
}
