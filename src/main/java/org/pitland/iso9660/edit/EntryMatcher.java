package org.pitland.iso9660.edit;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.pitland.io.ByteRange;
import org.pitland.volume.edit.EditedTree;
import org.pitland.volume.entry.Entry;
import org.pitland.volume.entry.EntryKind;
import org.pitland.volume.entry.EntryPath;

/**
 * Finds what a tree calls an entry of the leading tree. Mastering tools shorten names and hide entries, so where the
 * name does not settle it, the data that both must share does.
 */
record EntryMatcher(EditableHierarchy tree, EditedTree guide, boolean leads) {
    Optional<EditableDirectory> directory(EntryPath path) throws IOException {
        return path.isRoot() ? Optional.of(tree.root) : entry(path).map(member -> member.directory);
    }

    Optional<EditableEntry> entry(EntryPath path) throws IOException {
        EditableDirectory folder = directory(path.parent()).orElse(null);
        if (folder == null || path.isRoot()) {
            return Optional.empty();
        }
        Optional<EditableEntry> found = folder.named(path.name());
        if (found.isEmpty() && leads) {
            return tree.hierarchy.isPlain() ? folder.named(path.name().toUpperCase(Locale.ROOT)) : found;
        }
        if (found.isEmpty()) {
            found = search(folder, path);
        }
        found.ifPresent(member -> folder.match(member, path.name()));
        return found;
    }

    private Optional<EditableEntry> search(EditableDirectory folder, EntryPath path) throws IOException {
        Entry entry = guide.find(path).orElse(null);
        if (entry == null || (entry.kind() == EntryKind.SYMBOLIC_LINK && !tree.hierarchy.hasRockRidge())) {
            return Optional.empty();
        }
        long sample = sampleOf(entry);
        List<EditableEntry> candidates = new ArrayList<>();
        for (EditableEntry member : folder.entries()) {
            boolean open = !member.matched && member.item.isVisible() && (member.directory != null) == entry.isFolder();
            if (open
                    && (sample >= 0
                            ? holds(member, sample)
                            : !holds(member, -1) && IsoNames.mayBeShortFor(member.name, path.name()))) {
                candidates.add(member);
            }
        }
        if (!candidates.isEmpty()) {
            // One that answers to another entry's name is that entry's, even if the two share their data.
            Set<String> others = guide.namesIn(path.parent()).stream()
                    .filter(name -> !name.equals(path.name()))
                    .map(IsoNames::lettersAndDigits)
                    .collect(Collectors.toSet());
            others.remove(IsoNames.lettersAndDigits(path.name()));
            candidates.removeIf(member -> others.contains(IsoNames.lettersAndDigits(member.name)));
        }
        return candidates.stream()
                .min(Comparator.comparing((EditableEntry member) ->
                                !IsoNames.lettersAndDigits(member.name).equals(IsoNames.lettersAndDigits(path.name())))
                        .thenComparing(member -> !IsoNames.mayBeShortFor(member.name, path.name())));
    }

    /** The first byte of a file, or of some file below a folder; -1 if there is none. */
    private long sampleOf(Entry entry) throws IOException {
        if (entry.kind() == EntryKind.FILE) {
            List<ByteRange> ranges = guide.dataRanges(entry.path());
            return ranges.isEmpty() ? -1 : ranges.get(0).start();
        }
        for (String name : entry.isFolder() && entry.path().depth() < EntryPath.MAX_DEPTH
                ? guide.namesIn(entry.path())
                : List.<String>of()) {
            long sample = sampleOf(guide.find(entry.path().child(name)).orElseThrow());
            if (sample >= 0) {
                return sample;
            }
        }
        return -1;
    }

    /** Whether a file at or below a member starts at a byte; with -1, whether any has data. */
    private static boolean holds(EditableEntry member, long start) {
        if (member.directory == null) {
            return start < 0 ? member.dataStart() >= 0 : member.dataStart() == start;
        }
        return member.directory.entries().stream().anyMatch(inner -> inner.item.isVisible() && holds(inner, start));
    }

    /** Whether the two roots have anything in common. */
    boolean hasCommonEntry() throws IOException {
        for (String name : guide.namesIn(EntryPath.ROOT)) {
            EntryPath path = EntryPath.ROOT.child(name);
            Optional<EditableEntry> member = entry(path);
            Entry entry = member.isPresent() ? guide.find(path).orElseThrow() : null;
            if (entry != null
                    && (entry.kind() != EntryKind.FILE
                            || entry.size()
                                    == ByteRange.totalLength(member.get().item.ranges()))) {
                return true;
            }
        }
        return false;
    }
}
