package org.pitland.io;

import java.io.IOException;
import java.nio.file.FileStore;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The host's disk has no room for what is being written. */
public final class DiskFullException extends FileSystemException {
    private static final long serialVersionUID = 1;
    private static final Pattern MESSAGE = Pattern.compile("No space left|quota exceeded|not enough space");

    private DiskFullException(Path file, @Nullable String reason, IOException cause) {
        super(file.toString(), null, reason);
        initCause(cause);
    }

    /** The same failure, told of the file that the user asked for and not of a temporary one. */
    public DiskFullException about(Path file) {
        return new DiskFullException(file, getReason(), this);
    }

    /** A failure to write a file, with the disk's name if it is full. The system's message may be in any language, so the disk is asked too. */
    public static IOException orElse(Path file, IOException failure) {
        try {
            Path folder = file.toAbsolutePath().getParent();
            if (failure instanceof DiskFullException
                    || folder == null
                    || (Files.exists(file) && !Files.isRegularFile(file))) {
                return failure;
            }
            FileStore disk = Files.getFileStore(folder);
            boolean full = MESSAGE.matcher(String.valueOf(failure.getMessage())).find()
                    || (failure.getClass() == IOException.class
                            && disk.getUsableSpace() == 0
                            && disk.getTotalSpace() > 0);
            return full
                    ? new DiskFullException(
                            file, "the disk " + disk + " is full; make room there, or write to another disk", failure)
                    : failure;
        } catch (IOException diskUnknown) {
            return failure;
        }
    }
}
