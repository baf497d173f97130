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

    /** The last path that was looked up, and its entries. The next path mostly starts in the same way. */
    private EntryPath lastPath = EntryPath.ROOT;

    private List<IsoEntry> lastEntries = List.of();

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
        Map<String, IsoEntry> byName = listing(folder.id() / SECTOR).byName;
        List<Entry> entries = new ArrayList<>(byName.size());
        for (Map.Entry<String, IsoEntry> named : byName.entrySet()) {
            entries.add(data.entryOf(named.getValue(), folder.path().child(named.getKey())));
        }
        return Collections.unmodifiableList(entries);
    }

    public Optional<Entry> child(Entry folder, String name) throws IOException {
        IsoEntry found = find(folder.id() / SECTOR, name).orElse(null);
        return found == null
                ? Optional.empty()
                : Optional.of(data.entryOf(found, folder.path().child(found.name())));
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
        return Optional.ofNullable(
                entries.getOrDefault(name, hierarchy.isPlain() ? entries.get(name.toUpperCase(Locale.ROOT)) : null));
    }

    /** The entry of each name in a path, from the root down. */
    public List<IsoEntry> entriesAlong(EntryPath path) throws IOException {
        int common = 0;
        while (common < Math.min(path.depth(), lastEntries.size())
                && path.names().get(common).equals(lastPath.names().get(common))) {
            common++;
        }
        List<IsoEntry> entries = new ArrayList<>(lastEntries.subList(0, common));
        for (String name : path.names().subList(common, path.depth())) {
            long sector = entries.isEmpty()
                    ? hierarchy.rootSector()
                    : entries.get(entries.size() - 1).directorySector();
            entries.add(find(sector, name).orElseThrow(() -> Lookup.missing(path)));
        }
        lastPath = path;
        lastEntries = Collections.unmodifiableList(entries);
        return lastEntries;
    }

    public IsoEntry entryOf(Entry wanted) throws IOException {
        return wanted.path().isRoot()
                ? rootEntry()
                : entriesAlong(wanted.path()).get(wanted.path().depth() - 1);
    }
}
