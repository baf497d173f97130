package org.pitland.volume.edit;

import java.io.IOException;
import java.util.Optional;
import org.pitland.io.Content;
import org.pitland.volume.entry.EntryPath;
import org.pitland.volume.entry.SizeEstimator;

/** What a volume can store: which names, which kinds of entry, and how much. Asking changes nothing. */
public interface Limits {
    /** What not every format has. */
    enum Feature {
        FOLDER,
        SYMBOLIC_LINK,
        HARD_LINK
    }

    /** Fails, naming the path and the limit, if the format cannot store the path's last name. */
    void checkName(EntryPath path) throws IOException;

    /** The name that a file is added under. It is {@code name}, unless the file's content says what it is called. */
    default String nameFor(String name, Content content) throws IOException {
        return name;
    }

    /** Whether the volume is meant for Windows, to which names that differ only in case are one name. */
    default boolean ignoresCase() throws IOException {
        return false;
    }

    /** Whether the name of a program, as a volume records it, is that of one of Microsoft's. */
    static boolean namesMicrosoftsTool(String program) {
        // Debian and Ubuntu record the addresses of servers that are called cdimage.
        return program.matches("(?is)\\*?(microsoft|oscdimg|imapi|cdimage(?![.\\w-])).*");
    }

    /** Why this volume cannot hold such an entry, if it cannot. */
    Optional<String> refusalOf(Feature feature) throws IOException;

    /** Which common reader fails on this volume once it holds a symbolic link, if one does. */
    default Optional<String> linkWarning() {
        return Optional.empty();
    }

    SizeEstimator sizeEstimator();

    long freeBytes() throws IOException;

    /** Whether the image grows when it is full without being told to, as a mastered image does. */
    boolean growsByItself() throws IOException;
}
