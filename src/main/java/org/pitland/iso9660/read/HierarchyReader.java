package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.pitland.io.LruCache;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Reads one tree's folders and files. */
public final class HierarchyReader {
    private static final int DIRECTORIES_KEPT = 64;

    private record Listing(IsoDirectory directory, Map<String, IsoEntry> byName) {}

    private final IsoImage image;
    private final Hierarchy hierarchy;
    private final LruCache<Long, Listing> recent = new LruCache<>(DIRECTORIES_KEPT);

    public HierarchyReader(IsoImage image, Hierarchy hierarchy) {
        this.image = image;
        this.hierarchy = hierarchy;
    }

    private Listing listing(long sector) throws IOException {
        return recent.get(sector, () -> {
            Listing listing = new Listing(image.directory(hierarchy, sector), new LinkedHashMap<>());
            for (IsoEntry item : listing.directory.items()) {
                if (item.isVisible() && !holdsOnlyRelocated(item)) {
                    listing.byName.putIfAbsent(item.name(), item);
                }
            }
            return listing;
        });
    }

    /** The folder in which Rock Ridge parks deep directories is none of the user's. */
    private boolean holdsOnlyRelocated(IsoEntry item) throws IOException {
        if (!hierarchy.hasRockRidge()
                || !item.has(DirectoryRecord.DIRECTORY)
                || !item.name().matches("(?i)\\.?rr_moved")) {
            return false;
        }
        List<IsoEntry> items =
                image.directory(hierarchy, item.directorySector()).items();
        return items.size() > 2 && items.stream().noneMatch(IsoEntry::isVisible);
    }

    private IsoEntry rootItem() throws IOException {
        return listing(IsoImage.rootSector(hierarchy)).directory.items().get(0);
    }

    public Entry root() throws IOException {
        return rootItem().toEntry(EntryPath.ROOT);
    }

    public List<Entry> list(Entry folder) throws IOException {
        folder.path().checkDepth();
        List<Entry> entries = new ArrayList<>();
        listing(folder.id() / SECTOR)
                .byName
                .forEach((name, item) -> entries.add(item.toEntry(folder.path().child(name))));
        return entries;
    }

    public Optional<Entry> child(Entry folder, String name) throws IOException {
        return find(folder.id() / SECTOR, name)
                .map(item -> item.toEntry(folder.path().child(item.name())));
    }

    /** Plain ISO 9660 has only capitals, and systems show it in either case. */
    private Optional<IsoEntry> find(long sector, String name) throws IOException {
        Map<String, IsoEntry> items = listing(sector).byName;
        return Optional.ofNullable(
                items.getOrDefault(name, hierarchy.isPlain() ? items.get(name.toUpperCase(Locale.ROOT)) : null));
    }

    /** The items on the way from the root to a path. */
    public List<IsoEntry> entriesAlong(EntryPath path) throws IOException {
        List<IsoEntry> items = new ArrayList<>();
        long sector = IsoImage.rootSector(hierarchy);
        for (String name : path.names()) {
            IsoEntry item = find(sector, name).orElseThrow(() -> Lookup.missing(path));
            items.add(item);
            sector = item.directorySector();
        }
        return items;
    }

    public IsoEntry entryOf(Entry entry) throws IOException {
        return entry.path().isRoot()
                ? rootItem()
                : entriesAlong(entry.path()).get(entry.path().depth() - 1);
    }
}
