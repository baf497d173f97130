package org.pitland.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.pitland.io.ByteRange;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Linux, which describes its devices under {@code /sys}, and its mounts and locks under {@code /proc}. */
final class LinuxSystem implements HostSystem {
    private static final Path DISKS = Path.of("/sys/block");
    private static final Path MOUNTS = Path.of("/proc/self/mountinfo");
    private static final Path PROCESSES = Path.of("/proc");
    private static final Path SWAPS = Path.of("/proc/swaps");
    private static final int MOST_HOLES = 200;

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
            // Swap space and btrfs are listed by the device's name, and not by its number.
            String node = nodeOf(part) + " ";
            if ((number.isPresent() && mounts.contains(" " + number.get() + " "))
                    || mounts.contains(" " + node)
                    || text(SWAPS).orElse("").contains("\n" + node)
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

    private static Path nodeOf(Path sysFolder) throws IOException {
        return Path.of("/dev", String.valueOf(sysFolder.toRealPath().getFileName()));
    }

    @Override
    public Optional<String> otherUserOf(Path device) throws IOException {
        Path folder = sysFolderOf(device).filter(Files::exists).orElse(null);
        if (folder == null) {
            return Optional.empty();
        }
        Set<Path> nodes = new HashSet<>(
                List.of(device, nodeOf(folder), nodeOf(isPartition(folder) ? folder.resolve("..") : folder)));
        for (Path part : children(folder)) {
            if (isPartition(part)) {
                nodes.add(nodeOf(part));
            }
        }
        String own = String.valueOf(ProcessHandle.current().pid());
        for (Path process : children(PROCESSES)) {
            String id = String.valueOf(process.getFileName());
            Optional<String> name =
                    id.matches("\\d+") && !id.equals(own) ? nameIfItHolds(process, nodes) : Optional.empty();
            // udev looks at a device for a moment after each write.
            if (name.isPresent() && !name.get().contains("udev")) {
                return Optional.of(name.get() + " (process " + id + ")");
            }
        }
        return Optional.empty();
    }

    private static Optional<String> nameIfItHolds(Path process, Set<Path> nodes) {
        try {
            for (Path handle : children(process.resolve("fd"))) {
                if (targetOf(handle).filter(nodes::contains).isPresent()) {
                    return text(process.resolve("comm"));
                }
            }
        } catch (IOException | DirectoryIteratorException endedOrNotOurs) {
            log().trace("{} cannot be looked at", process);
        }
        return Optional.empty();
    }

    private static Optional<Path> targetOf(Path link) {
        try {
            return Optional.of(Files.readSymbolicLink(link));
        } catch (IOException closed) {
            return Optional.empty();
        }
    }

    /** Java has no call for this, so util-linux's fallocate(1) does it, for the largest ranges. */
    @Override
    public void makeHoles(Path file, List<ByteRange> ranges) {
        try {
            for (ByteRange range : ranges.stream()
                    .sorted(Comparator.comparingLong(range -> -range.length()))
                    .limit(MOST_HOLES)
                    .toList()) {
                new ProcessBuilder(
                                "fallocate",
                                "--punch-hole",
                                "--offset=" + range.start(),
                                "--length=" + range.length(),
                                "--",
                                file.toString())
                        .redirectError(ProcessBuilder.Redirect.DISCARD)
                        .start()
                        .onExit()
                        .join();
            }
        } catch (IOException e) {
            log().debug("no holes were made", e);
        }
    }

    @Override
    public Optional<Path> inputTerminal() {
        return targetOf(PROCESSES.resolve("self/fd/0"))
                .filter(input -> input.toString().matches("/dev/(pts/|tty).*"));
    }

    @Override
    public boolean isUnusableDevice(Path path) {
        return false;
    }

    @Override
    public long firstLockedByte() {
        return 0;
    }

    @Override
    public String withSlashes(String typed) {
        return typed;
    }

    /** Every command loads this class, and starting the logger would add a tenth to a short one. */
    private static Logger log() {
        return LoggerFactory.getLogger(LinuxSystem.class);
    }
}
