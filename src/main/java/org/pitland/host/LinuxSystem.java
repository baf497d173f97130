package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Linux, which describes its devices under {@code /sys}, and its mounts and locks under {@code /proc}. */
final class LinuxSystem implements HostSystem {
    private static final Path DISKS = Path.of("/sys/block");
    private static final Path MOUNTS = Path.of("/proc/self/mountinfo");
    private static final Path KERNEL_LOCKS = Path.of("/proc/locks");

    @Override
    public Optional<HostDevice> deviceAt(Path path) throws IOException {
        Optional<Path> folder = sysFolderOf(path);
        if (folder.isEmpty()) {
            return Optional.empty();
        }
        boolean partition = isPartition(folder.get());
        Path disk = partition ? folder.get().resolve("..") : folder.get();
        return Optional.of(new HostDevice(
                Integer.parseInt(text(disk.resolve("queue/logical_block_size")).orElse("512")),
                !partition && text(disk.resolve("removable")).orElse("1").equals("0")));
    }

    private static Optional<Path> sysFolderOf(Path path) throws IOException {
        if (!Files.exists(path) || HostFile.specialTypeOf(path) != HostFile.BLOCK_DEVICE) {
            return Optional.empty();
        }
        long number = (Long) Files.getAttribute(path, "unix:rdev");
        return Optional.of(Path.of("/sys/dev/block", major(number) + ":" + minor(number)));
    }

    private static long major(long device) {
        return (device >>> 8) & 0xFFF;
    }

    private static long minor(long device) {
        return (device & 0xFF) | ((device >>> 12) & 0xFFFFFF00L);
    }

    private static boolean isPartition(Path folder) {
        return Files.exists(folder.resolve("partition"));
    }

    @Override
    public boolean isInUse(Path path) throws IOException {
        Optional<Path> device = sysFolderOf(path);
        if (device.isPresent()) {
            return isHeld(device.get());
        }
        for (Path disk : children(DISKS)) {
            if (text(disk.resolve("loop/backing_file")).equals(Optional.of(path.toString())) && isHeld(disk)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isHeld(Path folder) throws IOException {
        String mounts = text(MOUNTS).orElse("");
        List<Path> parts = new ArrayList<>(List.of(folder));
        children(folder).stream().filter(LinuxSystem::isPartition).forEach(parts::add);
        for (Path part : parts) {
            Optional<String> number = text(part.resolve("dev"));
            if ((number.isPresent() && mounts.contains(" " + number.get() + " "))
                    || !children(part.resolve("holders")).isEmpty()) {
                return true;
            }
        }
        return false;
    }

    /** On Linux flock(2) locks are separate from the fcntl(2) locks that Java takes. */
    @Override
    public boolean isLockedOtherwise(Path path) throws IOException {
        if (!Files.isReadable(KERNEL_LOCKS)) {
            return false;
        }
        long device = (Long) Files.getAttribute(path, "unix:dev");
        long major = major(device);
        long minor = minor(device);
        String file = String.format(Locale.ROOT, " %02x:%02x:%s ", major, minor, Files.getAttribute(path, "unix:ino"));
        return Files.readAllLines(KERNEL_LOCKS).stream()
                .anyMatch(line -> line.contains("FLOCK") && line.contains(file));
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
