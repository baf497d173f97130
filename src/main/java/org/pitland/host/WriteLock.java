package org.pitland.host;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Optional;
import org.pitland.io.FileDevice;

/** Opens an image for writing, as its only writer. */
public final class WriteLock {

    private WriteLock() {}

    public static void checkWritable(Path path) throws IOException {
        if (isReadOnly(path)) {
            throw new AccessDeniedException(
                    path.toString(), null, "the file is read-only; make it writable, or save a copy");
        }
    }

    public static FileDevice acquire(Path path) throws IOException {
        checkWritable(path);
        if (HostSystem.CURRENT.isInUse(path)) {
            throw new FileSystemException(path.toString(), null, "it is mounted; unmount it first");
        }
        Optional<String> user = HostSystem.CURRENT.otherUserOf(path);
        if (user.isPresent()) {
            throw new FileSystemException(
                    path.toString(), null, "it is in use by " + user.get() + "; try again when that has finished");
        }
        FileDevice device = FileDevice.openForWriting(path);
        if (!device.tryLock(HostSystem.CURRENT.firstLockedByte()) || HostSystem.CURRENT.isLockedOtherwise(path)) {
            device.close();
            throw new FileSystemException(
                    path.toString(), null, "the file is locked by another program; try again when that has finished");
        }
        return device;
    }

    /** A file without any write permission counts as read-only even for the administrator, who could write to it. */
    public static boolean isReadOnly(Path path) throws IOException {
        PosixFileAttributeView posix = Files.getFileAttributeView(path, PosixFileAttributeView.class);
        return !Files.isWritable(path)
                || (posix != null
                        && !PosixFilePermissions.toString(posix.readAttributes().permissions())
                                .contains("w"));
    }
}
