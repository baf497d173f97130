package org.pitland.volumeset;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pitland.volume.entry.Attributes;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryPath;

/** The members' trees, laid over each other. */
final class MergedTree {
    private final Map<Integer, MemberVolume> parts;

    /** For the folders met so far, their entries on each member that has them. */
    private final Map<EntryPath, List<Entry>> folders = new HashMap<>();

    MergedTree(Map<Integer, MemberVolume> parts) {
        this.parts = parts;
    }

    MemberVolume partOf(Entry entry) {
        return requireNonNull(parts.get(MemberVolume.numberOf(entry)));
    }

    Entry root() throws IOException {
        return merged(sharesOf(EntryPath.ROOT));
    }

    /** A folder's entries on each member that has it. */
    private List<Entry> sharesOf(EntryPath folder) throws IOException {
        List<Entry> shares = folders.get(folder);
        if (shares == null) {
            shares = new ArrayList<>();
            if (folder.isRoot()) {
                for (MemberVolume part : parts.values()) {
                    shares.add(part.inSet(part.volume().root()));
                }
            } else {
                childrenNamed(folder.parent(), folder.name()).stream()
                        .filter(Entry::isFolder)
                        .forEach(shares::add);
            }
            folders.put(folder, shares);
        }
        return shares;
    }

    /** What each member has under a name in a folder. */
    private List<Entry> childrenNamed(EntryPath folder, String name) throws IOException {
        List<Entry> found = new ArrayList<>();
        for (Entry share : sharesOf(folder)) {
            MemberVolume part = partOf(share);
            part.volume().child(MemberVolume.own(share), name).map(part::inSet).ifPresent(found::add);
        }
        return found;
    }

    /** The first member's, but for a folder with the attributes of the share that changed last. */
    private static Entry merged(List<Entry> shares) {
        Entry first = shares.get(0);
        Attributes newest = shares.stream()
                .map(Entry::attributes)
                .max(Comparator.comparing(Attributes::modified))
                .orElseThrow();
        return first.isFolder()
                ? new Entry(first.path(), first.kind(), first.size(), newest, first.id(), first.links())
                : first;
    }

    List<Entry> list(Entry folder) throws IOException {
        Map<String, List<Entry>> byName = new LinkedHashMap<>();
        for (Entry share : folder.isFolder() ? sharesOf(folder.path()) : List.of(folder)) {
            MemberVolume part = partOf(share);
            for (Entry own : part.volume().list(MemberVolume.own(share))) {
                byName.computeIfAbsent(own.name(), name -> new ArrayList<>(1)).add(part.inSet(own));
            }
        }
        List<Entry> entries = new ArrayList<>();
        for (List<Entry> named : byName.values()) {
            List<Entry> shares = named.stream().filter(Entry::isFolder).toList();
            if (!shares.isEmpty()) {
                folders.put(shares.get(0).path(), shares);
                entries.add(merged(shares));
            }
            // Members that were edited apart may each have a file of one name, and none is hidden.
            named.stream().filter(entry -> !entry.isFolder()).forEach(entries::add);
        }
        return entries;
    }

    Optional<Entry> child(Entry folder, String name) throws IOException {
        return Optional.of(childrenNamed(folder.path(), name))
                .filter(found -> !found.isEmpty())
                .map(MergedTree::merged);
    }
}
