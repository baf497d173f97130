package org.pitland.iso9660.read;

import static org.pitland.iso9660.descriptor.IsoDescriptor.SECTOR;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.pitland.io.Content;
import org.pitland.io.UnreadableException;
import org.pitland.iso9660.descriptor.SystemUse;
import org.pitland.layout.Bytes;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Names the Rock Ridge entries that have no name of their own. macOS records modes and links with Rock Ridge, but the full
 * names only with Joliet. Such an entry gets an NM entry in memory with the name of its Joliet counterpart, so that a file
 * is shown, found and replaced under one name in every tree.
 */
public final class JolietNames {
    private static final long NONE = -1;

    private final Content device;
    private final List<Hierarchy> hierarchies;

    /** The sector of each Rock Ridge directory's counterpart, or {@link #NONE}, as far as they have been matched. */
    private final Map<Long, Long> counterparts = new ConcurrentHashMap<>();

    JolietNames(Content device, List<Hierarchy> hierarchies) {
        this.device = device;
        this.hierarchies = hierarchies;
    }

    /** A directory with Joliet's names for its nameless entries. Damage on the way to those names leaves it as it is. */
    IsoDirectory complete(Hierarchy hierarchy, IsoDirectory directory) throws IOException {
        Optional<Hierarchy> joliet = hierarchies.stream()
                .filter(other -> other.isJoliet() && other.origin() == hierarchy.origin())
                .findFirst();
        if (!hierarchy.hasRockRidge()
                || joliet.isEmpty()
                || directory.entries().stream().noneMatch(JolietNames::isNameless)) {
            return directory;
        }
        try {
            Map<Long, IsoEntry> matches = match(hierarchy, joliet.get(), directory, 0);
            Set<String> names =
                    directory.entries().stream().map(IsoEntry::name).collect(Collectors.toCollection(HashSet::new));
            List<IsoEntry> entries = new ArrayList<>();
            for (IsoEntry entry : directory.entries()) {
                IsoEntry match = matches.get(entry.offset());
                entries.add(
                        match != null && isNameless(entry) && names.add(match.name())
                                ? named(entry, match.name())
                                : entry);
            }
            return new IsoDirectory(directory.range(), directory.bytes(), entries);
        } catch (UnreadableException leftToTheCheck) {
            return directory;
        }
    }

    private static boolean isNameless(IsoEntry entry) {
        return entry.field(SystemUse.NM).isEmpty() && entry.isVisible();
    }

    private static IsoEntry named(IsoEntry entry, String name) {
        List<Bytes> systemUse = new ArrayList<>(entry.systemUse());
        systemUse.addAll(RockRidge.nameEntries(name));
        return new IsoEntry(entry.hierarchy(), entry.offset(), entry.records(), systemUse, entry.areas());
    }

    /** The Joliet entry for each entry of a directory that has one, by its offset. The directories above are matched first if need be. */
    private Map<Long, IsoEntry> match(Hierarchy own, Hierarchy joliet, IsoDirectory directory, int height)
            throws IOException {
        long sector = directory.range().start() / SECTOR;
        counterparts.put(own.rootSector(), joliet.rootSector());
        if (!counterparts.containsKey(sector) && height < EntryPath.MAX_DEPTH) {
            long parent = directory.entries().get(1).directorySector();
            match(own, joliet, IsoDirectory.read(device, own, parent), height + 1);
        }
        long counterpart = counterparts.getOrDefault(sector, NONE);
        List<IsoEntry> candidates = counterpart == NONE
                ? List.of()
                : IsoDirectory.read(device, joliet, counterpart).entries();

        // The surest signs go first. Two names may share their data, and only files with content have any.
        Map<Long, IsoEntry> matches = new HashMap<>();
        BiPredicate<IsoEntry, IsoEntry> any = (entry, candidate) -> true;
        pair(
                directory.entries(),
                candidates,
                entry -> dataOf(entry) + entry.name().toUpperCase(Locale.ROOT),
                any,
                matches);
        pair(
                directory.entries(),
                candidates,
                entry -> dataOf(entry) + ShortNames.lettersAndDigits(entry.name()),
                any,
                matches);
        pair(
                directory.entries(),
                candidates,
                JolietNames::dataOf,
                (entry, candidate) -> hasData(entry) || ShortNames.mayBeShortFor(entry.name(), candidate.name()),
                matches);
        for (IsoEntry entry : directory.entries()) {
            if (entry.isVisible() && entry.kind() == EntryKind.FOLDER) {
                IsoEntry match = matches.get(entry.offset());
                counterparts.put(entry.directorySector(), match == null ? NONE : match.directorySector());
            }
        }
        return matches;
    }

    private static boolean hasData(IsoEntry entry) {
        return entry.kind() == EntryKind.FILE && !entry.ranges().isEmpty();
    }

    private static String dataOf(IsoEntry entry) {
        return (entry.kind() == EntryKind.FOLDER
                        ? "folder"
                        : hasData(entry) ? entry.ranges().get(0).start() : "") + "/";
    }

    /** Pairs each entry that is left with the only candidate that is left, has the same key and fits. */
    private static void pair(
            List<IsoEntry> entries,
            List<IsoEntry> candidates,
            Function<IsoEntry, String> key,
            BiPredicate<IsoEntry, IsoEntry> fits,
            Map<Long, IsoEntry> matches) {
        Set<Long> taken = matches.values().stream().map(IsoEntry::offset).collect(Collectors.toSet());
        Map<String, List<IsoEntry>> byKey = candidates.stream()
                .filter(candidate -> candidate.isVisible() && !taken.contains(candidate.offset()))
                .collect(Collectors.groupingBy(key, Collectors.toCollection(ArrayList::new)));
        for (IsoEntry entry : entries) {
            List<IsoEntry> left = entry.isVisible() && !matches.containsKey(entry.offset())
                    ? byKey.getOrDefault(key.apply(entry), List.of())
                    : List.of();
            List<IsoEntry> fitting = left.stream()
                    .filter(candidate -> fits.test(entry, candidate))
                    .toList();
            if (fitting.size() == 1) {
                matches.put(entry.offset(), fitting.get(0));
                left.remove(fitting.get(0));
            }
        }
    }
}
