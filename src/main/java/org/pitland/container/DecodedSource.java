package org.pitland.container;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.commit.Committer;
import org.pitland.io.BlockDevice;
import org.pitland.io.RefusedException;

/**
 * The bytes that a container holds. They cannot be written back.
 *
 * @param parts the sources that the bytes are decoded from; the first gives the image its path
 * @param ownNotes the last says what the container is, as in "the image holds raw CD sectors"
 * @param isComplete whether the bytes are all that the container holds, so that a copy of them can stand for it
 */
record DecodedSource(List<ImageSource> parts, String name, BlockDevice bytes, List<Note> ownNotes, boolean isComplete)
        implements ImageSource {
    /** The data of a disc's sectors, without their headers and without any audio. */
    static DecodedSource ofSectors(List<ImageSource> parts, BlockDevice bytes, String description) {
        return new DecodedSource(parts, parts.get(0).name(), bytes, List.of(Note.container(description)), false);
    }

    /** A file that was split or compressed. Its name is the container's without the last extension. */
    static DecodedSource ofFile(List<ImageSource> parts, BlockDevice bytes, Note... notes) {
        String name = parts.get(0).name().replaceFirst("(?<=.)\\.[^.]*$", "");
        return new DecodedSource(parts, name, bytes, List.of(notes), true);
    }

    @Override
    public Optional<Path> path() {
        return parts.get(0).path();
    }

    @Override
    public List<Path> files() {
        return parts.stream().flatMap(part -> part.files().stream()).toList();
    }

    @Override
    public Optional<ImageSource> sibling(String other) throws IOException {
        return parts.get(0).sibling(other);
    }

    @Override
    public void verifyUnchanged() throws IOException {
        for (ImageSource part : parts) {
            part.verifyUnchanged();
        }
    }

    @Override
    public Optional<Committer> committer() {
        return Optional.empty();
    }

    @Override
    public Optional<ImageSource> outer() throws IOException {
        if (!isComplete && parts.size() > 1) {
            throw new RefusedException("the image's tracks lie in several files; convert it to make one image of it");
        }
        return isComplete ? Optional.empty() : Optional.of(parts.get(0));
    }

    @Override
    public List<Note> notes() {
        return Stream.concat(parts.stream().flatMap(part -> part.notes().stream()), ownNotes.stream())
                .toList();
    }

    @Override
    public void close() throws IOException {
        try {
            if (bytes instanceof Closeable own) {
                own.close();
            }
        } finally {
            closeAll(parts);
        }
    }

    static void closeAll(Collection<ImageSource> sources) throws IOException {
        for (ImageSource source : sources) {
            source.close();
        }
    }
}
