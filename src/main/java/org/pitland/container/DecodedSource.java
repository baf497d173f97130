package org.pitland.container;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.pitland.commit.Committer;
import org.pitland.io.BlockDevice;

/**
 * The bytes that a container holds. They cannot be written back.
 *
 * @param description says what the container is, as in "the image holds raw CD sectors"
 */
record DecodedSource(ImageSource container, BlockDevice bytes, String description) implements ImageSource {
    @Override
    public Optional<Path> path() {
        return container.path();
    }

    @Override
    public String name() {
        return container.name();
    }

    @Override
    public Optional<ImageSource> sibling(String name) throws IOException {
        return container.sibling(name);
    }

    @Override
    public void verifyUnchanged() throws IOException {
        container.verifyUnchanged();
    }

    @Override
    public Optional<Committer> committer() {
        return Optional.empty();
    }

    @Override
    public Optional<ImageSource> outer() {
        return Optional.of(container);
    }

    @Override
    public List<Note> notes() {
        return Stream.concat(container.notes().stream(), Stream.of(new Note("container", false, description)))
                .toList();
    }

    @Override
    public void close() throws IOException {
        container.close();
    }
}
