package org.pitland.container;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.commit.Committer;
import org.pitland.commit.ImageFile;
import org.pitland.io.BlockDevice;

/**
 * An image in a file or device of the host, or in the member files of a volume set.
 *
 * @param given the path as the user gave it, with no link followed
 */
public record FileSource(Path given, ImageFile file, boolean readOnly) implements ImageSource {
    public static final String SAVE_INTERRUPTED = "save-interrupted";

    /** With {@code readOnly} nothing on the host changes, not even to undo an interrupted save. */
    public static FileSource open(Path path, boolean readOnly) throws IOException {
        return new FileSource(path, ImageFile.open(path, readOnly), readOnly);
    }

    @Override
    public BlockDevice bytes() {
        return file.device();
    }

    @Override
    public Optional<Path> path() {
        return Optional.of(file.path());
    }

    @Override
    public List<Path> files() {
        return file.files();
    }

    @Override
    public String name() {
        return String.valueOf(given.getFileName());
    }

    @Override
    public Optional<ImageSource> sibling(String name) throws IOException {
        Optional<Path> found;
        try (Stream<Path> listing =
                Files.list(requireNonNull(given.toAbsolutePath().getParent()))) {
            found = listing.filter(sibling -> sibling.getFileName().toString().equalsIgnoreCase(name))
                    .max(Comparator.comparing(
                            sibling -> sibling.getFileName().toString().equals(name)));
        }
        return found.isEmpty() ? Optional.empty() : Optional.of(open(found.get(), readOnly));
    }

    @Override
    public void verifyUnchanged() throws IOException {
        file.verifyUnchanged();
    }

    @Override
    public Optional<Committer> committer() {
        return Optional.of(file);
    }

    @Override
    public Optional<ImageSource> outer() {
        return Optional.empty();
    }

    @Override
    public List<Note> notes() {
        return switch (file.recovery()) {
            case NONE -> List.of();
            case ROLLED_BACK ->
                List.of(new Note(
                        SAVE_INTERRUPTED,
                        true,
                        "a save was interrupted, and has now been undone; the image is as it was before that save"));
            case ROLLED_BACK_IN_MEMORY ->
                List.of(new Note(
                        SAVE_INTERRUPTED,
                        true,
                        "a save was interrupted; the image is shown as it was before that save, but run"
                                + " 'pitland check --repair' before another program reads it"));
            case FOREIGN_JOURNAL ->
                List.of(new Note(
                        "journal-foreign",
                        true,
                        file.journalPath() + " does not belong to this image, and is ignored"));
        };
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
