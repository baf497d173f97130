package org.pitland.container;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.commit.Committer;
import org.pitland.io.BlockDevice;

/** The bytes of an image as they were last saved, with the way to save them again. */
public interface ImageSource extends Closeable {
    /** Something unusual about how the bytes were reached, which the user should hear of. */
    record Note(String code, boolean isWarning, String message) {
        public static final String CONTAINER = "container";

        static Note container(String description) {
            return new Note(CONTAINER, false, description);
        }

        static Note incomplete(String message) {
            return new Note("container-incomplete", true, message);
        }
    }

    /** Callers only read these bytes. */
    BlockDevice bytes();

    /** The host's file, device or folder; empty for an image that exists only in memory. */
    Optional<Path> path();

    /** All the host's files that the bytes are read from. */
    default List<Path> files() {
        return path().stream().toList();
    }

    /** The name that it was opened by, without a folder. */
    String name();

    /** Opens another file of the same folder, whatever the case of its name. Cue sheets and split images need that. */
    Optional<ImageSource> sibling(String name) throws IOException;

    /** Fails if another program has changed the bytes since they were opened. */
    void verifyUnchanged() throws IOException;

    /** Empty if edits cannot be written back. */
    Optional<Committer> committer();

    /**
     * The source that a copy of the image must be made from, if this one leaves out some of it, such as audio tracks.
     *
     * @throws org.pitland.io.RefusedException if no single file could stand for the image
     */
    Optional<ImageSource> outer() throws IOException;

    /** Outermost first. */
    List<Note> notes();
}
