package org.pitland.nio;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import org.pitland.document.Document;
import org.pitland.document.OpenOptions;
import org.pitland.host.Clocks;
import org.pitland.io.Progress;
import org.pitland.volume.Volume;
import org.pitland.volume.edit.Limits;

/** The image file behind a file system. The image is opened, or made in memory, and is written once on closing. */
final class BackingImage implements Closeable {
    private final Path path;
    private final ImageOptions options;
    private final boolean isNew;
    private final Document document;

    BackingImage(Path given, ImageOptions options) throws IOException {
        if (!given.getFileSystem().equals(FileSystems.getDefault())) {
            throw new FileSystemException(
                    given.toString(), null, "an image must lie on the default file system; copy it there first");
        }
        this.options = options;
        path = locate(given);
        isNew = options.creates(path);
        Clock clock = Clocks.from(System.getenv());
        if (isNew && !Files.isWritable(requireNonNull(path.getParent()))) {
            throw new AccessDeniedException(path.toString(), null, "no permission to write in its folder");
        }
        document = isNew
                ? options.newImage(clock).build(Progress.NONE)
                : Document.open(given, options.readOnly() ? OpenOptions.READ : OpenOptions.EDIT, clock);
    }

    /** The real path of an image, which is the same however the path was spelled. The image's folder must exist. */
    static Path locate(Path given) throws IOException {
        Path absolute = given.toAbsolutePath();
        return Files.exists(absolute)
                ? absolute.toRealPath()
                : requireNonNull(absolute.getParent()).toRealPath().resolve(requireNonNull(absolute.getFileName()));
    }

    Path path() {
        return path;
    }

    /** The volume without the pending changes. */
    Volume volume() {
        return document.volume();
    }

    /** The present time, cut to the microseconds that an image can record. */
    Instant now() {
        return document.now().truncatedTo(ChronoUnit.MICROS);
    }

    Optional<String> readOnlyReason() throws IOException {
        if (options.readOnly()) {
            return Optional.of("it was opened with readOnly");
        }
        return isNew || Files.isWritable(path)
                ? document.readOnlyReason()
                : Optional.of("there is no permission to write it");
    }

    /** Fails as saving would if the file is locked or changed. */
    void checkWritable() throws IOException {
        if (!isNew) {
            document.saver().checkWritable();
        } else if (!options.creates(path)) {
            throw new FileAlreadyExistsException(
                    path.toString(), null, "another program has made this file meanwhile, and it is left as it is");
        }
    }

    private boolean isToldToGrow() throws IOException {
        return options.grow()
                || (isNew
                        && options.size() == null
                        && volume().writeStatus().fixedSizeReason().isEmpty());
    }

    /** Whether the image grows when it is full. Fails if it was told to grow and cannot. */
    boolean grows(Limits limits) throws IOException {
        if (options.grow()) {
            volume().writeStatus().checkResizable();
        }
        return isToldToGrow() || limits.growsByItself();
    }

    void edit(Document.Edit edit) throws IOException {
        boolean grows = isToldToGrow();
        document.edit("Change files", editor -> {
            if (grows) {
                editor.size().setGrowth(true);
            }
            edit.apply(editor);
        });
    }

    void save() throws IOException {
        if (isNew) {
            checkWritable();
            document.saveAs(path, Progress.NONE);
        } else {
            document.save(Progress.NONE);
        }
    }

    @Override
    public void close() throws IOException {
        document.close();
    }
}
