package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A block device of the host, as Linux describes it under {@code /sys}. */
public final class HostDevice {
    private static final int TYPE_MASK = 0170000;
    private static final int BLOCK_DEVICE = 0060000;
    private static final Path DISKS = Path.of("/sys/block");
    private static final Path MOUNTS = Path.of("/proc/self/mountinfo");

    private final Path folder;

    private HostDevice(Path folder) {
        this.folder = folder;
    }

    /** The device that a path names, if it names one. */
    public static Optional<HostDevice> at(Path path) throws IOException {
        if (!Files.exists(path) || unixFileType(path) != BLOCK_DEVICE) {
            return Optional.empty();
        }
        long number = (Long) Files.getAttribute(path, "unix:rdev");
        return Optional.of(new HostDevice(Path.of("/sys/dev/block", major(number) + ":" + minor(number))));
    }

    public static int unixFileType(Path path) throws IOException {
        boolean special = !Files.isRegularFile(path)
                && path.getFileSystem().supportedFileAttributeViews().contains("unix");
        return special ? (Integer) Files.getAttribute(path, "unix:mode") & TYPE_MASK : 0;
    }

    static long major(long device) {
        return (device >>> 8) & 0xFFF;
    }

    static long minor(long device) {
        return (device & 0xFF) | ((device >>> 12) & 0xFFFFFF00L);
    }

    public int sectorSize() throws IOException {
        Path disk = isPartition() ? folder.resolve("..") : folder;
        return Integer.parseInt(text(disk.resolve("queue/logical_block_size")).orElse("512"));
    }

    private boolean isPartition() {
        return Files.exists(folder.resolve("partition"));
    }

    /** Windows sees such a disk only if it has a partition table. */
    public boolean isWholeFixedDisk() throws IOException {
        return !isPartition() && text(folder.resolve("removable")).orElse("1").equals("0");
    }

    /** Whether a device or one of its partitions is mounted or otherwise held, or a file is through a loop device. */
    static boolean isInUse(Path path) throws IOException {
        Optional<HostDevice> device = at(path);
        if (device.isPresent()) {
            return device.get().isInUse();
        }
        for (Path disk : children(DISKS)) {
            if (disk.getFileName().toString().startsWith("loop")
                    && text(disk.resolve("loop/backing_file"))
                            .filter(path.toString()::equals)
                            .isPresent()
                    && new HostDevice(disk).isInUse()) {
                return true;
            }
        }
        return false;
    }

    private boolean isInUse() throws IOException {
        String mounts = text(MOUNTS).orElse("");
        List<Path> parts = new ArrayList<>(List.of(folder));
        children(folder).stream()
                .filter(child -> Files.exists(child.resolve("partition")))
                .forEach(parts::add);
        for (Path part : parts) {
            Optional<String> number = text(part.resolve("dev"));
            if ((number.isPresent() && mounts.contains(" " + number.get() + " "))
                    || !children(part.resolve("holders")).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    private static List<Path> children(Path folder) throws IOException {
        List<Path> children = new ArrayList<>();
        if (Files.isDirectory(folder)) {
            try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
                stream.forEach(children::add);
            }
        }
        return children;
    }

    private static Optional<String> text(Path file) throws IOException {
        return Files.isReadable(file)
                ? Optional.of(new String(Files.readAllBytes(file), UTF_8).strip())
                : Optional.empty();
    }
}
