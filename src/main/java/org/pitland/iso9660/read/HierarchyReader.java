package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.pitland.io.Content;
import org.pitland.io.LruCache;
import org.pitland.iso9660.descriptor.DirectoryRecord;
import org.pitland.volume.Lookup;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** Lists the directories of one hierarchy and looks up names in them. It keeps the directories that were read last. */
public final class HierarchyReader {
    private static final int DIRECTORIES_KEPT = 64;

    private record Listing(IsoDirectory directory, Map<String, IsoEntry> byName) {}

    private final IsoImage image;
    private final Hierarchy hierarchy;
    private final FileData data;
    private final LruCache<Long, Listing> recent = new LruCache<>(DIRECTORIES_KEPT);

    /** The folder that was listed or searched last, and its sector. The next file that is asked for mostly lies there. */
    private @Nullable EntryPath lastFolder;

    private long lastSector;

    public HierarchyReader(IsoImage image, Hierarchy hierarchy) {
        this.image = image;
        this.hierarchy = hierarchy;
        data = new FileData(image.device());
    }

    private Listing listing(long sector) throws IOException {
        return recent.get(sector, () -> {
            Listing listing = new Listing(image.directory(hierarchy, sector), new LinkedHashMap<>());
            for (IsoEntry entry : listing.directory.entries()) {
                if (entry.isVisible() && !holdsOnlyRelocated(entry)) {
                    listing.byName.putIfAbsent(entry.name(), entry);
                }
            }
            return listing;
        });
    }

    /**
     * Whether an entry is the folder into which Rock Ridge moves deep directories. Listings hide it if it holds nothing
     * else.
     */
    private boolean holdsOnlyRelocated(IsoEntry entry) throws IOException {
        if (!hierarchy.hasRockRidge() || !entry.has(DirectoryRecord.DIRECTORY) || !isRelocationName(entry.name())) {
            return false;
        }
        List<IsoEntry> entries =
                image.directory(hierarchy, entry.directorySector()).entries();
        return entries.size() > 2 && entries.stream().noneMatch(IsoEntry::isVisible);
    }

    /** Whether a name is one that mastering tools give to the folder of relocated directories. */
    public static boolean isRelocationName(String name) {
        return name.equalsIgnoreCase("rr_moved") || name.equalsIgnoreCase(".rr_moved");
    }

    private IsoEntry rootEntry() throws IOException {
        return listing(hierarchy.rootSector()).directory.entries().get(0);
    }

    public Entry root() throws IOException {
        return rootEntry().toEntry(EntryPath.ROOT);
    }

    public List<Entry> list(Entry folder) throws IOException {
        folder.path().checkDepth();
        Map<String, IsoEntry> byName = listing(sectorOf(folder)).byName;
        List<Entry> entries = new ArrayList<>(byName.size());
        for (Map.Entry<String, IsoEntry> named : byName.entrySet()) {
            entries.add(data.entryOf(named.getValue(), folder.path().child(named.getKey())));
        }
        return Collections.unmodifiableList(entries);
    }

    public Optional<Entry> child(Entry folder, String name) throws IOException {
        IsoEntry found = find(sectorOf(folder), name).orElse(null);
        return found == null
                ? Optional.empty()
                : Optional.of(data.entryOf(found, folder.path().child(hierarchy.isPlain() ? found.name() : name)));
    }

    private long sectorOf(Entry folder) {
        lastFolder = folder.path();
        lastSector = folder.id() / SECTOR;
        return lastSector;
    }

    public Content contentOf(Entry file) throws IOException {
        return data.contentOf(entryOf(file));
    }

    /**
     * Plain ISO 9660 has only capitals, which systems may show in lower case, so there a name is also tried in
     * capitals.
     */
    private Optional<IsoEntry> find(long sector, String name) throws IOException {
        Map<String, IsoEntry> entries = listing(sector).byName;
        IsoEntry found = entries.get(name);
        return Optional.ofNullable(
                found == null && hierarchy.isPlain() ? entries.get(name.toUpperCase(Locale.ROOT)) : found);
    }

    /** The entry of each name in a path, from the root down. */
    public List<IsoEntry> entriesAlong(EntryPath path) throws IOException {
        List<IsoEntry> entries = new ArrayList<>();
        long sector = hierarchy.rootSector();
        for (String name : path.names()) {
            entries.add(find(sector, name).orElseThrow(() -> Lookup.missing(path)));
            sector = entries.get(entries.size() - 1).directorySector();
        }
        return entries;
    }

    public IsoEntry entryOf(Entry wanted) throws IOException {
        EntryPath path = wanted.path();
        if (path.isRoot()) {
            return rootEntry();
        }
        if (!path.parent().equals(lastFolder)) {
            List<IsoEntry> above = entriesAlong(path.parent());
            lastSector = above.isEmpty()
                    ? hierarchy.rootSector()
                    : above.get(above.size() - 1).directorySector();
            lastFolder = path.parent();
        }
        Optional<IsoEntry> found = find(lastSector, path.name());
        if (found.isEmpty()) {
            throw Lookup.missing(path);
        }
        return found.get();
    }
}
