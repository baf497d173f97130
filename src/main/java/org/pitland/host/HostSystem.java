package org.pitland.host;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.FileSystems;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;

/** What only one operating system can tell about its files and devices. Each system has a class of its own. */
public interface HostSystem {
    /** The system that Pitland runs on. It is told by its files, of which only Windows's have no POSIX attributes. */
    HostSystem CURRENT = !FileSystems.getDefault().supportedFileAttributeViews().contains("posix")
            ? new WindowsSystem()
            : System.getProperty("os.name").equals("Linux") ? new LinuxSystem() : new UnknownSystem();

    /** The block device that a path names, if it names one. */
    Optional<HostDevice> deviceAt(Path path) throws IOException;

    /** Whether a device or one of its partitions is mounted or otherwise held, or a file is so through a loop device. */
    boolean isInUse(Path path) throws IOException;

    /** Whether another program holds a kind of lock on a file that Java's own locks do not notice. */
    boolean isLockedOtherwise(Path path) throws IOException;

    /** The name of another program that has a device, or a disk or partition that overlaps it, open. */
    Optional<String> otherUserOf(Path device) throws IOException;

    /** Gives ranges of a file back to its disk, as far as the system can. They then read as zeros. */
    void makeHoles(Path file, List<ByteRange> ranges);

    /** The terminal that standard input comes from, where a question can be shown although the output is redirected. */
    Optional<Path> inputTerminal();

    /** Whether a path names a raw device, such as a disk or a drive, which Pitland cannot use on this system. */
    boolean isUnusableDevice(Path path);

    /** The first byte of an image that its writer locks. The lock reaches to the largest size that a file can have. */
    long firstLockedByte();

    /** A path within an image as it was typed, with this system's separators turned into slashes. */
    String withSlashes(String typed);

    /** Fails for a raw device that Pitland cannot use. */
    static void checkUsable(Path path) throws FileSystemException {
        if (CURRENT.isUnusableDevice(path)) {
            throw new FileSystemException(
                    path.toString(),
                    null,
                    "this is a raw device, and Pitland uses those only on Linux; copy it to an image file, or write an"
                            + " image to it, with another program");
        }
    }
}
