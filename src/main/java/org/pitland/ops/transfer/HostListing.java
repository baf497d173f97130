package org.pitland.ops.transfer;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.pitland.io.ParallelTasks;

/** Lists folders of the host on all cores. Most of that work is asking the system about each name. */
final class HostListing {
    private static final int STATUSES_PER_TASK = 256;

    /** A name in a folder. */
    record Child(Path path, Path name, HostStatus status) {}

    private HostListing() {}

    /** The children of each folder in the order of their names, without those that are left out. */
    static List<List<Child>> of(List<Path> folders, Predicate<Path> leftOut) throws IOException {
        return ParallelTasks.map(folders, 1, folder -> childrenOf(folder, leftOut));
    }

    private static List<Child> childrenOf(Path folder, Predicate<Path> leftOut) throws IOException {
        List<Path> paths = new ArrayList<>();
        try (DirectoryStream<Path> stream = Files.newDirectoryStream(folder)) {
            stream.forEach(paths::add);
        } catch (DirectoryIteratorException e) {
            throw e.getCause();
        }
        paths.removeIf(leftOut);
        List<Child> children = ParallelTasks.map(
                paths,
                STATUSES_PER_TASK,
                path -> new Child(path, requireNonNull(path.getFileName()), HostStatus.ofReadable(path)));
        children.sort((one, other) -> one.name.compareTo(other.name));
        return children;
    }
}
