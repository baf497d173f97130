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

/**
 * The trees of a standalone set's members, shown as one. A folder may have a copy on several members, and its entries
 * are those of all its copies.
 */
final class MergedTree {
    private final Map<Integer, MemberVolume> members;

    /** For the folders met so far, their entries on each member that has them. */
    private final Map<EntryPath, List<Entry>> folders = new HashMap<>();

    MergedTree(Map<Integer, MemberVolume> members) {
        this.members = members;
    }

    MemberVolume memberOf(Entry entry) {
        return requireNonNull(members.get(MemberVolume.numberOf(entry)));
    }

    Entry root() throws IOException {
        return merged(copiesOf(EntryPath.ROOT));
    }

    /** A folder's entry on each member that has the folder. */
    private List<Entry> copiesOf(EntryPath folder) throws IOException {
        List<Entry> copies = folders.get(folder);
        if (copies == null) {
            copies = new ArrayList<>();
            if (folder.isRoot()) {
                for (MemberVolume member : members.values()) {
                    copies.add(member.inSet(member.volume().root()));
                }
            } else {
                childrenNamed(folder.parent(), folder.name()).stream()
                        .filter(Entry::isFolder)
                        .forEach(copies::add);
            }
            folders.put(folder, copies);
        }
        return copies;
    }

    /** What each member has under a name in a folder. */
    private List<Entry> childrenNamed(EntryPath folder, String name) throws IOException {
        List<Entry> found = new ArrayList<>();
        for (Entry copy : copiesOf(folder)) {
            MemberVolume member = memberOf(copy);
            member.volume()
                    .child(MemberVolume.own(copy), name)
                    .map(member::inSet)
                    .ifPresent(found::add);
        }
        return found;
    }

    /** The first member's entry. A folder gets the attributes of the copy that was changed last. */
    private static Entry merged(List<Entry> copies) {
        Entry first = copies.get(0);
        Attributes newest = copies.stream()
                .map(Entry::attributes)
                .max(Comparator.comparing(Attributes::modified))
                .orElseThrow();
        return first.isFolder()
                ? new Entry(first.path(), first.kind(), first.size(), newest, first.id(), first.links())
                : first;
    }

    List<Entry> list(Entry folder) throws IOException {
        Map<String, List<Entry>> byName = new LinkedHashMap<>();
        for (Entry copy : folder.isFolder() ? copiesOf(folder.path()) : List.of(folder)) {
            MemberVolume member = memberOf(copy);
            for (Entry own : member.volume().list(MemberVolume.own(copy))) {
                byName.computeIfAbsent(own.name(), name -> new ArrayList<>(1)).add(member.inSet(own));
            }
        }
        List<Entry> entries = new ArrayList<>();
        for (List<Entry> named : byName.values()) {
            List<Entry> copies = named.stream().filter(Entry::isFolder).toList();
            if (!copies.isEmpty()) {
                folders.put(copies.get(0).path(), copies);
                entries.add(merged(copies));
            }
            // Members that were edited on their own may each have a file of the same name. All of those are listed.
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
