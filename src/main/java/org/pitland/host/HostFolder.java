package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.pitland.io.FileDevice;

/** The steps that make a change to a host folder durable. */
public final class HostFolder {
    private HostFolder() {}

    /** Creates a journal, explaining the refusal of a folder that the user may not write to. */
    public static OutputStream createBeside(Path journal) throws IOException {
        try {
            Files.createDirectories(requireNonNull(journal.toAbsolutePath().getParent()));
            return Files.newOutputStream(journal, StandardOpenOption.CREATE_NEW);
        } catch (AccessDeniedException e) {
            throw new HostException(
                    journal.getParent() + ": this folder is read-only, and a safe save needs a journal beside the"
                            + " image; save a copy elsewhere",
                    e);
        }
    }

    public static void syncFile(Path file) throws IOException {
        try (FileDevice device = FileDevice.openForWriting(file)) {
            device.sync();
        }
    }

    /** Makes the creation, renaming or removal of a file durable. */
    public static void syncEntryOf(Path file) {
        try (FileChannel folder =
                FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
            folder.force(true);
        } catch (IOException unsupported) {
            // Windows and some network file systems cannot sync a folder, and order its changes themselves.
        }
    }

    /** A file's name, for use within a longer name. If it is too long for that, its start and a hash stand for it. */
    public static String shortened(Path file, int maxBytes) {
        String name = String.valueOf(file.getFileName());
        if (name.getBytes(UTF_8).length <= maxBytes) {
            return name;
        }
        return name.substring(0, name.offsetByCodePoints(0, maxBytes / 5)) + "-" + Integer.toHexString(name.hashCode());
    }
}
