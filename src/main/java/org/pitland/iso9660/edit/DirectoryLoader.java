package org.pitland.iso9660.edit;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.pitland.io.DamageException;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.iso9660.read.Hierarchy;
import org.pitland.iso9660.read.IsoImage;
import org.pitland.iso9660.read.ListedDirectory;

/**
 * Reads the directories of one hierarchy as an edit comes to them, so that its cost does not depend on the others. What is
 * known of those comes from the path table.
 *
 * <p>All directories are read after all if the hierarchy is small, if the path table disagrees with a directory or shows
 * one before its parent, or if Rock Ridge has relocated one, since that ties distant directories together.
 */
final class DirectoryLoader {
    /** Directories of up to this many bytes, or some 2,000 names, cost next to nothing to read. */
    private static final long SMALL = 256 << 10;

    private final IsoImage image;
    private final Hierarchy hierarchy;
    final EditableDirectory root;

    /** The directories that the path table lists, by the sector of their parent. */
    private final Map<Long, List<ListedDirectory>> listed = new HashMap<>();

    private final Map<Long, EditableDirectory> bySector = new HashMap<>();

    /** The directories that are still to be read, by their sectors. */
    private final NavigableMap<Long, Unread> unread = new TreeMap<>();

    private final Map<EditableEntry, EditableDirectory> childLinks = new LinkedHashMap<>();
    private boolean needsAll;
    private long bytesRead;

    private record Unread(EditableDirectory parent, EditableEntry entry) {}

    DirectoryLoader(IsoImage image, Hierarchy hierarchy) throws IOException {
        this.image = image;
        this.hierarchy = hierarchy;
        ListedDirectory.allOf(image.device(), hierarchy).stream()
                .skip(1)
                .forEach(each -> listed.computeIfAbsent(each.parentSector(), any -> new ArrayList<>())
                        .add(each));
        needsAll = listed.values().stream().flatMap(List::stream).anyMatch(each -> each.sector() < each.parentSector());
        root = load(hierarchy.rootSector());
        while (!unread.isEmpty() && bytesRead < SMALL) {
            load(requireNonNull(unread.firstEntry()).getValue());
        }
        if (needsAll || unread.isEmpty()) {
            readAll();
        }
    }

    boolean hasReadAll() {
        return unread.isEmpty();
    }

    /** The subdirectories of a directory that has not been read, in the order of the path table. */
    List<ListedDirectory> listedIn(long sector) {
        return listed.getOrDefault(sector, List.of());
    }

    /** Makes sure that a folder's entry has its directory. */
    void read(EditableEntry entry) throws IOException {
        if (entry.isUnread()) {
            load(requireNonNull(unread.get(entry.stored.directorySector())));
        }
        if (needsAll) {
            readAll();
        }
    }

    void readAll() throws IOException {
        while (!unread.isEmpty()) {
            load(requireNonNull(unread.firstEntry()).getValue());
        }
        for (Map.Entry<EditableEntry, EditableDirectory> link : childLinks.entrySet()) {
            EditableDirectory relocated = bySector.get(link.getKey().stored.directorySector());
            if (relocated == null || relocated.shownIn != null || relocated == root) {
                throw new DamageException("the relocated ISO 9660 folder '" + link.getKey().name + "' is missing");
            }
            link.getKey().directory = relocated;
            relocated.shownIn = link.getValue();
        }
        childLinks.clear();
    }

    /** Reads about so many bytes of directories, from the last one backwards. Mastering tools put those side by side. */
    void readLast(long bytes) throws IOException {
        for (long end = bytesRead + bytes; bytesRead < end && !unread.isEmpty(); ) {
            read(requireNonNull(unread.lastEntry()).getValue().entry);
        }
    }

    private void load(Unread next) throws IOException {
        long sector = next.entry.stored.directorySector();
        EditableDirectory directory = load(sector);
        unread.remove(sector);
        directory.parent = next.parent;
        next.entry.directory = directory;
    }

    private EditableDirectory load(long sector) throws IOException {
        EditableDirectory directory = new EditableDirectory(hierarchy, image.directory(hierarchy, sector));
        directory.pack();
        bySector.put(sector, directory);
        bytesRead += directory.extent.length();
        Set<Long> children = new HashSet<>();
        for (EditableEntry entry : directory.subdirectories().toList()) {
            long child = entry.stored.directorySector();
            if (entry.stored.field(SystemUse.CL).isPresent()) {
                childLinks.put(entry, directory);
            } else if (bySector.containsKey(child) || unread.putIfAbsent(child, new Unread(directory, entry)) != null) {
                throw new DamageException(
                        "the ISO 9660 folder '" + entry.name + "' is recorded in two places, or within itself");
            } else {
                children.add(child);
            }
            needsAll |=
                    !childLinks.isEmpty() || entry.stored.field(SystemUse.RE).isPresent();
        }
        needsAll |= !children.equals(
                listedIn(sector).stream().map(ListedDirectory::sector).collect(Collectors.toSet()));
        return directory;
    }
}
