package org.pitland.host;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.pitland.io.ByteRange;

/** What only one operating system can tell about its files and devices. Each system has a class of its own. */
public interface HostSystem {
    HostSystem CURRENT = System.getProperty("os.name").equals("Linux") ? new LinuxSystem() : new UnknownSystem();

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
}
